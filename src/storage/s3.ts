import { createHash } from 'node:crypto';
import {
  DeleteObjectCommand,
  DeleteObjectsCommand,
  GetObjectCommand,
  HeadObjectCommand,
  ListObjectsV2Command,
  PutObjectCommand,
  S3Client,
  type S3ClientConfig,
} from '@aws-sdk/client-s3';
import { getSignedUrl } from '@aws-sdk/s3-request-presigner';
import type { Bucket, ByteRange, ListOptions, ListPage, ObjectInfo, PutOptions, StoredObject } from './bucket.js';
import { PAGE_SIZE } from './listing.js';
import { deleteFailure, hasCode, hasStatus, s3Failure } from './s3-errors.js';

export interface S3BucketOptions {
  bucket: string;
  /** Your own client, in place of the three settings below. Give it `maxAttempts: 1`: the app does the retrying. */
  client?: S3Client;
  /** The URL of an S3-compatible server. It is addressed in path style. */
  endpoint?: string;
  /** By default, this and the credentials come from where the AWS SDK looks for them. */
  region?: string;
  credentials?: S3ClientConfig['credentials'];
  /** For each call, its body included. The default is 10,000. */
  timeoutMs?: number;
}

/** What one call to the store needs. */
interface Call {
  client: S3Client;
  bucket: string;
  abortSignal: AbortSignal;
}

const SIGNED_URL_SECONDS = 300;

/** An Amazon S3 bucket, or one on any compatible server that has conditional writes. */
export function s3Bucket(options: S3BucketOptions): Bucket {
  const { bucket, client = createClient(options), timeoutMs = 10_000 } = options;

  async function attempt<T>(action: string, run: (call: Call) => Promise<T>): Promise<T> {
    const abortSignal = AbortSignal.timeout(timeoutMs);
    try {
      return await run({ client, bucket, abortSignal });
    } catch (error) {
      const cause = abortSignal.aborted ? new Error(`no answer within ${timeoutMs} ms`, { cause: error }) : error;
      throw s3Failure(action, cause);
    }
  }

  return {
    get: (key, range) => attempt(`read ${key}`, (call) => read(call, key, range)),
    put: (key, bytes, conditions = {}) => attempt(`write ${key}`, (call) => write(call, key, bytes, conditions)),
    delete: (keys) => attempt('delete objects', (call) => remove(call, keys)),
    list: (listing) => attempt(`list ${listing.prefix}`, (call) => list(call, listing)),
    signedUrl: (key, contentType) =>
      attempt(`sign a URL for ${key}`, () => {
        const command = new GetObjectCommand({ Bucket: bucket, Key: key, ResponseContentType: contentType });
        return getSignedUrl(client, command, { expiresIn: SIGNED_URL_SECONDS });
      }),
  };
}

function createClient({ endpoint, region, credentials }: S3BucketOptions): S3Client {
  return new S3Client({
    endpoint,
    region,
    credentials,
    forcePathStyle: endpoint !== undefined,
    maxAttempts: 1,
    // R2 and older servers refuse the checksums that the SDK would add unasked.
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
  });
}

async function read(call: Call, key: string, range?: ByteRange): Promise<StoredObject | undefined> {
  const { client, bucket, abortSignal } = call;
  const Range = range && `bytes=${range.offset}-${range.offset + range.length - 1}`;
  try {
    const object = await client.send(new GetObjectCommand({ Bucket: bucket, Key: key, Range }), { abortSignal });
    const body = (await object.Body?.transformToByteArray()) ?? new Uint8Array();
    const total = object.ContentRange?.split('/')[1];
    // A server may ignore `Range` and send it all (RFC 9110, 14.2).
    const bytes = range && !total ? body.slice(range.offset, range.offset + range.length) : body;
    return { ...infoOf(key, object, total ? Number(total) : body.length), bytes };
  } catch (error) {
    // Not any 404, which may be about the bucket, and not a 403, which hides whether the object exists.
    if (hasCode(error, 'NoSuchKey', 'KeyTooLongError', 'InvalidObjectName')) return undefined;
    if (range && hasStatus(error, 416)) return readPastEnd(call, key, range);
    throw error;
  }
}

