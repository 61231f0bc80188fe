import { StorageError } from './bucket.js';

/** Codes that ask for another try, though they come with status 400 or with none, as in a batch delete. */
const TRANSIENT_CODES = new Set([
  'IncompleteBody',
  'InternalError',
  'OperationAborted',
  'RequestTimeout',
  // The SDK sets its clock by the answer, so the next request is signed in time.
  'RequestTimeTooSkewed',
  'ServiceUnavailable',
  'SlowDown',
]);
/** A conditional write that races another gets 409 from Amazon, 429 from R2 and 500 from Ceph. */
const TRANSIENT_STATUSES = new Set([408, 409, 429, 500, 502, 503, 504]);

const HINTS = new Map([
  [
    'AccessDenied',
    'It needs s3:ListBucket on the bucket, and s3:GetObject, PutObject and DeleteObject on its objects.',
  ],
  ['NoSuchBucket', 'Check the name of the bucket.'],
  ['PermanentRedirect', 'The bucket is in another region.'],
  ['NotImplemented', 'The server must support conditional writes.'],
]);

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof Error && codes.includes(error.name);
}

export function hasStatus(error: unknown, status: number): boolean {
  return statusOf(error) === status;
}

/** Turns what the SDK threw into a `StorageError`. */
export function s3Failure(action: string, cause: unknown): StorageError {
  if (cause instanceof StorageError) return cause;
  const { name, message } = cause instanceof Error ? cause : new Error(String(cause));
  const status = statusOf(cause);
  const reason = status ? `${name} (${status}). ${HINTS.get(name) ?? message}` : message || name;
  const misconfigured = name === 'CredentialsProviderError' || message === 'Region is missing';
  // With no refusal from the server, the connection failed or the answer was cut off.
  const transient =
    status && status >= 300 ? TRANSIENT_STATUSES.has(status) || TRANSIENT_CODES.has(name) : !misconfigured;
  return new StorageError(`S3 could not ${action}: ${reason}`, { transient, cause });
}

/** A batch delete answers 200, and lists the keys that it left. */
export function deleteFailure(failed: { Key?: string; Code?: string }[]): StorageError {
  const others = failed.length > 1 ? ` and ${failed.length - 1} more` : '';
  return new StorageError(`S3 could not delete ${failed[0]?.Key}${others}: ${failed[0]?.Code}`, {
    transient: failed.every(({ Code = '' }) => TRANSIENT_CODES.has(Code)),
  });
}

function statusOf(error: unknown): number | undefined {
  return (error as { $metadata?: { httpStatusCode?: number } } | undefined)?.$metadata?.httpStatusCode;
}
