import { createHash } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import type { ObjectInfo } from './bucket.js';

type FileInfo = Omit<ObjectInfo, 'key'>;

/** The coarsest tick of a file system's clock (FAT's). Two edits within one tick can leave the same times. */
const CLOCK_TICK_MS = 2000;
const MAX_REMEMBERED = 100_000;

export function etagOfBytes(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex').slice(0, 32);
}

/** Describes files, with the hash of their bytes as etag. Like Git, it rereads only those that may have changed. */
export function fileDescriber(): (path: string) => Promise<FileInfo> {
  const remembered = new Map<string, { stamp: string; info: FileInfo }>();
  return async (path) => {
    const now = Date.now();
    const { ino, size, mtimeMs, ctimeMs } = await stat(path);
    const stamp = `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
    const known = remembered.get(path);
    if (known?.stamp === stamp) return known.info;

    const bytes = await readFile(path);
    const info = { etag: etagOfBytes(bytes), size: bytes.length, modified: Math.floor(mtimeMs) };
    if (remembered.size >= MAX_REMEMBERED) remembered.clear();
    if (now - ctimeMs > CLOCK_TICK_MS) remembered.set(path, { stamp, info });
    return info;
  };
}
