import { type Bucket, type ByteRange, type ObjectInfo, StorageError, type StoredObject } from './bucket.js';
import { PAGE_SIZE } from './listing.js';

interface R2Head {
  key: string;
  etag: string;
  size: number;
  uploaded: Date;
}

/** The part of Cloudflare's `R2Bucket` that is used, so that these types need no Cloudflare package. */
export interface R2Binding {
  head(key: string): Promise<R2Head | null>;
  get(key: string, options: { range?: ByteRange }): Promise<(R2Head & { arrayBuffer(): Promise<ArrayBuffer> }) | null>;
  put(
    key: string,
    value: Uint8Array,
    options: { onlyIf?: { etagMatches?: string; etagDoesNotMatch?: string }; httpMetadata?: { contentType?: string } },
  ): Promise<R2Head | null>;
  delete(keys: string[]): Promise<void>;
  list(options: {
    prefix: string;
    delimiter?: string;
    startAfter?: string;
    cursor?: string;
    limit: number;
  }): Promise<{ objects: R2Head[]; delimitedPrefixes: string[]; truncated: boolean; cursor?: string }>;
}

// From https://developers.cloudflare.com/r2/api/error-codes/
const INVALID_OBJECT_NAME = 10020;
const INVALID_RANGE = 10039;
/** InternalError, IncompleteBody, ServiceUnavailable, ClientDisconnect and TooManyRequests. */
const TRANSIENT_CODES = new Set([10001, 10013, 10043, 10054, 10058]);

/** A Cloudflare R2 bucket, through a Worker's binding. */
export function r2Bucket(binding: R2Binding): Bucket {
  return {
    get: (key, range) => attempt(`read ${key}`, () => read(binding, key, range)),

    put: (key, bytes, { ifMatch, ifAbsent, contentType } = {}) =>
      attempt(`write ${key}`, async () => {
        const conditional = ifAbsent || ifMatch !== undefined;
        const onlyIf = conditional ? { etagMatches: ifMatch, etagDoesNotMatch: ifAbsent ? '*' : undefined } : undefined;
        return (await binding.put(key, bytes, { onlyIf, httpMetadata: { contentType } }))?.etag;
      }),

    delete: (keys) =>
      attempt('delete objects', async () => {
        if (keys.length > 0) await binding.delete([...keys]);
      }),

    list: ({ prefix, shallow, after, cursor, limit = PAGE_SIZE }) =>
      attempt(`list ${prefix}`, async () => {
        const page = await binding.list({
          prefix,
          delimiter: shallow ? '/' : undefined,
          limit: Math.min(limit, PAGE_SIZE),
          ...(cursor ? { cursor } : { startAfter: after || undefined }),
        });
        return {
          objects: page.objects.map(infoOf),
          folders: page.delimitedPrefixes,
          ...(page.truncated && { cursor: page.cursor }),
        };
      }),
  };
}

async function read(binding: R2Binding, key: string, range?: ByteRange): Promise<StoredObject | undefined> {
  try {
    const object = await binding.get(key, { range });
    return object ? { ...infoOf(object), bytes: new Uint8Array(await object.arrayBuffer()) } : undefined;
  } catch (error) {
    const code = codeOf(error);
    if (code === INVALID_OBJECT_NAME) return undefined;
    if (!range || (code && code !== INVALID_RANGE)) throw error;
    // R2 refuses a range that starts past the end, where `Bucket` cuts it short. Miniflare may give no code for it.
    const head = await binding.head(key);
    if (head && head.size > range.offset) throw code ? new Error('the object changed while it was read') : error;
    return head ? { ...infoOf(head), bytes: new Uint8Array() } : undefined;
  }
}

function infoOf({ key, etag, size, uploaded }: R2Head): ObjectInfo {
  return { key, etag, size, modified: uploaded.getTime() };
}

async function attempt<T>(action: string, call: () => Promise<T>): Promise<T> {
  try {
    return await call();
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    const code = codeOf(cause);
    // With no code the runtime spoke, not R2: a lost connection, unless the invocation has used up its calls.
    const transient = code ? TRANSIENT_CODES.has(code) : !/too many (api |sub)requests/i.test(reason);
    throw new StorageError(`R2 could not ${action}: ${reason}`, { transient, cause });
  }
}

/** A binding gives R2's code only at the end of the message. */
function codeOf(error: unknown): number {
  return Number(/\((\d+)\)$/.exec(String(error))?.[1] ?? 0);
}
