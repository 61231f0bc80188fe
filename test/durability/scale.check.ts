import { describe } from 'vitest';
import { concurrentWritesSuite } from './concurrent.js';
import { scaleSuite } from './scale.js';

describe('with 2,200 files and 1,000 calls a request', () => scaleSuite(2200, 1000));
describe("with R2's rules and 64 isolates", () => concurrentWritesSuite(64, true));
describe("with S3's rules and 64 isolates", () => concurrentWritesSuite(64, false));
