import { type Context, type GroupId, servicePrefix } from '../catalog/index.js';
import { gunzip, gzip, jsonBytes, parseJson } from '../util/index.js';

const HEAP_BYTES_PER_JSON_BYTE = 1.5;
/** A head that is in use is written this often, so that its date tells it from one that is not. */
const RENEW_AFTER_MS = 86_400_000;

/** `named` heads are for conditions that a group's authors wrote; of `ad-hoc` ones, callers can make up any number. */
export type Retention = 'named' | 'ad-hoc';

/** The revision of a group that something was derived from. */
export interface SourceRevision {
  /** Equal for two revisions that give the same pages. */
  stamp: string;
  epoch: string;
  revision: number;
}

export interface StoredValue<Value> {
  /** Absent where the object is damaged or has an unknown format. */
  value?: Value;
  /** Absent where the value did not reach the bucket. */
  etag?: string;
  writtenAt: number;
}

export function revisionOf(head: Omit<SourceRevision, 'stamp'>, stamp: string): SourceRevision {
  return { stamp, epoch: head.epoch, revision: head.revision };
}

/** Whether another isolate has seen writes that this request has not. */
export function isAhead(stored: SourceRevision, own: SourceRevision): boolean {
  return stored.stamp !== own.stamp && stored.epoch === own.epoch && stored.revision > own.revision;
}

/** The stored names of the folders for indexes' heads, their parts, sync's manifests, and whole books. */
export type Area = 'ledgers' | 'parts' | 'journals' | 'books';

export function areaPrefix(group: GroupId, area: Area): string {
  return `${servicePrefix('derived', group)}${area}/`;
}

/** The format that is written, and how to read a value of an earlier one. */
export interface StoredFormat<Value> {
  version: number;
  upgrade?(earlier: unknown): Promise<Value>;
}

/** An object that is only changed by conditional writes, and the copy that this isolate keeps of it. */
export class MutableObject<Value> {
  readonly key: string;
  readonly #context: Context;
  readonly #format: StoredFormat<Value>;

  constructor(context: Context, key: string, format: StoredFormat<Value> = { version: 1 }) {
    this.#context = context;
    this.#format = format;
    this.key = key;
  }

  /** Costs no call, and may be out of date. */
  get remembered(): StoredValue<Value> | undefined {
    return this.#context.memory.documents.get(this.key) as StoredValue<Value> | undefined;
  }

  async read(): Promise<StoredValue<Value> | undefined> {
    const object = await this.#context.store.get(this.key);
    if (!object) return void this.#context.memory.documents.delete(this.key);
    const json = await gunzip(object.bytes).catch(() => undefined);
    const stored = json?.length ? parseJson<{ format: number; value: Value }>(json) : undefined;
    const { version, upgrade } = this.#format;
    const isEarlier = stored !== undefined && stored.format < version;
    const value = isEarlier ? await upgrade?.(stored.value) : stored?.format === version ? stored.value : undefined;
    const size = isEarlier ? JSON.stringify(value ?? null).length : (json?.length ?? 0);
    return this.#remember({ value, etag: object.etag, writtenAt: object.modified }, size);
  }

  /** As `read`, for a large object: it is not fetched again while it stays the same. */
  async revalidate(): Promise<StoredValue<Value> | undefined> {
    const held = this.remembered;
    const found = held?.etag && (await this.#context.store.get(this.key, { offset: 0, length: 1 }));
    return found && found.etag === held?.etag ? held : this.read();
  }

  /** Tells whether it was stored. If another request wrote first, only this isolate has the value. */
  async write(value: Value, before: StoredValue<Value> | undefined): Promise<boolean> {
    const json = jsonBytes({ format: this.#format.version, value });
    const condition = before?.etag ? { ifMatch: before.etag } : { ifAbsent: true };
    const etag = await this.#context.store.put(this.key, await gzip(json), condition);
    this.#remember({ value, etag, writtenAt: this.#context.now() }, json.length);
    return etag !== undefined;
  }

  markUsed(held: StoredValue<Value>): void {
    const { now, defer, store } = this.#context;
    if (now() - held.writtenAt < RENEW_AFTER_MS) return;
    held.writtenAt = now();
    defer(store.get(this.key).then((object) => object && store.put(this.key, object.bytes, { ifMatch: object.etag })));
  }

  #remember(held: StoredValue<Value>, jsonSize: number): StoredValue<Value> {
    this.#context.memory.documents.set(this.key, held, jsonSize * HEAP_BYTES_PER_JSON_BYTE);
    return held;
  }
}
