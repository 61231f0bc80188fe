import { checkFormat, gzip, headerLine, mapInParallel } from '../util/index.js';
import type { Group } from './group.js';
import { servicePrefix } from './layout.js';
import { type Change, entryKey, readEntry, readPacked, revisionAt } from './log.js';

/*
 * Only the newest log entry is needed for the catalog. Of the others, just the events are worth keeping, so each full
 * run of old entries is replaced by one small archive.
 */

const FORMAT = 1;
const ARCHIVE_NAME = /^archive-([0-9a-f]+)-(\d+)$/;
/** Far longer than a writer trusts the end of the log, so that none takes a removed entry's number for free. */
const GRACE_MS = 600_000;
const RESERVED_CALLS = 20;

export const ARCHIVE_ENTRIES = 32;

/** What is left of an entry. */
export interface LoggedEvents {
  time: number;
  changes: Change[];
}

interface Archive {
  format: number;
  /** When the entry after its last was written. Until then, a client at the end of the log had its cursor here. */
  followedAt: number;
  /** `null` stands for an entry that was lost. */
  entries: (LoggedEvents | null)[];
}

/** The first revision of the run that this one belongs to. */
export function runOf(revision: number): number {
  return revision - ((revision - 1) % ARCHIVE_ENTRIES);
}

function archiveKey({ id, catalog }: Group, run: number): string {
  return `${servicePrefix('log', id)}archive-${catalog.head.epoch}-${run}`;
}

function startKey({ id, catalog }: Group): string {
  return `${servicePrefix('log', id)}start-${catalog.head.epoch}`;
}

export async function readArchive(group: Group, run: number): Promise<Archive | undefined> {
  const archive = (await readPacked<Archive>(group.context.store, archiveKey(group, run)))?.header;
  if (archive) checkFormat(`The log of "${group.id.name}"`, archive.format, FORMAT);
  return archive;
}

export async function readLoggedEvents({ context, id }: Group, revision: number): Promise<LoggedEvents | null> {
  const entry = (await readEntry(context.store, id, revision))?.entry;
  return entry ? { time: entry.head.time, changes: entry.changes } : null;
}

/** The first revision whose events have not expired. */
export async function startOfLog(group: Group): Promise<number> {
  const packed = await readPacked<{ format: number; revision: number }>(group.context.store, startKey(group));
  return packed?.header.format === FORMAT ? packed.header.revision : 1;
}

/** The log's objects: when each entry was written, by revision, and the first revision of each archive. */
async function listLog(group: Group): Promise<{ written: Map<number, number>; archived: number[]; foreign: string[] }> {
  const prefix = servicePrefix('log', group.id);
  const log = { written: new Map<number, number>(), archived: [] as number[], foreign: [] as string[] };
  for (const { key, modified } of (await group.context.store.listAll({ prefix })).objects) {
    const revision = revisionAt(group.id, key);
    const [, epoch, run] = ARCHIVE_NAME.exec(key.slice(prefix.length)) ?? [];
    if (revision !== undefined) log.written.set(revision, modified);
    else if (epoch === group.catalog.head.epoch) log.archived.push(Number(run));
    else if (epoch && group.context.now() - modified > group.context.eventsMs) log.foreign.push(key);
  }
  log.archived.sort((a, b) => a - b);
  return log;
}

/** The revision before which every event has expired. */
async function firstToKeep(group: Group, written: Map<number, number>, archived: readonly number[]): Promise<number> {
  const { now, eventsMs, store } = group.context;
  const hasExpired = (time = Infinity): boolean => now() - time > eventsMs;
  const first = [...written].reduce(
    (most, [revision, time]) => (hasExpired(time) ? Math.max(most, revision) : most),
    0,
  );
  let afterArchives = 0;
  for (const run of archived.filter((each) => each + ARCHIVE_ENTRIES > first)) {
    if (store.callsLeft < RESERVED_CALLS || !hasExpired((await readArchive(group, run))?.followedAt ?? 0)) break;
    afterArchives = run + ARCHIVE_ENTRIES;
  }
  return Math.max(first, afterArchives);
}

async function writeArchive(group: Group, run: number, followedAt: number): Promise<void> {
  const revisions = Array.from({ length: ARCHIVE_ENTRIES }, (_, at) => run + at);
  const entries = await mapInParallel(revisions, (revision) => readLoggedEvents(group, revision));
  const bytes = await gzip(headerLine({ format: FORMAT, followedAt, entries } satisfies Archive));
  // A request that got here first has the whole run, and may have removed entries while this one read them.
  await group.context.store.put(archiveKey(group, run), bytes, { ifAbsent: true });
}

/** Removes expired events, and archives as many old entries as the request has calls for. Gives when to come back. */
export async function compactLog(group: Group): Promise<number> {
  const { store, now, eventsMs } = group.context;
  const { written, archived, foreign } = await listLog(group);
  const first = await firstToKeep(group, written, archived);
  const entriesWhere = (test: (revision: number) => boolean): string[] =>
    [...written.keys()].filter(test).map((revision) => entryKey(group.id, revision));
  const expired = [
    ...entriesWhere((revision) => revision < first),
    ...archived.filter((run) => run + ARCHIVE_ENTRIES <= first).map((run) => archiveKey(group, run)),
  ];
  if (expired.length) await store.put(startKey(group), await gzip(headerLine({ format: FORMAT, revision: first })));
  await store.delete([...expired, ...foreign]);

  const runs = new Set([...written.keys()].filter((revision) => revision >= first).map(runOf));
  // From the oldest, so that the entry after a run is still there to give its time.
  for (const run of [...runs].sort((a, b) => a - b)) {
    const followedAt = written.get(run + ARCHIVE_ENTRIES);
    if (followedAt === undefined) continue;
    if (now() - followedAt < GRACE_MS) return followedAt + GRACE_MS;
    if (store.callsLeft < ARCHIVE_ENTRIES + RESERVED_CALLS) return now();
    if (!archived.includes(run)) await writeArchive(group, run, followedAt);
    await store.delete(entriesWhere((revision) => revision >= first && runOf(revision) === run));
  }
  return (written.get(Math.max(first, 1) + 1) ?? Infinity) + eventsMs;
}
