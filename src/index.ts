export { createApp } from './http/app.js';
export type { AppOptions } from './http/options.js';
export { refreshGroups } from './http/schedule.js';
export type {
  Bucket,
  ByteRange,
  KeyValueCache,
  ListOptions,
  ListPage,
  ObjectInfo,
  PutOptions,
  StoredObject,
} from './storage/bucket.js';
export { StorageError } from './storage/bucket.js';
export { kvCache } from './storage/kv.js';
export { memoryBucket } from './storage/memory.js';
export { r2Bucket } from './storage/r2.js';
