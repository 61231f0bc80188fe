import { createHash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { gunzipSync, gzipSync } from 'node:zlib';
import { onTestFinished, vi } from 'vitest';

const START = Date.UTC(2030, 0, 1);

/** Numbers from 0 up to 1, the same for the same seed. */
function seededRandom(seed: number) {
  let counter = 0;
  return () => createHash('md5').update(`${seed} ${counter++}`).digest().readUInt32BE() / 2 ** 32;
}

function wholeStream(convert: (bytes: Buffer) => Uint8Array) {
  return class extends TransformStream<Uint8Array, Uint8Array> {
    constructor() {
      const chunks: Uint8Array[] = [];
      super({
        transform: (chunk) => void chunks.push(chunk),
        flush: (controller) => controller.enqueue(new Uint8Array(convert(Buffer.concat(chunks)))),
      });
    }
  };
}

/** Seeded within `useVirtualTime`, as `Math.random` is. */
export const pick = <T>(items: readonly T[]) => items[Math.floor(Math.random() * items.length)] as T;

/**
 * Makes a run depend on its seed alone, until the test ends. Hashing and gzip move off the thread pool, whose timing
 * would otherwise decide the order of calls.
 */
export function useVirtualTime(seed: number) {
  useRealTime();
  onTestFinished(useRealTime);
  vi.useFakeTimers({ now: START, toFake: ['setTimeout', 'clearTimeout', 'Date'] });
  const random = seededRandom(seed);
  replace(Math, 'random', random);
  replace(crypto, 'getRandomValues', (bytes: Uint8Array) => bytes.map(() => random() * 256));
  replace(crypto.subtle, 'digest', async (_: string, bytes: Uint8Array) => {
    return new Uint8Array(createHash('sha256').update(bytes).digest()).buffer;
  });
  replace(globalThis, 'CompressionStream', wholeStream(gzipSync));
  replace(globalThis, 'DecompressionStream', wholeStream(gunzipSync));
}

/** Not `vi.spyOn`, which would keep the arguments of every call. */
function replace(owner: object, name: string, value: unknown) {
  const original = Reflect.get(owner, name);
  restorers.push(() => Reflect.set(owner, name, original));
  Reflect.set(owner, name, value);
}

const restorers: (() => void)[] = [];

function useRealTime() {
  vi.useRealTimers();
  for (const restore of restorers.splice(0)) restore();
}

/** Moves the clock from timer to timer until the work is done. */
export async function settle<T>(work: Promise<T>) {
  let isDone = false;
  const finish = () => {
    isDone = true;
  };
  work.then(finish, finish);
  for (let idle = 0; !isDone; ) {
    await setImmediate();
    idle = vi.getTimerCount() ? 0 : idle + 1;
    if (idle > 100_000) throw new Error('The work waits for something that will never happen.');
    if (!isDone) vi.advanceTimersToNextTimer();
  }
  return work;
}
