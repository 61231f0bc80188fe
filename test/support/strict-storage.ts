import { AsyncLocalStorage } from 'node:async_hooks';
import { createHash } from 'node:crypto';
import { type Bucket, type KeyValueCache, StorageError, type StoredObject } from '../../src/storage/bucket.js';
import { pageOfKeys } from '../../src/storage/listing.js';
import { sleep } from '../../src/util/async.js';

export interface Call {
  kind: 'get' | 'put' | 'delete' | 'list' | 'cacheGet' | 'cachePut';
  key: string;
}

/** `fail` is an error worth retrying; `break` is not; after `die` the request never goes on. */
export type Fault = `${'fail' | 'break' | 'die'} ${'before' | 'after'}`;

/** One request, as storage sees it. */
export interface Invocation {
  calls: Call[];
  /** Asked before each call. It may hold the call back by not resolving. */
  intercept?: (call: Call, index: number) => Fault | undefined | Promise<Fault | undefined>;
  died?: () => void;
  isDead?: boolean;
}

export const DEFAULT_RULES = {
  /** The share of bucket calls that answer 503 or lose their connection, half of them after taking effect. */
  failures: 0,
  /** The share of calls that take a second or two. */
  stalls: 0,
  /** R2's one write a second for each key. Without it, racing conditional writes get S3's 409. */
  throttles: true,
  shortPages: false,
  /** R2 stores every key in NFC. S3 keeps the spelling that it is given. */
  normalizes: true,
  callLimit: 1000,
  bucketDown: false,
  cacheDown: false,
};

/** Shared by all tests: until it is disabled, each `AsyncLocalStorage` slows every promise in the process. */
export const invocations = new AsyncLocalStorage<Invocation>();

const KV_STALE_MS = 60_000;

const transient = (message: string) => new StorageError(message, { transient: true });

/** A bucket and a KV that keep the platforms' rules, with delays and faults drawn from `Math.random`. */
export class StrictStorage {
  readonly rules;
  readonly objects = new Map<string, StoredObject>();
  readonly values = new Map<string, { bytes: Uint8Array; storedAt: number }>();
  /** Every change to an object, in order. `by` is absent for other tools. */
  readonly journal: { key: string; bytes?: Uint8Array; by?: Invocation }[] = [];
  /** Calls that the platform would have refused, being over a request's limit. */
  overruns = 0;
  readonly #writtenAt = new Map<string, number>();
  readonly #writing = new Set<{ key: string }>();

  constructor(rules: Partial<typeof DEFAULT_RULES> = {}) {
    this.rules = { ...DEFAULT_RULES, ...rules };
  }

  /** A change that takes no time and obeys no rule, which stands for another tool's. Without bytes, it deletes. */
  set(given: string, content?: string | Uint8Array, by?: Invocation) {
    const key = this.#stored(given);
    const bytes = content === undefined ? undefined : new Uint8Array(Buffer.from(content));
    if (bytes || this.objects.has(key)) this.journal.push({ key, bytes, by });
    if (!bytes) return void this.objects.delete(key);
    const etag = createHash('md5').update(bytes).digest('hex');
    this.objects.set(key, { key, bytes, etag, size: bytes.length, modified: Date.now() });
    return etag;
  }

  keys(prefix = '') {
    return [...this.objects.keys()].filter((key) => key.startsWith(prefix)).sort();
  }

  readonly bucket: Bucket = {
    get: (key, range) =>
      this.#call({ kind: 'get', key }, () => {
        const object = this.objects.get(this.#stored(key));
        return object && { ...object, bytes: object.bytes.slice(range?.offset, range && range.offset + range.length) };
      }),

    put: (given, bytes, { ifMatch, ifAbsent } = {}) => {
      const key = this.#stored(given);
      const write = { key };
      const isRaced = [...this.#writing].some((other) => other.key === key);
      this.#writing.add(write);
      setTimeout(() => this.#writing.delete(write), 10);
      return this.#call({ kind: 'put', key }, (by) => {
        if (Buffer.byteLength(key) > 1024) throw new StorageError('400 KeyTooLong', { transient: false });
        this.#throttle([key]);
        if (!this.rules.throttles && isRaced && (ifAbsent || ifMatch)) throw transient('409 Conflict');
        const current = this.objects.get(key)?.etag;
        if ((ifAbsent && current) || (ifMatch !== undefined && ifMatch !== current)) return undefined;
        this.#writtenAt.set(key, Date.now());
        return this.set(key, bytes, by);
      });
    },

