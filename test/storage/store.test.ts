import { expect, it } from 'vitest';
import { OutOfCalls, Store } from '../../src/storage/store.js';
import { utf8 } from '../../src/util/bytes.js';
import { simulate } from '../support/deployment.js';
import { type Fault, invocations, type StrictStorage } from '../support/strict-storage.js';

function withFaults<T>(storage: StrictStorage, faults: (Fault | undefined)[], use: (store: Store) => Promise<T>) {
  const store = new Store(storage.bucket, storage.cache(), 20);
  return invocations.run({ calls: [], intercept: (_, index) => faults[index] }, () => use(store));
}

it('recognizes its own conditional put when the answer was lost', () =>
  simulate({}, async ({ storage }) => {
    const etag = await withFaults(storage, ['fail after'], (store) => store.put('k', utf8('a'), { ifAbsent: true }));
    expect([etag, storage.journal.length]).toEqual([storage.objects.get('k')?.etag, 1]);
    expect(
      await withFaults(storage, ['fail before'], (store) => store.tryPut('k', utf8(''), { ifAbsent: true })),
    ).toEqual({
      inDoubt: true,
    });
  }));

it.each([1, 2, 3])("waits out R2's second between writes to a key (seed %i)", (seed) =>
  simulate({ seed }, ({ storage }) =>
    withFaults(storage, [], async (store) => {
      const ifMatch = await store.put('k', utf8('a'));
      expect(await store.put('k', utf8('b'), { ifMatch })).toBeDefined();
    }),
  ),
);

it('retries a read, but not a delete or a permanent error', () =>
  simulate({}, async ({ storage }) => {
    storage.set('k', 'a');
    await expect(withFaults(storage, ['fail before'], (store) => store.delete(['k']))).rejects.toThrow('503');
    await expect(withFaults(storage, ['break before'], (store) => store.get('k'))).rejects.toThrow('503');
    expect(await withFaults(storage, ['fail before', 'fail after'], (store) => store.get('k'))).toMatchObject({
      size: 1,
    });
  }));

it('stops at the limit on calls, where the cache only misses', () =>
  simulate({ rules: { callLimit: 20 } }, ({ storage }) =>
    withFaults(storage, [], async (store) => {
      await store.cachePut('k', utf8('a'), 60);
      while (store.callsLeft) await store.get('k');
      await expect(store.get('k')).rejects.toBeInstanceOf(OutOfCalls);
      expect(await store.cacheGet('k')).toBeUndefined();
    }),
  ));
