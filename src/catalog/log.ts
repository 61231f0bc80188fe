import type { FileKind } from '../dita/project.js';
import type { Store } from '../storage/store.js';
import { randomHex } from '../util/bytes.js';
import { gunzip, gzip, headerLine, splitHeader } from '../util/gzip.js';
import { checkFormat } from '../util/problem.js';
import { Catalog, type Head } from './catalog.js';
import { type GroupId, servicePrefix } from './layout.js';
import { type Row, Segment } from './segment.js';

const FORMAT = 1;
/** Entries are numbered downward, so that the first key of a listing is the newest. */
const HIGHEST_NUMBER = 999_999_999_999;
const SMALL_RECENT_BYTES = 64_000;

/** One event. */
export interface Change {
  action: 'created' | 'updated' | 'deleted' | 'configured' | 'reindexed';
  path?: string;
  kind?: FileKind;
  hash?: string;
  /** The member who made it; absent when another tool did. */
  author?: string;
}

/**
 * An entry also carries every row that changed since its checkpoint. So the newest entry and its checkpoint are the
 * whole catalog, and a new isolate loads it in three calls however long the log is.
 */
export interface LogEntry {
  format: number;
  /** Makes the bytes of rival entries differ. */
  id: string;
  head: Head;
  changes: Change[];
}

export function checkpointPrefix(group: GroupId): string {
  return `${servicePrefix('derived', group)}checkpoints/`;
}

function entryKey(group: GroupId, revision: number): string {
  return servicePrefix('log', group) + String(HIGHEST_NUMBER - revision).padStart(12, '0');
}

export async function readEntry(
  store: Store,
  group: GroupId,
  revision: number,
): Promise<{ entry: LogEntry; rows: Uint8Array } | undefined> {
  const object = await store.get(entryKey(group, revision));
  if (!object) return undefined;
  const { header: entry, body: rows } = splitHeader<LogEntry>(await gunzip(object.bytes));
  checkFormat(`The log of "${group.name}"`, entry.format, FORMAT);
  return { entry, rows };
}

export async function hasEntry(store: Store, group: GroupId, revision: number): Promise<boolean> {
  return (await store.get(entryKey(group, revision), { offset: 0, length: 1 })) !== undefined;
}

async function newestRevision(store: Store, group: GroupId): Promise<number> {
  const prefix = servicePrefix('log', group);
  for await (const { objects } of store.listPages({ prefix, limit: 1 })) {
    if (objects[0]) return HIGHEST_NUMBER - Number(objects[0].key.slice(prefix.length));
  }
  return 0;
}

async function readCheckpoint(store: Store, group: GroupId, name: string | undefined): Promise<Segment | undefined> {
  if (name === undefined) return Segment.of([]);
  const object = await store.get(checkpointPrefix(group) + name);
  const bytes = object && (await gunzip(object.bytes).catch(() => undefined));
  if (!bytes) return undefined;
  const { header, body } = splitHeader<{ format: number }>(bytes);
  return header.format === FORMAT ? Segment.decode(body) : undefined;
}

/** The catalog at the end of the log, reusing what it can of a known one. With its checkpoint gone, it is empty. */
export async function readCatalog(store: Store, group: GroupId, known?: Catalog): Promise<Catalog> {
  const revision = await newestRevision(store, group);
  const newest = revision > 0 ? await readEntry(store, group, revision) : undefined;
  if (!newest) return Catalog.empty();
  const { head } = newest.entry;
  if (known?.head.epoch === head.epoch && known.head.revision === head.revision) return known;
  const checkpoint =
    known && known.head.checkpoint === head.checkpoint
      ? known.checkpoint
      : await readCheckpoint(store, group, head.checkpoint);
  return checkpoint ? new Catalog(head, checkpoint, Segment.decode(newest.rows)) : Catalog.empty(head);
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
  store: Store,
  group: GroupId,
  catalog: Catalog,
  update: { head: Head; rows: readonly Row[]; changes: Change[] },
): Promise<Catalog | undefined> {
  let next = new Catalog(update.head, catalog.checkpoint, Segment.of(catalog.recent.rowsWith(update.rows)));
  if (needsCheckpoint(catalog, next.recent, update.rows)) next = await writeCheckpoint(store, group, next);
  const entry: LogEntry = { format: FORMAT, id: randomHex(8), head: next.head, changes: update.changes };
  const bytes = await gzip(headerLine(entry), ...next.recent.encode());
  const etag = await store.put(entryKey(group, next.head.revision), bytes, { ifAbsent: true });
  return etag === undefined ? undefined : next;
}
