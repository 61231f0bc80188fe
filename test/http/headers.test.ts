import { describe, expect, it } from 'vitest';
import { memoryBucket } from '../../src/index.js';
import { apiWith, map, topic } from '../support/api.js';

const G = '/v0/en/content/docs';
const files = {
  'main.ditamap': map('Main', '<topicref href="a.dita"/>'),
  'a.dita': topic('a', 'Alpha'),
  'wide.dita': Buffer.from(`\ufeff${topic('w', 'Wide')}`, 'utf16le'),
  'old.dita': Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${topic('o', 'Café')}`, 'latin1'),
  'digits.png': '0123456789',
  'empty.txt': '',
  'figure.svg': '<svg xmlns="http://www.w3.org/2000/svg"><script>alert(1)</script></svg>',
  'page.html': '<script>alert(1)</script>',
};

describe('headers', async () => {
  const api = await apiWith(files);
  const header = async (path: string, name: string, init?: object) => (await api.request(path, init)).headers.get(name);

  it.each([
    '/v0',
    G,
    `${G}/main.json`,
    `${G}/topic/a`,
    `${G}/main/a.html`,
    `${G}/main?deep`,
    '/v0/en/image/docs/digits.png',
  ])('%s can be revalidated, and asked for with HEAD', async (path) => {
    const response = await api.ok(path);
    const etag = response.headers.get('etag');
    expect(etag).toMatch(/^"[^"]+"$/);
    for (const tags of [etag, `"other", W/${etag}`]) {
      const unchanged = await api.request(path, { headers: { 'If-None-Match': tags } });
      expect([unchanged.status, unchanged.headers.get('etag'), await unchanged.text()]).toEqual([304, etag, '']);
      expect(unchanged.headers.get('cache-control')).toBe('public, max-age=60, stale-while-revalidate=600');
    }
    const head = await api.ok(path, { method: 'HEAD' });
    const { byteLength } = await response.arrayBuffer();
    expect([head.headers.get('etag'), head.headers.get('content-length'), await head.text()]).toEqual([
      etag,
      `${byteLength}`,
      '',
    ]);
    expect(response.headers.get('content-language')).toBe('en');
  });

  it('gives each kind of answer its lifetime', async () => {
    expect(await header(`${G}/topic/none`, 'cache-control')).toBe('public, max-age=10');
    expect(await header('/v0/en/member', 'cache-control')).toBe('no-store');
    expect(await header(G, 'cache-control', { token: true })).toBe('private, no-cache');
    const negotiated = await api.ok(G, { headers: { Accept: 'application/json, */*' } });
    expect(Object.fromEntries(negotiated.headers)).toMatchObject({
      vary: 'Accept',
      'cache-control': 'private, no-cache',
    });
    expect(await header(G, 'content-type')).toContain('application/xml');
  });

  it('lets browsers on other origins read and write', async () => {
    expect(await header(`${G}/topic/none`, 'access-control-allow-origin')).toBe('*');
    expect(await header(G, 'access-control-expose-headers')).toMatch(/ETag, Link/);
    expect(await header(G, 'access-control-allow-headers', { method: 'OPTIONS' })).toMatch(/Authorization.*If-Match/);
  });

  it.each([
    [`${G}/topic/a`, 'application/xml; charset=utf-8'],
    [`${G}/topic/wide`, 'application/xml; charset=utf-16le'],
    [`${G}/topic/old`, 'application/xml; charset=iso-8859-1'],
    [`${G}/topic/old?resolve`, 'application/xml; charset=utf-8'],
    ['/v0/en/file/docs/empty.txt', 'text/plain; charset=utf-8'],
    ['/v0/en/image/docs/digits.png', 'image/png'],
  ])('%s is %s', async (path, type) => expect(await header(path, 'content-type')).toBe(type));

  it.each([`${G}/topic/a`, '/v0/en/image/docs/figure.svg', '/v0/en/file/docs/page.html'])(
    '%s cannot run script',
    async (path) => {
      expect(await header(path, 'content-security-policy')).toMatch(/^default-src 'none';.* sandbox$/);
      expect(await header(path, 'x-content-type-options')).toBe('nosniff');
    },
  );

  it.each([
    ['bytes=2-4', 206, '234', 'bytes 2-4/10'],
    ['bytes=7-', 206, '789', 'bytes 7-9/10'],
    ['bytes=-2', 206, '89', 'bytes 8-9/10'],
    ['bytes=8-99', 206, '89', 'bytes 8-9/10'],
    ['bytes=0-1,4-5', 200, '0123456789', null],
    ['bytes=10-', 416, expect.stringContaining('10 bytes'), 'bytes */10'],
  ])('answers Range: %s', async (Range, ...expected) => {
    const response = await api.request('/v0/en/image/docs/digits.png', { headers: { Range } });
    expect([response.status, await response.text(), response.headers.get('content-range')]).toEqual(expected);
  });

  it('sends the whole file when If-Range is stale', async () => {
    expect(
      await api.status('/v0/en/image/docs/digits.png', { headers: { Range: 'bytes=0-1', 'If-Range': '"old"' } }),
    ).toBe(200);
  });
});

it('notices an image that another tool has replaced or deleted', async () => {
  const api = await apiWith({ 'a.png': 'old', 'b.png': 'old' });
  await api.ok(G);
  await api.bucket.put('en/docs/image/a.png', Buffer.from('new'));
  await api.bucket.delete(['en/docs/image/b.png']);
  expect([await api.text('/v0/en/image/docs/a.png'), await api.status('/v0/en/image/docs/b.png')]).toEqual([
    'new',
    404,
  ]);
});

it('gives each answer from memory headers of its own, and the same bytes', async () => {
  const api = await apiWith({ 'a.dita': topic('a', 'Ä') });
  const ask = (init?: RequestInit) => api.request(`${G}/topic/a.html`, init);
  const first = await ask();
  const changed = await ask({ headers: { 'X-Request-Id': 'mine' } });
  changed.headers.set('X-Added', 'by a middleware');
  const [hit, head] = [await ask(), await ask({ method: 'HEAD' })];
  const own = { 'server-timing': 'cache;desc=hit', 'x-request-id': expect.stringMatching(/^[\da-f-]{36}$/) };
  for (const { headers } of [hit, head])
    expect(Object.fromEntries(headers)).toEqual({ ...Object.fromEntries(first.headers), ...own });
  expect(changed.headers.get('x-request-id')).toBe('mine');
  const text = await first.text();
  expect([await changed.text(), await hit.text(), await head.text()]).toEqual([text, text, '']);
  const unchanged = await ask({ headers: { 'If-None-Match': first.headers.get('etag') } });
  expect([unchanged.status, unchanged.headers.get('server-timing')]).toEqual([304, 'cache;desc=hit']);
});

it('streams a file that is too large to hold', async () => {
  const video = Buffer.alloc(26_000_001, 'abcdefg');
  const api = await apiWith({ 'tour.mp4': video });
  expect(video.equals(Buffer.from(await (await api.ok('/v0/en/file/docs/tour.mp4')).arrayBuffer()))).toBe(true);
  expect(await api.text('/v0/en/file/docs/tour.mp4', { headers: { Range: 'bytes=-3' } })).toBe(
    video.subarray(-3).toString(),
  );
});

it('sends a caller to the bucket for what the platform cannot carry, or says that it cannot', async () => {
  const large = { 'big.png': 'x'.repeat(5000), 'a.dita': topic('a', 'A', '<p>text</p>'.repeat(500)) };
  const bucket = Object.assign(memoryBucket(), { signedUrl: async (key: string) => `https://bucket.test/${key}` });
  const api = await apiWith(large, { bucket, maxResponseBytes: 4000 });
  for (const path of ['/v0/en/image/docs/big.png', `${G}/topic/a?resolve`]) {
    const response = await api.request(path);
    expect([response.status, response.headers.get('cache-control')]).toEqual([307, 'no-store']);
    const stored = await bucket.get(response.headers.get('location').replace('https://bucket.test/', ''));
    expect(stored.size).toBeGreaterThan(4000);
  }
  expect(await (await apiWith(large, { maxResponseBytes: 4000 })).status('/v0/en/image/docs/big.png')).toBe(413);
});

it.each([
  ['en_US', 'en-US', 'en'],
  ['he', 'he', 'he'],
  ['日本語', 'en', 'en'],
  ['de&#10;X: y', 'en', 'en'],
])('makes a language tag of xml:lang="%s"', async (written, lang, header) => {
  const api = await apiWith({ 'a.dita': topic('a', 'A', '', `xml:lang="${written}"`) });
  for (const query of ['', '?resolve', '?deep']) {
    const response = await api.ok(`/v0/en/content/docs/topic/a.json${query}`);
    expect([(await response.json()).lang, response.headers.get('content-language')]).toEqual([lang, header]);
  }
});
