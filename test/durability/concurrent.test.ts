import { describe } from 'vitest';
import { IS_THOROUGH } from '../support/thorough.js';
import { concurrentWritesSuite } from './concurrent.js';

describe("with R2's rules and 4 isolates", () => concurrentWritesSuite(4, true));
describe.runIf(IS_THOROUGH)("with S3's rules and 8 isolates", () => concurrentWritesSuite(8, false));
