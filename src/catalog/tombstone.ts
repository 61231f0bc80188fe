import type { StoredObject } from '../storage/index.js';
import { StorageError } from '../storage/index.js';
import { backoff, fromUtf8, mapInParallel, randomHex, sleep, utf8 } from '../util/index.js';
import type { Context } from './context.js';

/*
 * Buckets have no conditional delete. So a delete first replaces the object with a tombstone, by a conditional write
 * in which only one writer succeeds, and then removes that. No one else writes over a tombstone during its lease, so
 * the removal cannot hit a newer file.
 */

const PREFIX = 'dita-edge tombstone 1 ';
const PATTERN = /^dita-edge tombstone 1 (\d+) [0-9a-f]{16}\n$/;
const LEASE_MS = 30_000;
/** The rest of the lease is for a call in flight, and for clocks that differ. */
const REMOVE_WITHIN_MS = 10_000;
const REMOVE_ATTEMPTS = 5;
const FEW = 8;

const MAX_TOMBSTONE_BYTES = 64;

export interface Tombstone {
  key: string;
  etag: string;
  laidAt: number;
}

export function asTombstone({ key, etag, bytes }: Pick<StoredObject, 'key' | 'etag' | 'bytes'>): Tombstone | undefined {
  const match = bytes.length <= MAX_TOMBSTONE_BYTES ? PATTERN.exec(fromUtf8(bytes)) : null;
  return match ? { key, etag, laidAt: Number(match[1]) } : undefined;
}

export function isLeased(context: Context, tombstone: Tombstone): boolean {
  return context.now() - tombstone.laidAt < LEASE_MS;
}

/** Gives nothing if the object no longer has this etag. */
export async function layTombstone(context: Context, key: string, ifMatch: string): Promise<Tombstone | undefined> {
  const laidAt = Math.round(context.now());
  const etag = await context.store.put(key, utf8(`${PREFIX}${laidAt} ${randomHex(8)}\n`), { ifMatch });
  return etag === undefined ? undefined : { key, etag, laidAt };
}

function isFresh(context: Context, { laidAt }: Tombstone): boolean {
  return context.now() - laidAt < REMOVE_WITHIN_MS;
}

/** Those that still stand, each with enough of a lease. After a failed call, a new file may stand in one's place. */
async function secure(context: Context, tombstones: readonly Tombstone[], recheck: boolean): Promise<Tombstone[]> {
  const secured = await mapInParallel(tombstones, async (tombstone) => {
    const { key, etag } = tombstone;
    if (!isFresh(context, tombstone)) return (await layTombstone(context, key, etag)) ?? [];
    return !recheck || (await context.store.get(key, { offset: 0, length: 1 }))?.etag === etag ? tombstone : [];
  });
  return secured.flat().filter((tombstone) => isFresh(context, tombstone));
}

/**
 * Removes tombstones that this request laid, or whose lease has run out. It never fails: one that stays hides its file
 * all the same, until a refresh.
 */
export async function removeTombstones(context: Context, tombstones: readonly Tombstone[]): Promise<void> {
  let left = tombstones;
  for (let attempt = 0; attempt < REMOVE_ATTEMPTS; attempt++) {
    try {
      left = await secure(context, left, attempt > 0);
      return await context.store.delete(left.map(({ key }) => key));
    } catch (error) {
      if (!(error instanceof StorageError) || !error.transient || left.length > context.store.callsLeft / 2) return;
    }
    // Checking many again is costly, so their one more try waits out R2's second between writes to a key.
    await (left.length > FEW ? sleep(1000) : backoff(attempt, 200, 1000));
  }
}