    delete: (keys) =>
      this.#call({ kind: 'delete', key: keys[0] ?? '' }, (by) => {
        if (keys.length > 1000) throw new StorageError('400 MalformedXML', { transient: false });
        this.#throttle(keys);
        for (const key of keys) this.set(key, undefined, by);
      }),

    list: (options) =>
      this.#call({ kind: 'list', key: options.prefix }, () => {
        const { shortPages } = this.rules;
        if (shortPages && Math.random() < 0.1) return { objects: [], folders: [], cursor: options.cursor ?? '' };
        const limit = Math.ceil((options.limit ?? 1000) * (shortPages ? 1 - Math.random() ** 0.5 : 1));
        const { keys, ...page } = pageOfKeys(this.objects.keys(), {
          ...options,
          prefix: this.#stored(options.prefix),
          limit,
        });
        const infoOf = ({ bytes: _, ...info }: StoredObject) => info;
        return { ...page, objects: keys.map((key) => infoOf(this.objects.get(key) as StoredObject)) };
      }),
  };

  /** KV as one data centre sees it: what it last read of a key, a miss too, stands for a minute. */
  cache(): KeyValueCache {
    const seen = new Map<string, { bytes?: Uint8Array; at: number }>();
    return {
      get: (key) =>
        this.#call({ kind: 'cacheGet', key }, () => {
          if (Date.now() - (seen.get(key)?.at ?? 0) > KV_STALE_MS)
            seen.set(key, { bytes: this.values.get(key)?.bytes, at: Date.now() });
          return seen.get(key)?.bytes?.slice();
        }),
      put: (key, bytes) =>
        this.#call({ kind: 'cachePut', key }, () => {
          if (Buffer.byteLength(key) > 512) throw new Error('KV PUT failed: 414');
          if (Date.now() - (this.values.get(key)?.storedAt ?? 0) < 1000) throw new Error('KV PUT failed: 429');
          this.values.set(key, { bytes: bytes.slice(), storedAt: Date.now() });
        }),
    };
  }

  #stored(key: string) {
    return this.rules.normalizes ? key.normalize() : key;
  }

  #throttle(keys: readonly string[]) {
    const isHot = (key: string) => Date.now() - (this.#writtenAt.get(key) ?? 0) < 1000;
    if (this.rules.throttles && keys.some(isHot)) throw transient('429 TooManyRequests');
  }

  #chanceFault({ kind }: Call): Fault | undefined {
    if (kind.startsWith('cache') ? this.rules.cacheDown : this.rules.bucketDown) return 'fail before';
    if (Math.random() >= this.rules.failures) return undefined;
    return Math.random() < 0.5 ? 'fail before' : 'fail after';
  }

  async #call<T>(call: Call, effect: (by?: Invocation) => T): Promise<T> {
    const invocation = invocations.getStore() ?? { calls: [] };
    const index = invocation.calls.push(call) - 1;
    if (index >= this.rules.callLimit) {
      this.overruns++;
      throw new StorageError('Too many subrequests', { transient: false });
    }
    const fault = (await invocation.intercept?.(call, index)) ?? this.#chanceFault(call);
    const travel = async (side: 'before' | 'after') => {
      // Coarse steps keep the number of turns of the clock small.
      await sleep(
        Math.random() < this.rules.stalls
          ? 500 + 100 * Math.floor(Math.random() * 15)
          : 5 * Math.ceil(Math.random() * 4),
      );
      if (fault === `die ${side}`) {
        invocation.isDead = true;
        invocation.died?.();
      }
      if (invocation.isDead) await new Promise(() => {});
      if (fault?.endsWith(side)) throw new StorageError('503 SlowDown', { transient: fault.startsWith('fail') });
    };
    await travel('before');
    try {
      return effect(invocation);
    } finally {
      await travel('after');
    }
  }
}
