import type { StoredObject } from '../storage/bucket.js';
import { StorageError } from '../storage/bucket.js';
import { backoff } from '../util/async.js';
import { fromUtf8, randomHex, utf8 } from '../util/bytes.js';
import type { Context } from './context.js';

/*
 * Buckets have no conditional delete. So a delete first replaces the object with a tombstone, by a conditional write
 * that only one rival wins, and then removes that. No one else writes over a tombstone during its lease, so the
 * removal cannot hit a newer file.
 */

const PREFIX = 'dita-edge tombstone 1 ';
const PATTERN = /^dita-edge tombstone 1 (\d+) [0-9a-f]{16}\n$/;
const LEASE_MS = 30_000;
/** The rest of the lease is for a call in flight, and for clocks that differ. */
const REMOVE_WITHIN_MS = 10_000;
const REMOVE_ATTEMPTS = 5;

export const MAX_TOMBSTONE_BYTES = 64;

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

/** Removes tombstones that this request laid. One that stays hides its file all the same, until a refresh. */
export async function removeTombstones(context: Context, tombstones: readonly Tombstone[]): Promise<void> {
  let left = tombstones;
  for (let attempt = 0; attempt < REMOVE_ATTEMPTS; attempt++) {
    left = left.filter(({ laidAt }) => context.now() - laidAt < REMOVE_WITHIN_MS);
    try {
      return await context.store.delete(left.map(({ key }) => key));
    } catch (error) {
      if (!(error instanceof StorageError) || !error.transient || left.length > context.store.callsLeft / 4) return;
    }
    await backoff(attempt, 200, 1000);
    // The failed call may have worked, and a new file may stand there now.
    const found = await Promise.all(left.map(({ key }) => context.store.get(key).catch(() => undefined)));
    left = left.filter(({ etag }, index) => found[index]?.etag === etag);
  }
}
