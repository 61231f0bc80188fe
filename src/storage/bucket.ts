export interface ObjectInfo {
  key: string;
  /** Changes whenever the bytes do, and is the same from `get`, `put` and `list`. It has no quotes. */
  etag: string;
  /** Of the whole object, in bytes. */
  size: number;
  /** Milliseconds since the epoch. */
  modified: number;
}

export interface StoredObject extends ObjectInfo {
  bytes: Uint8Array;
}

export interface ByteRange {
  offset: number;
  /** At least 1. A range that runs past the end is cut short. */
  length: number;
}

export interface PutOptions {
  /** Store only if the object exists with this etag. */
  ifMatch?: string;
  /** Store only if there is no such object. */
  ifAbsent?: boolean;
  contentType?: string;
}

export interface ListOptions {
  prefix: string;
  /** Gather the keys below each further `/` into `folders`. */
  shallow?: boolean;
  /** Start after this key. */
  after?: string;
  /** From the page before, with the other options unchanged. */
  cursor?: string;
  /** At most 1,000, the default. */
  limit?: number;
}

export interface ListPage {
  /** In the order of their keys' UTF-8 bytes. */
  objects: ObjectInfo[];
  /** Whole prefixes, each with its closing `/`. */
  folders: string[];
  /** Present while more may follow. A page can be short, or even empty, before the end. */
  cursor?: string;
}

/**
 * A strongly consistent object store with conditional writes. Each method makes one attempt, and rejects with a
 * `StorageError` when the store fails: the caller does the retrying.
 */
export interface Bucket {
  /** Gives nothing only when the object is known not to exist. */
  get(key: string, range?: ByteRange): Promise<StoredObject | undefined>;
  /** Gives the new etag, or nothing when the condition does not hold. */
  put(key: string, bytes: Uint8Array, options?: PutOptions): Promise<string | undefined>;
  /** Takes up to 1,000 keys. A missing object is no fault. */
  delete(keys: readonly string[]): Promise<void>;
  list(options: ListOptions): Promise<ListPage>;
  /** A short-lived URL from which a client can fetch an object that is too large for the platform to send. */
  signedUrl?(key: string, contentType: string): Promise<string>;
}

/** A cache that may be stale, empty or down. A key is only ever given one value. */
export interface KeyValueCache {
  get(key: string): Promise<Uint8Array | undefined>;
  /** The value may be dropped after `seconds`. */
  put(key: string, bytes: Uint8Array, seconds: number): Promise<void>;
}

/** The store failed. A write that fails this way may still have taken effect. */
export class StorageError extends Error {
  override readonly name = 'StorageError';
  /** Whether trying again may help: throttling, a raced condition, a server fault or a lost connection. */
  readonly transient: boolean;

  constructor(message: string, options: { transient: boolean; cause?: unknown }) {
    super(message, { cause: options.cause });
    this.transient = options.transient;
  }
}
