import { createHash, type Hash } from 'node:crypto';

/** Tells whether local content has changed, and guards no secret. SHA-256 would take twice as long. */
export function newChecksum(): Hash {
  return createHash('sha1');
}

export function checksumOf(content: Uint8Array | string): string {
  return newChecksum().update(content).digest('base64url');
}
