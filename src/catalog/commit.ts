import { append, backoff, mapInParallel, Problem, randomHex } from '../util/index.js';
import { type Catalog, digestsAfter, type LogHead } from './catalog.js';
import { type Observation, observationOf, readObject } from './describe.js';
import type { Group } from './group.js';
import { pathOfKey, sourcePrefix } from './layout.js';
import { appendEntry, type Change } from './log.js';
import { CatalogProject } from './project.js';
import { recordOf, rowOf } from './record.js';
import type { ReleaseEvent } from './releases/list.js';
import type { Row } from './segment.js';
import { OutdatedRecord } from './sources.js';

/** One writer succeeds in each round, so this is about how many isolates can write to a group at once. */
const ATTEMPTS = 100;
/** An entry must follow one that is in the bucket, so an older view of the log is renewed first. */
const FRESH_MS = 5000;
const CALLS_TO_APPEND = 6;
const MOST_REPAIRS = 10;

export interface Commit {
  /** The catalog that was known before the observations were made. */
  seen: Catalog;
  observations: readonly Observation[];
  /** The member whose writes these observations are. */
  author?: string;
  /** Where a refresh stands. */
  progress?: Pick<LogHead, 'complete' | 'resumeAfter'>;
  /** Set when the settings were changed. */
  configured?: true;
  /** The latest changes to the releases. Those that the log lacks are added. */
  releaseEvents?: readonly ReleaseEvent[];
}

interface Finding extends Observation {
  /** Absent when what was found is not, or no longer, this request's write. */
  author?: string;
}

interface Pending extends Commit {
  observations: readonly Finding[];
}

interface Update {
  head: LogHead;
  rows: Row[];
  changes: Change[];
}

export function projectOf({ context, id, catalog, settings }: Group): CatalogProject {
  return new CatalogProject({ context, group: id, catalog, settings });
}

/** Tells whether it adds a row. */
function applyFinding(catalog: Catalog, update: Update, { key, found }: Finding, isWrite: boolean): boolean {
  const before = catalog.recordAt(key);
  // A write is logged even if the catalog agrees with it: another writer may be about to log what it replaced.
  if (!isWrite && before?.etag === found?.etag && before?.contentMark === found?.contentMark) return false;
  const { head } = update;
  const modified = before && before.hash === found?.hash ? before.modified : head.time;
  const row: Row = found ? rowOf(key, found, modified, head.revision) : { key, bytes: new Uint8Array() };
  update.rows.push(row);
  head.digests = digestsAfter(head.digests, before, recordOf(row));
  if (!found) head.lastDeletion = head.revision;
  head.fileCount += (found ? 1 : 0) - (before ? 1 : 0);
  return true;
}

/** What the findings at a path's keys change in the file that is served. A shadowed copy changes nothing. */
function changeAt(catalog: Catalog, path: string, findings: readonly Finding[]): Change[] {
  const before = catalog.record(path);
  const byKey = new Map(
    findings.map(({ key, found }) => [key, found && { hash: found.hash, kind: found.traits.kind }]),
  );
  const copies = catalog.candidateKeys(path, [...byKey.keys()]);
  const [after] = copies.flatMap((key) => (byKey.has(key) ? byKey.get(key) : catalog.recordAt(key)) ?? []);
  const author = findings[0]?.author;
  // Files that come back into a rebuilt catalog are not news.
  if (before?.hash === after?.hash || (catalog.head.rebuilding && author === undefined)) return [];
  const action = !after ? 'deleted' : before ? 'updated' : 'created';
  return [{ action, path, kind: (after ?? before)?.kind, hash: after?.hash, author }];
}

