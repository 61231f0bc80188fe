import { backoff, mapInParallel } from '../util/async.js';
import { randomHex } from '../util/bytes.js';
import { Problem } from '../util/problem.js';
import { type Catalog, digestsAfter, type Head } from './catalog.js';
import { type Observation, observe } from './describe.js';
import type { Group } from './group.js';
import { pathOfKey, sourcePrefix } from './layout.js';
import { appendEntry, type Change } from './log.js';
import { CatalogProject } from './project.js';
import { recordOf, rowOf } from './record.js';
import type { Row } from './segment.js';

const ATTEMPTS = 30;

export interface Commit {
  /** The catalog that was known before the observations were made. */
  seen: Catalog;
  observations: readonly Observation[];
  author?: string;
  /** Where a refresh stands. */
  progress?: Pick<Head, 'complete' | 'resumeAfter'>;
  /** Set when the settings were changed. */
  settingsEtag?: string;
}

interface Update {
  head: Head;
  rows: Row[];
  changes: Change[];
}

export function projectOf(group: Group): CatalogProject {
  return new CatalogProject(group.context, group.id, group.catalog);
}

function applyObservation(catalog: Catalog, update: Update, { key, found }: Observation, author?: string): void {
  const before = catalog.recordAt(key);
  if (before?.etag === found?.etag && before?.contentMark === found?.contentMark) return;
  const { head } = update;
  const sameBytes = before?.hash === found?.hash;
  const modified = before && sameBytes ? before.modified : head.time;
  const row: Row = found ? rowOf(key, found, modified, head.revision) : { key, bytes: new Uint8Array() };
  update.rows.push(row);
  head.digests = digestsAfter(head.digests, before, recordOf(row));
  head.fileCount += (found ? 1 : 0) - (before ? 1 : 0);
  // Files that come back into a rebuilt catalog are not news.
  if (sameBytes || (catalog.head.rebuilding && author === undefined)) return;
  const action = !found ? 'deleted' : before ? 'updated' : 'created';
  update.changes.push({
    action,
    path: pathOfKey(key),
    kind: found?.traits.kind ?? before?.kind,
    hash: found?.hash,
    author,
  });
}

/** The entry that would follow the catalog, or nothing if it would say nothing new. */
function plan(catalog: Catalog, commit: Commit, now: number): Update | undefined {
  const last = catalog.head;
  const head: Head = {
    ...last,
    epoch: last.epoch || randomHex(6),
    revision: last.revision + 1,
    time: Math.max(Math.round(now), last.time + 1),
  };
  const update: Update = { head, rows: [], changes: [] };
  for (const observation of commit.observations) applyObservation(catalog, update, observation, commit.author);
  if (commit.progress) {
    head.resumeAfter = commit.progress.resumeAfter;
    head.complete ||= commit.progress.complete;
  }
  if (head.complete && head.rebuilding) {
    head.rebuilding = undefined;
    update.changes.push({ action: 'reindexed' });
  }
  if (commit.settingsEtag) {
    head.settingsEtag = commit.settingsEtag;
    update.changes.push({ action: 'configured', author: commit.author });
  }
  const moved = head.complete !== last.complete || head.resumeAfter !== last.resumeAfter;
  return moved || update.rows.length || update.changes.length ? update : undefined;
}

/** A rival that logged one of these keys may have looked later than this request did, so that key is read again. */
async function rebase(group: Group, commit: Commit): Promise<Commit> {
  const project = projectOf(group);
  const observations = await mapInParallel(commit.observations, async (observation) => {
    const { key, found } = observation;
    const { catalog } = project;
    const disputed = catalog.touchedSince(commit.seen, key) && catalog.recordAt(key)?.etag !== found?.etag;
    return disputed ? observe(project, key) : observation;
  });
  // How far a refresh got says nothing of a catalog that has been lost since.
  const progress = commit.seen.head.rebuilding === project.catalog.head.rebuilding ? commit.progress : undefined;
  return { ...commit, seen: project.catalog, observations, progress };
}

/** Brings the catalog in line with what was seen in the bucket, by adding one entry to the log. Gives its changes. */
export function commit(group: Group, wanted: Commit): Promise<Change[]> {
  const { context, id } = group;
  return context.memory.locks.hold(`commit:${sourcePrefix(id)}`, async () => {
    let pending = wanted;
    group.catchUp();
    // The state that is kept with this entry must hold the new settings.
    if (wanted.settingsEtag) await group.reload();
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      pending = await rebase(group, pending);
      const update = plan(pending.seen, pending, context.now());
      if (!update) return [];
      const next = await appendEntry(context.store, id, pending.seen, update);
      if (next) {
        group.advance(next);
        return update.changes;
      }
      if (attempt > 0) await backoff(attempt, 5, 500);
      await group.reload();
    }
    throw new Problem('busy', `Too many writers are changing "${id.name}" at once. Send the request again.`);
  });
}
