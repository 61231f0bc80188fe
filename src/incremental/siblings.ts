import type { CatalogProject, Group } from '../catalog/index.js';
import type { ObjectInfo } from '../storage/index.js';
import { mapInParallel, randomHex } from '../util/index.js';
import { areaPrefix, MutableObject } from './mutable-object.js';
import type { IndexState, IndexSubject, PartState } from './update.js';

/*
 * The working copy and each release have their own indexes. Those of the same kind, map and conditions are siblings.
 */

const CALLS_PER_PART = 2;
/** More would not be ready within the requests that a caller is willing to send. */
const MOST_SUBJECTS = 40;

/** The name of an index in a release, or in the working copy. */
export function inRelease(name: string, releaseId: string | undefined): string {
  return releaseId === undefined ? name : `${name}-${releaseId}`;
}

export function releaseOfIndex(headKey: string): string | undefined {
  return /-([0-9a-f]{32})$/.exec(headKey)?.[1];
}

function newestFirst(objects: ObjectInfo[]): ObjectInfo[] {
  return objects.sort((a, b) => b.modified - a.modified);
}

/** Starts a new index from copies of its newest sibling's parts, so that only the pages that differ are resolved. */
export async function copySiblingParts(
  { context, group, catalog }: CatalogProject,
  headKey: string,
  prefix: string,
): Promise<PartState[]> {
  const { store, releaseId } = context;
  if (releaseId === undefined && catalog.head.releasesAt === undefined) return [];
  const { objects } = await store.listAll({
    prefix: releaseId === undefined ? headKey : headKey.slice(0, -releaseId.length - 1),
  });
  const sibling = newestFirst(objects).find(({ key }) => key !== headKey);
  const state = sibling && (await new MutableObject<IndexState>(context, sibling.key).read())?.value;
  if (!sibling || !state) return [];
  const from = `${areaPrefix(group, 'parts')}${sibling.key.slice(sibling.key.lastIndexOf('/') + 1)}/`;
  const copies = await mapInParallel(state.parts.slice(0, store.callsLeft / 4 / CALLS_PER_PART), async (part) => {
    const object = await store.get(from + part.id);
    // An id of its own, since a request that loses the race for the head removes the parts that it wrote.
    const id = randomHex(8);
    if (object) await store.put(prefix + id, object.bytes);
    return object ? [{ ...part, id }] : [];
  });
  return copies.flat();
}

/** What the indexes of a release, or of the working copy, are of: the most recently used. */
export async function subjectsInUse({ context, id }: Group, releaseId: string | undefined): Promise<IndexSubject[]> {
  const { objects } = await context.store.listAll({ prefix: `${areaPrefix(id, 'ledgers')}named/` });
  const heads = newestFirst(objects.filter(({ key }) => releaseOfIndex(key) === releaseId)).slice(0, MOST_SUBJECTS);
  const states = await mapInParallel(heads, ({ key }) => new MutableObject<IndexState>(context, key).read());
  return states.flatMap((state) => state?.value?.subject ?? []);
}
