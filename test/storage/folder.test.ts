import { mkdir, mkdtemp, readdir, readFile, rm, symlink, utimes, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, describe, expect, it, vi } from 'vitest';
import { folderBucket } from '../../src/storage/folder.js';
import { bucketSuite, bytesOf } from './suite.js';

const scratch = await mkdtemp(join(tmpdir(), 'dita-edge-folder-'));
afterAll(() => rm(scratch, { recursive: true }));
afterEach(() => vi.useRealTimers());

async function open() {
  const parent = await mkdtemp(join(scratch, 'case-'));
  const root = join(parent, 'bucket');
  await mkdir(root);
  return { parent, root, bucket: folderBucket(root) };
}

bucketSuite(async () => (await open()).bucket);

describe('a folder', () => {
  it('notices an edit that keeps the size and the time of a file', async () => {
    const { root, bucket } = await open();
    const etags = new Set();
    for (const text of ['one', 'two', 'six']) {
      await writeFile(join(root, 'a'), text);
      await utimes(join(root, 'a'), 1000, 1000);
      etags.add((await bucket.list({ prefix: '' })).objects[0]?.etag);
    }
    expect(etags.size).toBe(3);
  });

  it('notices an edit to a file whose etag it had remembered', async () => {
    const { root, bucket } = await open();
    await writeFile(join(root, 'a'), 'old');
    vi.useFakeTimers({ now: Date.now() + 60_000, toFake: ['Date'] });
    await bucket.list({ prefix: '' });
    await writeFile(join(root, 'a'), 'newer');
    expect((await bucket.list({ prefix: '' })).objects[0]?.etag).toBe((await bucket.get('a'))?.etag);
  });

  it('never shows half of a write, nor its temporary file', async () => {
    const { root, bucket } = await open();
    const version = (fill: number) => new Uint8Array(1 << 20).fill(fill);
    const etags = [await bucket.put('a', version(0))];
    const writes = Promise.all([1, 2, 3, 4, 5].map((fill) => bucket.put('a', version(fill))));
    const seen = [];
    for (let round = 0; round < 20; round++) seen.push(...(await bucket.list({ prefix: '' })).objects);
    etags.push(...(await writes));
    expect(seen.filter(({ key, etag }) => key !== 'a' || !etags.includes(etag))).toEqual([]);
    expect(await readdir(root)).toEqual(['a']);
  });

  it('orders conditional writes from two buckets on one folder', async () => {
    const { root, bucket } = await open();
    const ifMatch = await bucket.put('a', bytesOf('-'));
    const etags = await Promise.all(['x', 'y'].map((text) => folderBucket(root).put('a', bytesOf(text), { ifMatch })));
    expect(etags.filter(Boolean)).toHaveLength(1);
  });

  it.each(['../outside', 'a/../../outside', './a', 'a//b', '', 'a\0', 'up/outside'])(
    'keeps the key %j from leaving the folder',
    async (key) => {
      const { parent, root, bucket } = await open();
      await writeFile(join(parent, 'outside'), 'kept');
      await symlink(parent, join(root, 'up'));
      expect(await bucket.get(key)).toBeUndefined();
      await expect(bucket.put(key, bytesOf('x'))).rejects.toMatchObject({ name: 'StorageError', transient: false });
      await bucket.delete([key]);
      expect(await bucket.list({ prefix: key })).toEqual({ objects: [], folders: [] });
      expect(await readFile(join(parent, 'outside'), 'utf8')).toBe('kept');
    },
  );

  it('replaces a link to a file, not the file', async () => {
    const { parent, root, bucket } = await open();
    await writeFile(join(parent, 'outside'), 'kept');
    await symlink(join(parent, 'outside'), join(root, 'link'));
    expect(await bucket.get('link')).toBeUndefined();
    await bucket.put('link', bytesOf('new'));
    expect(await readFile(join(parent, 'outside'), 'utf8')).toBe('kept');
  });

  it('lists no folder that holds no file', async () => {
    const { root, bucket } = await open();
    await mkdir(join(root, 'a/b'), { recursive: true });
    expect((await bucket.list({ prefix: '', shallow: true })).folders).toEqual([]);
  });

  it('fails, and does not seem empty, when it is missing', async () => {
    const bucket = folderBucket(join(scratch, 'missing'));
    await expect(bucket.get('a')).rejects.toThrow('the folder does not exist');
    await expect(bucket.list({ prefix: '' })).rejects.toThrow('the folder does not exist');
  });
});
