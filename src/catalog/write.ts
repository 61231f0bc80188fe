import { lookup } from 'mrmime';
import { type DocumentKind, isXmlDocument, type SourceDocument } from '../dita/index.js';
import type { StoredObject } from '../storage/index.js';
import { backoff, mapInParallel, Problem, sha256 } from '../util/index.js';
import type { Catalog } from './catalog.js';
import { commit, projectOf, withCurrentSources } from './commit.js';
import { register } from './configure.js';
import {
  describeContents,
  hashOfObject,
  type Observation,
  observationOf,
  readObject,
  type UnstoredDescription,
} from './describe.js';
import type { Group } from './group.js';
import { keepVersion, listVersions } from './history.js';
import { checkPath, isDocumentKind, localKey, sourcePrefix } from './layout.js';
import { MAX_FILE_BYTES } from './sources.js';
import { asTombstone, isLeased, layTombstone, removeTombstones, type Tombstone } from './tombstone.js';

const ROUNDS = 20;
/** How often to wait for another writer to log its own write, so that the event names its author. */
const WAITS_FOR_OTHER_WRITER = 3;

/** Bytes that passed the checks, and may be stored. */
export interface Upload {
  bytes: Uint8Array;
  contents: UnstoredDescription;
  document?: SourceDocument;
}

export interface Write {
  path: string;
  /** Absent for a delete. */
  upload?: Upload;
  /** Throws to refuse the write. It is given the hash of the very bytes that would be replaced. */
  check?: (currentHash: string | undefined) => void;
}

export type WriteOutcome = 'created' | 'updated' | 'unchanged' | 'deleted' | 'absent';

/** One write at one key, on its way through the rounds. */
interface Task extends Write {
  key: string;
  outcome?: WriteOutcome;
}

/** What a round has done to the bucket, and must still log. */
interface Effects {
  observations: Observation[];
  tombstones: Tombstone[];
}

function refuseFaults(path: string, document: SourceDocument, expected?: DocumentKind): void {
  const [fault] = document.root ? [] : document.diagnostics;
  if (fault && (expected || document.kind !== 'file')) {
    const { message, line, column } = fault;
    const detail = `"${path}" cannot be stored. Line ${line}, column ${column}: ${message}`;
    throw new Problem(fault.code === 'too-large' ? 'too-large' : 'invalid-content', detail, {
      file: path,
      line,
      column,
    });
  }
  if (expected && document.kind !== expected) {
    const { name, line, column } = document.root ?? {};
    const detail = `"${path}" is not a ${expected}: its root element is <${name}>. Store it under its own type.`;
    throw new Problem('invalid-content', detail, { file: path, line, column });
  }
}

/** Checks bytes for a path, and stores nothing. */
export async function prepare(group: Group, path: string, bytes: Uint8Array, expected?: DocumentKind): Promise<Upload> {
  checkPath(path);
  if (bytes.length > MAX_FILE_BYTES) {
    throw new Problem('too-large', `"${path}" is over the limit of ${MAX_FILE_BYTES} bytes for a file.`);
  }
  if (asTombstone({ key: path, etag: '', bytes })) {
    throw new Problem('invalid-content', `"${path}" holds only the mark of a deleted file. Send its real content.`);
  }
  const source = { bytes, hash: await sha256(bytes), size: bytes.length };
  const { contents, document } = await withCurrentSources(group, (project) =>
    describeContents(project, path.normalize(), source),
  );
  if (document) refuseFaults(path, document, expected);
  return { bytes, contents, document };
}

/** A delete also takes the copies of a path in other type folders or spellings, which would otherwise show through. */
function tasksOf(group: Group, write: Write): Task[] {
  // A converted file stays under `file/`, since an edit to a map can make it a plain file again.
  const kind = isXmlDocument(write.path) ? write.upload?.contents.traits.kind : undefined;
  const [key = localKey(write.path, kind), ...shadowed] = group.catalog.storedKeys(write.path);
  return [{ ...write, key }, ...(write.upload ? [] : shadowed.map((key) => ({ path: write.path, key })))];
}

function contentTypeOf({ path, upload }: Task): string | undefined {
  return isXmlDocument(path) && isDocumentKind(upload?.contents.traits.kind)
    ? 'application/xml'
    : lookup(path.toLowerCase());
}

async function setAside(group: Group, { key, path }: Task, object: StoredObject, hash: string): Promise<void> {
  if (object.size > MAX_FILE_BYTES) {
    const detail = `"${path}" is too large to keep in the history. Change it with the tool that put it in the bucket.`;
    throw new Problem('too-large', detail);
  }
  const record = group.catalog.recordAt(key);
  const modified = record?.hash === hash ? record.modified : object.modified;
  await keepVersion(group.context, group.id, { path, hash, modified, bytes: object.bytes });
}

/** Bytes that were stored and then replaced are in the history. To go on as if they never were could apply them twice. */
async function refuseIfOvertaken({ context, id }: Group, path: string, hash: string): Promise<void> {
  if (!(await listVersions(context, id, path, hash)).length) return;
  const detail = `The bucket failed while "${path}" was stored, and another request has changed it since. Read it again.`;
  throw new Problem('storage-unavailable', detail);
}

