import type { FileKind } from '../dita/index.js';
import type { Store } from '../storage/index.js';
import { checkFormat, gunzip, gzip, headerLine, randomHex, splitHeader } from '../util/index.js';
import { Catalog, type LogHead } from './catalog.js';
import { type Context, freeMemory } from './context.js';
import { type GroupId, servicePrefix } from './layout.js';
import { type Row, Segment } from './segment.js';

const FORMAT = 1;
/** Entries are numbered downward, so that the first key of a listing is the newest. */
const HIGHEST_NUMBER = 999_999_999_999;
const ENTRY_NAME = /^\d{12}$/;
const READ_ATTEMPTS = 3;
const SMALL_RECENT_BYTES = 64_000;

/** One event. */
export interface Change {
  action: 'created' | 'updated' | 'deleted' | 'configured' | 'reindexed' | 'released' | 'withdrawn' | 'switched';
  path?: string;
  kind?: FileKind;
  hash?: string;
  /** The release that was made, was deleted or went live. */
  release?: string;
  /** The member who made it; absent when another tool did. */
  author?: string;
}

/**
 * An entry also carries every row that changed since its checkpoint. So the newest entry and its checkpoint are the
 * whole catalog, and a new isolate loads it in three calls however long the log is.
 */
interface LogEntry {
  format: number;
  /** Makes the bytes of concurrent entries differ. */
  id: string;
  head: LogHead;
  changes: Change[];
}

export function checkpointPrefix(group: GroupId): string {
  return `${servicePrefix('derived', group)}checkpoints/`;
}

export function entryKey(group: GroupId, revision: number): string {
  return servicePrefix('log', group) + String(HIGHEST_NUMBER - revision).padStart(12, '0');
}

/** Gives nothing for a key that is no entry's. */
export function revisionAt(group: GroupId, key: string): number | undefined {
  const name = key.slice(servicePrefix('log', group).length);
  return ENTRY_NAME.test(name) ? HIGHEST_NUMBER - Number(name) : undefined;
}

/** Gives nothing for bytes that are missing or damaged. */
export async function unpack<Header extends { format: number }>(
  bytes: Uint8Array | undefined,
): Promise<{ header: Header; body: Uint8Array } | undefined> {
  try {
    const packed = bytes && splitHeader<Header>(await gunzip(bytes));
    return typeof packed?.header.format === 'number' ? packed : undefined;
  } catch {
    return undefined;
  }
}

export async function readPacked<Header extends { format: number }>(
  store: Store,
  key: string,
): Promise<{ header: Header; body: Uint8Array } | undefined> {
  return unpack((await store.get(key))?.bytes);
}

/** Gives nothing for an entry that is missing or damaged. */
export async function readEntry(
  store: Store,
  group: GroupId,
  revision: number,
): Promise<{ entry: LogEntry; rows: Uint8Array } | undefined> {
  const packed = await readPacked<LogEntry>(store, entryKey(group, revision));
  if (!packed) return undefined;
  checkFormat(`The log of "${group.name}"`, packed.header.format, FORMAT);
  return packed.header.head?.revision === revision ? { entry: packed.header, rows: packed.body } : undefined;
}

export async function hasEntry(store: Store, group: GroupId, revision: number): Promise<boolean> {
  return (await store.get(entryKey(group, revision), { offset: 0, length: 1 })) !== undefined;
}

/** Where a log ends: at revision 0, with an empty etag, if it has no entry. */
export interface LogEnd {
  revision: number;
  etag: string;
}

/** By two reads, which cost less than a listing. The first shows a log that was compacted or deleted since. */
export async function stillEndsAt(store: Store, group: GroupId, { revision, etag }: LogEnd): Promise<boolean> {
  const [last, hasNext] = await Promise.all([
    revision ? store.get(entryKey(group, revision), { offset: 0, length: 1 }) : undefined,
    hasEntry(store, group, revision + 1),
  ]);
  return (last?.etag ?? '') === etag && !hasNext;
}

