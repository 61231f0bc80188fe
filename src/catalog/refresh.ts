import type { ObjectInfo } from '../storage/bucket.js';
import { mapInParallel } from '../util/async.js';
import { Problem } from '../util/problem.js';
import { commit, projectOf } from './commit.js';
import { register } from './configure.js';
import { type Observation, observationOf, readObject } from './describe.js';
import type { Group } from './group.js';
import { inputsHold, isFromOtherProcessor } from './inputs.js';
import { isSafePath, pathOfKey, sourcePrefix } from './layout.js';
import type { CatalogProject } from './project.js';
import { MAX_FILE_BYTES } from './sources.js';
import { asTombstone, isLeased, layTombstone, removeTombstones } from './tombstone.js';

/** Left for retries, for the commit, and for answering the request that set off the step. */
const RESERVED_SHARE = 0.25;
/** These bound a step's time, whatever the limit on calls. */
const MAX_FILES = 750;
const MAX_BYTES = 32_000_000;
const MAX_DELETIONS = 2000;

export interface RefreshResult {
  /** Whether the catalog now matches the bucket. If not, another step goes on from here. */
  done: boolean;
  /** The files that were created, updated or deleted in this step. */
  changed: number;
}

/** The work that fits in one step. */
class Step {
  readonly toRead = new Set<string>();
  readonly #project: CatalogProject;
  readonly #reserve: number;
  #bytes = 0;

  constructor(project: CatalogProject) {
    this.#project = project;
    this.#reserve = project.context.store.callsLeft * RESERVED_SHARE;
  }

  get isFull(): boolean {
    const spare = this.#project.context.store.callsLeft - this.#reserve;
    return this.toRead.size >= Math.min(MAX_FILES, spare) || this.#bytes >= MAX_BYTES;
  }

  add(key: string, size: number): void {
    this.toRead.add(key);
    this.#bytes += Math.min(size, MAX_FILE_BYTES);
  }
}

/** Tools leave folder markers, and a key may be no path that a client could ask for or save. */
function isSource(key: string): boolean {
  return isSafePath(pathOfKey(key));
}

/** Compares the listing with the catalog. Gives the key that it stopped after, or else every key that it listed. */
async function scan(project: CatalogProject, step: Step, after?: string): Promise<string | Set<string>> {
  const prefix = sourcePrefix(project.group);
  const listed = new Set<string>();
  const differs = (key: string, { etag }: ObjectInfo): boolean => project.catalog.recordAt(key)?.etag !== etag;
  let last = after ?? '';
  for await (const page of project.context.store.listPages({ prefix, after: after ? prefix + after : undefined })) {
    for (const object of page.objects) {
      const key = object.key.slice(prefix.length);
      if (step.isFull) return last;
      if (isSource(key) && differs(key, object)) step.add(key, object.size);
      listed.add(key);
      last = key;
    }
  }
  return listed;
}

/** Documents to summarize again, since an entity, a grammar or the processor changed. */
function outdatedKeys(project: CatalogProject): string[] {
  return project.catalog.keysWhere((traits) => isFromOtherProcessor(traits) || !inputsHold(project, traits.inputs));
}

/** Also clears away the tombstone of a delete that died halfway. */
async function read(project: CatalogProject, key: string): Promise<Observation> {
  const object = await readObject(project, key);
  const abandoned = object && asTombstone(object);
  if (abandoned && !isLeased(project.context, abandoned)) {
    const own = await layTombstone(project.context, abandoned.key, abandoned.etag);
    if (own) await removeTombstones(project.context, [own]);
  }
  return observationOf(project, key, object);
}

function readAll(project: CatalogProject, step: Step): Promise<Observation[]> {
  return mapInParallel([...step.toRead], (key) => read(project, key));
}

/** One step of summarizing outdated documents again. Tells whether none is left. */
export async function resummarize(group: Group): Promise<boolean> {
  const project = projectOf(group);
  const outdated = outdatedKeys(project);
  if (!outdated.length) return true;
  const step = new Step(project);
  for (const key of outdated) if (!step.isFull) step.add(key, project.catalog.recordAt(key)?.size ?? 0);
  await commit(group, { seen: project.catalog, observations: await readAll(project, step) });
  return outdatedKeys(projectOf(group)).length === 0;
}

/** One bounded step of bringing the catalog in line with the bucket. It leaves no trace of a group that has no files. */
export async function refresh(group: Group): Promise<RefreshResult> {
  const project = projectOf(group);
  const { catalog } = project;
  const step = new Step(project);
  let reached = await scan(project, step, catalog.head.resumeAfter);
  // Only a pass from the start shows what was deleted, or uploaded behind the point where the last step stopped.
  if (typeof reached !== 'string' && catalog.head.resumeAfter) reached = await scan(project, step);
  const listed = typeof reached === 'string' ? undefined : reached;
  const gone = listed ? catalog.keysWhere().filter((key) => !listed.has(key)) : [];
  const observations = [...(await readAll(project, step)), ...gone.slice(0, MAX_DELETIONS).map((key) => ({ key }))];
  if (catalog.head.fileCount > 0 || observations.some((observation) => 'found' in observation)) await register(group);
  if (!group.exists && listed) return { done: true, changed: 0 };

  const complete = listed !== undefined && gone.length <= MAX_DELETIONS;
  const progress = { complete, resumeAfter: typeof reached === 'string' ? reached : undefined };
  const changes = await commit(group, { seen: catalog, observations, progress });
  const done = complete && group.catalog.head.complete && (await resummarize(group));
  return { done, changed: changes.filter((change) => change.path !== undefined).length };
}

const readyCatalogs = new WeakSet<object>();

/** Indexes a group on its first use, and keeps its summaries current. Afterwards it is ready, or does not exist. */
export async function makeReady(group: Group): Promise<void> {
  const isReady = (): boolean => group.exists && readyCatalogs.has(group.catalog);
  if (isReady()) return;
  await group.context.memory.locks.hold(`refresh:${sourcePrefix(group.id)}`, async () => {
    group.catchUp();
    if (isReady()) return;
    const indexed = group.exists && group.catalog.head.complete;
    const done = indexed ? await resummarize(group) : (await refresh(group)).done;
    if (done) return void readyCatalogs.add(group.catalog);
    // Summaries made with an older entity or grammar can still be served; another processor's cannot be read.
    if (group.catalog.head.complete && !group.catalog.keysWhere(isFromOtherProcessor).length) return;
    throw new Problem(
      'indexing',
      `The group "${group.id.name}" is being indexed. Ask again: each request takes it on.`,
    );
  });
}
