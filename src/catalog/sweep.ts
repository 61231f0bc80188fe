import type { ObjectInfo } from '../storage/bucket.js';
import { randomHex } from '../util/bytes.js';
import type { Context } from './context.js';
import type { Group } from './group.js';
import { servicePrefix } from './layout.js';
import { checkpointPrefix } from './log.js';

/** Longer than any request that could still be reading what is removed. */
const GRACE_MS = 600_000;

/** Removes what is older than `age` from a page or two of a prefix. A random start reaches all of it in time. */
export async function sweepExpired(context: Context, prefix: string, age: number): Promise<void> {
  const { store } = context;
  const first = await store.list({ prefix });
  const more = first.cursor === undefined ? [] : (await store.list({ prefix, after: prefix + randomHex(2) })).objects;
  const expired = [...first.objects, ...more].filter(({ modified }) => context.now() - modified > age + GRACE_MS);
  await store.delete([...new Set(expired.map(({ key }) => key))]);
}

async function sweepCheckpoints({ context, id, catalog }: Group): Promise<void> {
  const prefix = checkpointPrefix(id);
  const { objects } = await context.store.listAll({ prefix });
  const current = objects.find(({ key }) => key === prefix + catalog.head.checkpoint);
  if (!current || context.now() - current.modified < GRACE_MS) return;
  const revisionOf = ({ key }: ObjectInfo): number => Number.parseInt(key.slice(prefix.length), 10);
  const superseded = objects.filter((object) => object !== current && revisionOf(object) <= revisionOf(current));
  await context.store.delete(superseded.map(({ key }) => key));
}

/** Removes a group's expired versions, and the checkpoints that it no longer needs. */
export async function sweepGroup(group: Group): Promise<void> {
  const { context, id } = group;
  await Promise.all([sweepExpired(context, servicePrefix('history', id), context.historyMs), sweepCheckpoints(group)]);
}