/** The entry that would follow the catalog, or nothing if it would say nothing new. */
function plan(group: Group, commit: Pending): Update | undefined {
  const { seen: catalog, configured, author } = commit;
  const last = catalog.head;
  const head: LogHead = {
    ...last,
    epoch: last.epoch || randomHex(6),
    revision: last.revision + 1,
    time: Math.max(Math.round(group.context.now()), last.time + 1),
    settingsEtag: configured || last.settingsEtag ? (group.storedSettings?.etag ?? last.settingsEtag) : undefined,
  };
  const update: Update = { head, rows: [], changes: [] };
  const byPath = new Map<string, Finding[]>();
  for (const finding of commit.observations) {
    if (applyFinding(catalog, update, finding, author !== undefined)) append(byPath, pathOfKey(finding.key), finding);
  }
  for (const [path, findings] of byPath) update.changes.push(...changeAt(catalog, path, findings));
  if (commit.progress) {
    head.resumeAfter = commit.progress.resumeAfter;
    head.complete ||= commit.progress.complete;
  }
  if (head.complete && head.rebuilding) {
    head.rebuilding = undefined;
    update.changes.push({ action: 'reindexed' });
  }
  if (configured) {
    update.changes.push({ action: 'configured', author });
    head.live = group.settings.live?.name;
    if (head.live !== last.live) update.changes.push({ action: 'switched', release: head.live, author });
  }
  for (const { time, ...change } of commit.releaseEvents ?? []) {
    if (time <= (head.releasesAt ?? 0)) continue;
    head.releasesAt = time;
    update.changes.push(change);
  }
  const moved = head.complete !== last.complete || head.resumeAfter !== last.resumeAfter;
  return moved || update.rows.length || update.changes.length ? update : undefined;
}

/** A key that another writer has logged is read again, since that writer may have seen it more recently. */
async function rebase(group: Group, commit: Pending): Promise<Pending> {
  const project = projectOf(group);
  const { catalog, context } = project;
  const settle = async (finding: Finding): Promise<Finding[]> => {
    const { key, found } = finding;
    if (!catalog.touchedSince(commit.seen, key) || catalog.recordAt(key)?.etag === found?.etag) return [finding];
    // The next step of a refresh finds it again.
    if (commit.progress && context.store.callsLeft < CALLS_TO_APPEND) return [];
    const object = await readObject(project, key);
    if (found && object?.etag === found.etag) return [finding];
    const again = await observationOf(project, key, object);
    return [again.found?.etag === found?.etag ? finding : again];
  };
  const observations = (await mapInParallel(commit.observations, settle)).flat();
  // How far a refresh got says nothing of a catalog that has been lost since.
  const stands = catalog.descendsFrom(commit.seen) && observations.length === commit.observations.length;
  return { ...commit, seen: catalog, observations, progress: stands ? commit.progress : undefined };
}

/** Brings the catalog in line with what was seen in the bucket, by adding one entry to the log. Gives its changes. */
export function commit(group: Group, wanted: Commit): Promise<Change[]> {
  const { context, id } = group;
  const { author } = wanted;
  return context.memory.locks.hold(`commit:${sourcePrefix(id)}`, async () => {
    let pending: Pending = { ...wanted, observations: wanted.observations.map((each) => ({ ...each, author })) };
    group.catchUp();
    // The state that is kept with this entry must hold the new settings.
    if (wanted.configured || context.now() - group.state.fullyCheckedAt > FRESH_MS) await group.reload();
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      pending = await rebase(group, pending);
      const update = plan(group, pending);
      if (!update) return [];
      const next = await appendEntry(context, id, pending.seen, update);
      if (next) {
        group.advance(next);
        context.changed.set(sourcePrefix(id), id);
        return update.changes;
      }
      if (attempt > 0) await backoff(attempt, 5, 500);
      await group.reload();
    }
    throw new Problem('busy', `Too many writers are changing "${id.name}" at once. Send the request again.`);
  });
}

/** Logs what now stands at a key. */
export async function logCurrent(group: Group, key: string): Promise<void> {
  await group.reload();
  const project = projectOf(group);
  const observation = await observationOf(project, key, await readObject(project, key));
  await commit(group, { seen: project.catalog, observations: [observation] });
}

/** Runs work that reads sources, and again after taking in each one that another tool turns out to have changed. */
export async function withCurrentSources<T>(group: Group, work: (project: CatalogProject) => Promise<T>): Promise<T> {
  for (let repairs = 0; ; repairs++) {
    try {
      return await work(projectOf(group));
    } catch (error) {
      if (!(error instanceof OutdatedRecord) || repairs === MOST_REPAIRS) throw error;
      await logCurrent(group, error.key);
    }
  }
}