export async function endOfLog(store: Store, group: GroupId): Promise<LogEnd> {
  const prefix = servicePrefix('log', group);
  for await (const { objects } of store.listPages({ prefix, limit: 1 })) {
    const { key = '', etag = '' } = objects[0] ?? {};
    const revision = revisionAt(group, key);
    if (revision !== undefined) return { revision, etag };
  }
  return { revision: 0, etag: '' };
}

async function readCheckpoint(store: Store, group: GroupId, name: string | undefined): Promise<Segment | undefined> {
  if (name === undefined) return Segment.of([]);
  const packed = await readPacked(store, checkpointPrefix(group) + name);
  return packed?.header.format === FORMAT ? Segment.decode(packed.body) : undefined;
}

/** The catalog at the end of the log, reusing what it can of a known one. If part of it is lost, it is empty. */
export async function readCatalog(store: Store, group: GroupId, end: LogEnd, known?: Catalog): Promise<Catalog> {
  let lost = Catalog.empty();
  // What seems lost may only have been swept away after the log moved on, so the end is looked for again.
  for (let attempt = 0; attempt < READ_ATTEMPTS; attempt++) {
    const { revision, etag } = attempt ? await endOfLog(store, group) : end;
    if (etag === known?.etag) return known;
    if (etag === lost.etag) break;
    if (revision === 0) return Catalog.empty();
    const newest = await readEntry(store, group, revision);
    if (!newest) {
      lost = Catalog.empty({ revision }, etag);
      continue;
    }
    const { head } = newest.entry;
    const checkpoint =
      known && known.head.checkpoint === head.checkpoint
        ? known.checkpoint
        : await readCheckpoint(store, group, head.checkpoint);
    if (checkpoint) return new Catalog(head, checkpoint, Segment.decode(newest.rows), etag);
    lost = Catalog.empty(head, etag);
  }
  return lost;
}

/** Single edits keep entries small. A bulk load lets them grow with the group, so that its cost stays linear. */
function needsCheckpoint(catalog: Catalog, recent: Segment, added: readonly Row[]): boolean {
  const addedBytes = added.reduce((sum, row) => sum + row.bytes.length, 0);
  return recent.byteLength > Math.max(SMALL_RECENT_BYTES, Math.min(catalog.checkpoint.byteLength / 4, addedBytes * 8));
}

async function writeCheckpoint(store: Store, group: GroupId, catalog: Catalog): Promise<Catalog> {
  const rows = Segment.of(catalog.checkpoint.rowsWith(catalog.recent.rows()).filter((row) => row.traits));
  const checkpoint = `${catalog.head.revision}-${randomHex(8)}`;
  await store.put(checkpointPrefix(group) + checkpoint, await gzip(headerLine({ format: FORMAT }), ...rows.encode()));
  return new Catalog({ ...catalog.head, checkpoint }, rows, Segment.of([]));
}

/** Writes the entry after `catalog`. Gives nothing if another writer got there first. */
export async function appendEntry(
  { store, memory }: Context,
  group: GroupId,
  catalog: Catalog,
  update: { head: LogHead; rows: readonly Row[]; changes: Change[] },
): Promise<Catalog | undefined> {
  let next = new Catalog(update.head, catalog.checkpoint, Segment.of(catalog.recent.rowsWith(update.rows)));
  if (needsCheckpoint(catalog, next.recent, update.rows)) {
    // The old rows, the new and their gzip are all in memory at once.
    freeMemory(memory, catalog.checkpoint.memoryBytes * 2);
    next = await writeCheckpoint(store, group, next);
  }
  const entry: LogEntry = { format: FORMAT, id: randomHex(8), head: next.head, changes: update.changes };
  const bytes = await gzip(headerLine(entry), ...next.recent.encode());
  const etag = await store.put(entryKey(group, next.head.revision), bytes, { ifAbsent: true });
  return etag === undefined ? undefined : new Catalog(next.head, next.checkpoint, next.recent, etag);
}
