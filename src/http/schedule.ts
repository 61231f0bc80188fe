import type { Context } from '../catalog/context.js';
import { CACHE_PREFIX, CACHE_SECONDS } from '../catalog/derived.js';
import { listGroups } from '../catalog/directory.js';
import { Group } from '../catalog/group.js';
import { type GroupId, SERVICE_PREFIX, sourcePrefix } from '../catalog/layout.js';
import { refresh } from '../catalog/refresh.js';
import { listSettings } from '../catalog/settings.js';
import { sweepExpired, sweepGroup } from '../catalog/sweep.js';
import { jsonBytes, parseJson } from '../util/bytes.js';
import { describeError, log } from './observe.js';
import type { AppOptions } from './options.js';
import { createContext, createService } from './service.js';

/** Where the last run stopped, so that every group has its turn however many there are. */
const TURN_KEY = `${SERVICE_PREFIX}derived/schedule.json`;
const FORMAT = 1;
const CALLS_TO_START_A_GROUP = 30;

interface Turn {
  format: number;
  next: string;
}

async function groupsInTurn(context: Context): Promise<{ groups: GroupId[]; from: string }> {
  const [live, all, turn] = await Promise.all([
    listGroups(context, true),
    listSettings(context),
    context.store.get(TURN_KEY),
  ]);
  const stored = turn && parseJson<Turn>(turn.bytes);
  const from = stored?.format === FORMAT ? stored.next : '';
  // A deleted group still has history to expire, and may get files again.
  const groups = [...live, ...all.filter(({ settings }) => settings.deleted)].map(({ lang, name }) => ({ lang, name }));
  return {
    from,
    groups: groups
      .filter((id) => sourcePrefix(id) >= from)
      .sort((a, b) => (sourcePrefix(a) < sourcePrefix(b) ? -1 : 1)),
  };
}

async function tend(context: Context, id: GroupId): Promise<boolean> {
  const group = await Group.open(context, id, true);
  const { done } = await refresh(group);
  if (done) await sweepGroup(group);
  return done;
}

/**
 * For a schedule: picks up other tools' uploads, and removes expired versions. One call stays within the limit on
 * storage calls, and the next goes on where it stopped. A group that fails is logged, and does not stop the others.
 */
export async function refreshGroups(options: AppOptions): Promise<{ done: boolean }> {
  const service = createService(options);
  const deferred: Promise<unknown>[] = [];
  const context = createContext(service, (work) => deferred.push(work.catch(() => undefined)));
  await sweepExpired(context, CACHE_PREFIX, CACHE_SECONDS * 1000);
  const { groups, from } = await groupsInTurn(context);
  let next = '';
  for (const id of groups) {
    const report = (error: unknown): true => {
      log('error', service.config.logLevel, { group: sourcePrefix(id), error: describeError(error) });
      return true;
    };
    if (context.store.callsLeft >= CALLS_TO_START_A_GROUP && (await tend(context, id).catch(report))) continue;
    next = sourcePrefix(id);
    break;
  }
  if (next !== from) await service.bucket.put(TURN_KEY, jsonBytes({ format: FORMAT, next } satisfies Turn));
  await Promise.all(deferred);
  return { done: next === '' };
}
