// Small helpers that know nothing of DITA or storage, and `Problem`, the one error that callers see.

export { backoff, mapInParallel, sleep } from './async.js';
export {
  concat,
  digestOf,
  fromBase64,
  fromUtf8,
  jsonBytes,
  NEWLINE,
  parseJson,
  randomHex,
  sameBytes,
  sha256,
  toBase64,
  unshared,
  utf8,
} from './bytes.js';
export { append, inBlocks, merged, remember, UniqueNames } from './collections.js';
export { digest } from './digest.js';
export { gunzip, gzip, headerLine, splitHeader } from './gzip.js';
export { Locks } from './locks.js';
export { type LongText, streamOf, type WritePiece, writeLongText } from './long-text.js';
export { Lru } from './lru.js';
export { encodeComponent, encodePath, foldPath, hrefBetween } from './paths.js';
export { checkFormat, Problem, type ProblemCode } from './problem.js';
export { nearNames, suggestNames } from './similar.js';
export { flatCopy } from './strings.js';