/** S3 refuses a range that starts past the end, as any does on an empty object, where `Bucket` cuts it short. */
async function readPastEnd(call: Call, key: string, range: ByteRange): Promise<StoredObject | undefined> {
  const { client, bucket, abortSignal } = call;
  try {
    const head = await client.send(new HeadObjectCommand({ Bucket: bucket, Key: key }), { abortSignal });
    const size = head.ContentLength ?? 0;
    if (size > range.offset) throw new Error('the object changed while it was read');
    return { ...infoOf(key, head, size), bytes: new Uint8Array() };
  } catch (error) {
    if (hasStatus(error, 404)) return undefined;
    throw error;
  }
}

async function write(call: Call, key: string, bytes: Uint8Array, options: PutOptions): Promise<string | undefined> {
  const { client, bucket, abortSignal } = call;
  const command = new PutObjectCommand({
    Bucket: bucket,
    Key: key,
    Body: bytes,
    ContentType: options.contentType,
    // Without quotes: Amazon takes it either way, and Ceph only so.
    IfMatch: options.ifMatch,
    IfNoneMatch: options.ifAbsent ? '*' : undefined,
  });
  try {
    return etagOf(await client.send(command, { abortSignal }));
  } catch (error) {
    if (hasStatus(error, 412) || (options.ifMatch !== undefined && hasCode(error, 'NoSuchKey'))) return undefined;
    throw error;
  }
}

async function remove({ client, bucket, abortSignal }: Call, keys: readonly string[]): Promise<void> {
  // A batch is an XML document, which cannot carry control characters, and whose parser may trim a key.
  const fitsXml = (key: string) => !/\p{Cc}|^\s|\s$/u.test(key);
  for (const key of keys.filter((key) => !fitsXml(key))) {
    await client.send(new DeleteObjectCommand({ Bucket: bucket, Key: key }), { abortSignal });
  }
  const Objects = keys.filter(fitsXml).map((key) => ({ Key: key }));
  if (Objects.length === 0) return;
  const command = withContentMd5(new DeleteObjectsCommand({ Bucket: bucket, Delete: { Objects, Quiet: true } }));
  const { Errors = [] } = await client.send(command, { abortSignal });
  const failed = Errors.filter(({ Code }) => Code !== 'NoSuchKey');
  if (failed.length > 0) throw deleteFailure(failed);
}

/** The SDK sends a CRC in place of `Content-MD5`, which many compatible servers still demand of a batch delete. */
function withContentMd5(command: DeleteObjectsCommand): DeleteObjectsCommand {
  command.middlewareStack.add(
    (next) => (args) => {
      const request = args.request as { headers: Record<string, string>; body: string };
      request.headers['content-md5'] = createHash('md5').update(request.body).digest('base64');
      return next(args);
    },
    { step: 'build' },
  );
  return command;
}

async function list({ client, bucket, abortSignal }: Call, options: ListOptions): Promise<ListPage> {
  const command = new ListObjectsV2Command({
    Bucket: bucket,
    Prefix: options.prefix,
    Delimiter: options.shallow ? '/' : undefined,
    MaxKeys: Math.min(options.limit ?? PAGE_SIZE, PAGE_SIZE),
    // Else one key with a control character makes the whole page unreadable as XML.
    EncodingType: 'url',
    ...(options.cursor ? { ContinuationToken: options.cursor } : { StartAfter: options.after || undefined }),
  });
  const page = await client.send(command, { abortSignal });
  if (page.IsTruncated === undefined) throw new Error('the answer was not a listing');
  if (page.IsTruncated && !page.NextContinuationToken) throw new Error('the listing was cut short with no way on');
  // Amazon writes a space as `+`. Some servers encode nothing, and then do not say that they did.
  const decode = (key = '') => (page.EncodingType === 'url' ? decodeURIComponent(key.replaceAll('+', ' ')) : key);
  return {
    objects: (page.Contents ?? []).map((object) => infoOf(decode(object.Key), object, object.Size ?? 0)),
    folders: (page.CommonPrefixes ?? []).map(({ Prefix }) => decode(Prefix)),
    ...(page.IsTruncated && { cursor: page.NextContinuationToken }),
  };
}

function infoOf(key: string, object: { ETag?: string; LastModified?: Date }, size: number): ObjectInfo {
  return { key, etag: etagOf(object), size, modified: object.LastModified?.getTime() ?? 0 };
}

function etagOf({ ETag }: { ETag?: string }): string {
  if (!ETag) throw new Error('the answer had no ETag');
  // A proxy that compresses the answer marks its ETag as weak.
  return ETag.replace(/^W\/|"/g, '');
}
