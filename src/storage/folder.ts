import { randomUUID } from 'node:crypto';
import type { Stats } from 'node:fs';
import { link, lstat, mkdir, readdir, readFile, rename, rm, rmdir, stat, writeFile } from 'node:fs/promises';
import { dirname, join, resolve, sep } from 'node:path';
import { type Bucket, type ListOptions, type PutOptions, StorageError } from './bucket.js';
import { etagOfBytes, fileDescriber } from './file-etags.js';
import { compareKeys, pageOfKeys } from './listing.js';

/** Starts the name of a file that is still being written, which is no object yet. */
const DRAFT = '.dita-edge-draft-';
const ABSENT_CODES = new Set(['ENOENT', 'ENOTDIR', 'ENAMETOOLONG']);
const TRANSIENT_CODES = new Set(['EAGAIN', 'EBUSY', 'EMFILE', 'ENFILE', 'ENOENT']);

/** The last write of this process to each folder. Writes take turns, so that a check and its write are one step. */
const lastWrites = new Map<string, Promise<unknown>>();

/**
 * A bucket in a folder that exists, with each key as a path. Edits by other programs show at once, and symbolic links
 * are never followed. `ifAbsent` holds between processes, and `ifMatch` within one.
 */
export function folderBucket(directory: string): Bucket {
  const root = resolve(directory);
  const describe = fileDescriber();

  async function attempt<T>(action: string, call: () => Promise<T>): Promise<T> {
    try {
      if (!(await unlessAbsent(stat(root)))?.isDirectory()) throw new Error('the folder does not exist');
      return await call();
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw new StorageError(`Could not ${action}: ${reason}`, {
        transient: TRANSIENT_CODES.has(codeOf(cause)),
        cause,
      });
    }
  }

  function inTurn<T>(write: () => Promise<T>): Promise<T> {
    const result = (lastWrites.get(root) ?? Promise.resolve()).then(write, write);
    lastWrites.set(root, result);
    return result;
  }

  return {
    get: (key, range) =>
      attempt(`read ${key}`, async () => {
        const stats = await entryAt(root, key);
        const whole = stats?.isFile() && (await unlessAbsent(readFile(join(root, key))));
        if (!stats || !whole) return undefined;
        const bytes = new Uint8Array(whole.subarray(range?.offset, range && range.offset + range.length));
        return { key, etag: etagOfBytes(whole), size: whole.length, modified: Math.floor(stats.mtimeMs), bytes };
      }),

    put: (key, bytes, options = {}) => attempt(`write ${key}`, () => inTurn(() => write(root, key, bytes, options))),

    delete: (keys) =>
      attempt('delete files', async () => {
        for (const key of keys) await inTurn(() => remove(root, key));
      }),

    list: (options) =>
      attempt(`list ${options.prefix}`, async () => {
        const { keys, ...page } = pageOfKeys(await candidates(root, options), options);
        const objects = [];
        for (const key of keys) {
          const info = await unlessAbsent(describe(join(root, key)));
          if (info) objects.push({ key, ...info });
        }
        return { ...page, objects };
      }),
  };
}

/** Whether a key is a path that leads straight down, and that no other key shares. */
function isPlainPath(key: string): boolean {
  const forbidden = sep === '/' ? /\0/ : /[\0\\:]|[. ]$/;
  return key.split('/').every((name) => !/^\.{0,2}$/.test(name) && !forbidden.test(name) && !name.startsWith(DRAFT));
}

/** What stands at a key, if only real folders lead there. */
async function entryAt(root: string, key: string): Promise<Stats | undefined> {
  if (!isPlainPath(key)) return undefined;
  let path = root;
  let stats: Stats | undefined;
  for (const name of key.split('/')) {
    if (stats && !stats.isDirectory()) return undefined;
    path = join(path, name);
    stats = await unlessAbsent(lstat(path));
    if (!stats) return undefined;
  }
  return stats;
}

async function write(root: string, key: string, bytes: Uint8Array, options: PutOptions): Promise<string | undefined> {
  if (!isPlainPath(key)) throw new Error('the key is not a path inside the folder');
  const path = join(root, key);
  const exists = (await entryAt(root, key))?.isFile();
  if (options.ifAbsent && exists) return undefined;
  if (options.ifMatch !== undefined && (!exists || etagOfBytes(await readFile(path)) !== options.ifMatch)) {
    return undefined;
  }
  await makeFolders(root, key);
  const draft = join(dirname(path), DRAFT + randomUUID());
  try {
    await writeFile(draft, bytes, { flush: true });
    // Unlike `rename`, `link` fails if another process has made the file in the meantime.
    await (options.ifAbsent ? link : rename)(draft, path);
    return etagOfBytes(bytes);
  } catch (error) {
    if (codeOf(error) === 'EEXIST' && (await entryAt(root, key))?.isFile()) return undefined;
    throw error;
  } finally {
    await rm(draft, { force: true });
  }
}

async function makeFolders(root: string, key: string): Promise<void> {
  let path = root;
  for (const name of key.split('/').slice(0, -1)) {
    path = join(path, name);
    const stats = await unlessAbsent(lstat(path));
    if (!stats) await mkdir(path, { recursive: true });
    else if (!stats.isDirectory()) throw new Error(`${name} is not a folder`);
  }
}

async function remove(root: string, key: string): Promise<void> {
  if (!(await entryAt(root, key))?.isFile()) return;
  await rm(join(root, key), { force: true });
  try {
    for (let folder = dirname(join(root, key)); folder !== root; folder = dirname(folder)) await rmdir(folder);
  } catch {
    // This folder still holds something.
  }
}

/** The keys from which a listing is cut. A shallow one needs just one key from each folder, to know that it has any. */
async function candidates(root: string, { prefix, shallow, after = '' }: ListOptions): Promise<string[]> {
  const start = prefix.slice(0, prefix.lastIndexOf('/') + 1);
  if (start && !(await entryAt(root, start.slice(0, -1)))?.isDirectory()) return [];
  const keys: string[] = [];

  async function visit(folder: string): Promise<void> {
    const before = keys.length;
    for (const entry of (await unlessAbsent(readdir(join(root, folder), { withFileTypes: true }))) ?? []) {
      const key = folder + entry.name;
      if (!key.startsWith(prefix) || entry.name.startsWith(DRAFT)) continue;
      if (entry.isDirectory()) await visit(`${key}/`);
      else if (entry.isFile() && compareKeys(key, after) > 0) keys.push(key);
      if (shallow && folder !== start && keys.length > before) return;
    }
  }

  await visit(start);
  return keys;
}

async function unlessAbsent<T>(pending: Promise<T>): Promise<T | undefined> {
  try {
    return await pending;
  } catch (error) {
    if (ABSENT_CODES.has(codeOf(error))) return undefined;
    throw error;
  }
}

function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException | undefined)?.code ?? '';
}
