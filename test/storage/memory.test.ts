import { memoryBucket } from '../../src/storage/memory.js';
import { bucketSuite } from './suite.js';

bucketSuite(memoryBucket);
