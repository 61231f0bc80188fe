import { sleep } from './async.js';

/** A request that is cancelled never releases its lock. */
const ABANDONED_AFTER_MS = 15_000;
const LONGEST_PAUSE_MS = 16;

/**
 * Keeps the requests of one isolate from doing the same work at once. It only saves effort: nothing relies on it to
 * be correct. Waiters poll, because on Workers a promise must not be shared between requests.
 */
export class Locks {
  readonly #held = new Map<string, { since: number }>();

  async hold<T>(name: string, work: () => Promise<T>): Promise<T> {
    for (let pause = 1; this.#isHeld(name); pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) await sleep(pause);
    const lock = { since: Date.now() };
    this.#held.set(name, lock);
    try {
      return await work();
    } finally {
      if (this.#held.get(name) === lock) this.#held.delete(name);
    }
  }

  #isHeld(name: string): boolean {
    const lock = this.#held.get(name);
    return lock !== undefined && Date.now() - lock.since < ABANDONED_AFTER_MS;
  }
}
