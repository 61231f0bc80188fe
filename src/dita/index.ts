export { defaultMapsOf, rootMapsOf, usersOf } from './dependencies.js';
export { describeTopic } from './describe.js';
export { buildPublication } from './map/build.js';
export type { PublicationData } from './map/data.js';
export { openPublication } from './open.js';
export { shapeOf, summarize } from './summary.js';

/** Part of every cache key. Raise it whenever summaries, publication data or resolved output change. */
export const PROCESSOR_VERSION: number = 1;
