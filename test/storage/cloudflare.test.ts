import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { Miniflare } from 'miniflare';
import { afterAll, describe, expect, it } from 'vitest';
import type { Bucket, KeyValueCache } from '../../src/storage/bucket.js';
import { kvCache } from '../../src/storage/kv.js';
import { r2Bucket } from '../../src/storage/r2.js';
import { bucketSuite, bytesOf } from './suite.js';

const entry = fileURLToPath(new URL('adapters-worker.ts', import.meta.url));
const { outputFiles } = await build({ entryPoints: [entry], bundle: true, format: 'esm', write: false });
const miniflare = new Miniflare({
  cf: false,
  modules: true,
  script: outputFiles[0].text,
  compatibilityDate: '2026-04-01',
  r2Buckets: ['BUCKET'],
  kvNamespaces: ['CACHE'],
});
const url = await miniflare.ready;
afterAll(() => miniflare.dispose());

function inWorkerd<T>(adapter: 'r2' | 'kv', methods: string[]) {
  const call = async (method: string, args: unknown[]) => {
    const body = JSON.stringify({ adapter, method, args }, (_, value) =>
      value instanceof Uint8Array ? { $bytes: [...value] } : value,
    );
    const answer = await (await fetch(url, { method: 'POST', body })).text();
    const { result, error } = JSON.parse(answer, (_, value) => (value?.$bytes ? Uint8Array.from(value.$bytes) : value));
    if (error) throw Object.assign(new Error(), error);
    return result;
  };
  return Object.fromEntries(methods.map((method) => [method, (...args: unknown[]) => call(method, args)])) as T;
}

/** A binding whose every call fails, as only the real service does. */
function failing(message: string) {
  const fail = () => Promise.reject(new Error(message));
  return { head: fail, get: fail, put: fail, delete: fail, list: fail };
}

describe('R2', () => {
  const bucket = inWorkerd<Bucket>('r2', ['get', 'put', 'delete', 'list']);
  bucketSuite(() => bucket);

  it('reports a key that is too long as a permanent error', async () => {
    await expect(bucket.put('x'.repeat(1025), bytesOf('x'))).rejects.toMatchObject({ transient: false });
  });

  it.each([
    ['We encountered an internal error. (10001)', true],
    ['Service unavailable. (10043)', true],
    ['Reduce your concurrent request rate for the same object. (10058)', true],
    ['Network connection lost.', true],
    ['Unspecified error (0)', true],
    ['The specified bucket does not exist. (10006)', false],
    ['Access denied. (10003)', false],
    ['Too many API requests by single worker invocation.', false],
  ])('reports "%s" as a failure, with transient %s', async (message, transient) => {
    const broken = r2Bucket(failing(message));
    const error = { name: 'StorageError', transient, message: expect.stringContaining(message) };
    await expect(broken.get('a')).rejects.toMatchObject(error);
    await expect(broken.put('a', bytesOf('x'), { ifAbsent: true })).rejects.toMatchObject(error);
    await expect(broken.delete(['a'])).rejects.toMatchObject(error);
    await expect(broken.list({ prefix: '' })).rejects.toMatchObject(error);
  });
});

describe('KV', () => {
  const cache = inWorkerd<KeyValueCache>('kv', ['get', 'put']);

  it('gives back bytes, and tells an empty value from none', async () => {
    await cache.put('bytes', Uint8Array.of(0, 255, 128), 3600);
    await cache.put('empty', new Uint8Array(), 3600);
    expect(await cache.get('bytes')).toEqual(Uint8Array.of(0, 255, 128));
    expect(await cache.get('empty')).toEqual(new Uint8Array());
    expect(await cache.get('none')).toBeUndefined();
  });

  it.each([1, 90.5, 1e12])('takes a lifetime of %d seconds, which KV itself would not', async (seconds) => {
    await cache.put(`life ${seconds}`, bytesOf('x'), seconds);
    expect(await cache.get(`life ${seconds}`)).toEqual(bytesOf('x'));
  });

  it('keeps apart keys that are too long for KV', async () => {
    const long = 'é'.repeat(300);
    await cache.put(`${long}a`, bytesOf('a'), 60);
    expect(await cache.get(`${long}a`)).toEqual(bytesOf('a'));
    expect(await cache.get(`${long}b`)).toBeUndefined();
  });

  it.each([
    ['KV PUT failed: 429 Too Many Requests', true],
    ['KV PUT failed: 500 Internal Server Error', true],
    ['KV PUT failed: 413 Value length exceeds limit', false],
    ['KV put() limit exceeded for the day.', false],
  ])('reports "%s" with transient %s', async (message, transient) => {
    const written = kvCache(failing(message)).put('a', bytesOf('x'), 60);
    await expect(written).rejects.toMatchObject({ name: 'StorageError', transient });
  });
});