/** Gives nothing if another writer changed the object first, or is still deleting it. */
async function apply(
  group: Group,
  task: Task,
  object: StoredObject | undefined,
  effects: Effects,
): Promise<WriteOutcome | undefined> {
  const { context } = group;
  const { key, upload } = task;
  const tombstone = object && asTombstone(object);
  const hash = object && !tombstone ? await hashOfObject(object) : undefined;
  task.check?.(hash);
  if (hash === upload?.contents.hash) return upload ? 'unchanged' : 'absent';
  if (tombstone && isLeased(context, tombstone)) return undefined;
  if (object && hash) await setAside(group, task, object, hash);

  if (!upload) {
    const laid = object && (await layTombstone(context, object.key, object.etag));
    if (!laid) return undefined;
    effects.tombstones.push(laid);
    effects.observations.push({ key });
    return 'deleted';
  }
  const options = { ...(object ? { ifMatch: object.etag } : { ifAbsent: true }), contentType: contentTypeOf(task) };
  const { etag, inDoubt } = await context.store.tryPut(sourcePrefix(group.id) + key, upload.bytes, options);
  if (inDoubt) await refuseIfOvertaken(group, task.path, upload.contents.hash);
  if (etag === undefined) return undefined;
  effects.observations.push({ key, found: { ...upload.contents, etag } });
  return hash ? 'updated' : 'created';
}

/**
 * Reads what stands at the key. An object that is not the catalog's is another tool's, or from a write that has not
 * reached the log: that must be logged first, for the events to be whole and in order.
 */
async function runTask(
  group: Group,
  task: Task,
  isFirstRound: boolean,
  effects: Effects,
  unlogged: Observation[],
): Promise<void> {
  const project = projectOf(group);
  const record = project.catalog.recordAt(task.key);
  // For a new file, the conditional write alone finds out whether the key is free.
  const isNew = isFirstRound && !record && task.upload && !task.check;
  const object = isNew ? undefined : await readObject(project, task.key);
  const liveEtag = object && !asTombstone(object) ? object.etag : undefined;
  if (liveEtag === record?.etag) task.outcome = await apply(group, task, object, effects);
  else unlogged.push(await observationOf(project, task.key, object));
}

/** A tombstone stays until its deletion is logged, so that a new file's event cannot come before it. */
async function logEffects(group: Group, seen: Catalog, effects: Effects, author: string): Promise<void> {
  if (!effects.observations.length) return;
  try {
    await commit(group, { seen, observations: effects.observations, author });
  } finally {
    await removeTombstones(group.context, effects.tombstones);
  }
}

async function logForOthers(group: Group, seen: Catalog, observations: Observation[]): Promise<void> {
  await group.reload();
  const isUnlogged = ({ key }: Observation): boolean => !group.catalog.touchedSince(seen, key);
  for (let wait = 0; wait < WAITS_FOR_OTHER_WRITER && observations.some(isUnlogged); wait++) {
    await backoff(wait, 60, 1000);
    await group.reload();
  }
  // Where the log has moved on, the next round compares with that.
  await commit(group, { seen, observations: observations.filter(isUnlogged) });
}

/** Tells whether it had to bring the log up to date. */
async function runRound(group: Group, tasks: Task[], isFirstRound: boolean, author: string): Promise<boolean> {
  const seen = group.catalog;
  const effects: Effects = { observations: [], tombstones: [] };
  const unlogged: Observation[] = [];
  try {
    await mapInParallel(tasks, (task) => runTask(group, task, isFirstRound, effects, unlogged));
  } finally {
    // What was stored before a failure is logged all the same.
    await logEffects(group, seen, effects, author);
  }
  if (unlogged.length) await logForOthers(group, seen, unlogged);
  return unlogged.length > 0;
}

async function runRounds(group: Group, writes: readonly Write[], author: string): Promise<WriteOutcome[]> {
  group.catchUp();
  const tasksByWrite = writes.map((write) => tasksOf(group, write));
  let pending = tasksByWrite.flat();
  for (let round = 0; pending.length; round++) {
    if (round === ROUNDS) {
      throw new Problem('busy', `Another request is changing or deleting "${pending[0]?.path}". Send this one again.`);
    }
    group.catchUp();
    const caughtUp = await runRound(group, pending, round === 0, author);
    pending = pending.filter((task) => !task.outcome);
    if (pending.length && !caughtUp) await backoff(round, 5, 400);
  }
  return tasksByWrite.map(([task]) => task?.outcome ?? 'absent');
}

function refuseRepeats(writes: readonly Write[]): void {
  const paths = writes.map(({ path }) => path);
  const twice = paths.find((path, index) => paths.indexOf(path) !== index);
  if (twice === undefined) return;
  throw new Problem(
    'bad-request',
    `"${twice}" stands twice in the batch, perhaps in two Unicode spellings. Send it once.`,
  );
}

/**
 * Stores and deletes files, each by one conditional write of its object, after the bytes that it replaces are in the
 * history. When it resolves, the changes are in the log.
 */
export async function applyWrites(group: Group, given: readonly Write[], author: string): Promise<WriteOutcome[]> {
  const writes = given.map((write) => ({ ...write, path: write.path.normalize() }));
  refuseRepeats(writes);
  if (writes.some(({ upload }) => upload)) await register(group);
  const run = (): Promise<WriteOutcome[]> => runRounds(group, writes, author);
  const only = writes.length === 1 ? writes[0] : undefined;
  return only ? group.context.memory.locks.hold(`write:${sourcePrefix(group.id)}${only.path}`, run) : run();
}
