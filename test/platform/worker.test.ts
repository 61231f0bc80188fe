import { afterAll, expect, it, onTestFinished } from 'vitest';
import entry from '../../functions/worker.js';
import { bundleWorker } from '../../scripts/bundle.js';
import { startRuntime } from '../../scripts/local/runtime.js';
import { effort, IS_THOROUGH } from '../support/thorough.js';
import { startWorker } from '../support/worker.js';

const topic = (title: string) => `<topic id="t"><title>${title}</title></topic>`;
const worker = await startWorker({
  files: {
    'en/demo/topic/a "b" 100%.dita': topic('Odd'),
    'en/demo/topic/plain.dita': topic('Plain'),
    'en/demo/map/main.ditamap': '<map><title>Main</title><topicref href="plain.dita"/></map>',
    'en/demo/file/empty.txt': '',
  },
  env: { REVISION_CHECK_SECONDS: '0' },
});
afterAll(() => worker.stop());

const textAt = async (path: string) => (await worker.fetch(path)).text();

it('serves sources from R2', async () => {
  expect(await textAt('/v0/en/content/demo/topic/a%20%22b%22%20100%25')).toBe(topic('Odd'));
  const empty = await worker.fetch('/v0/en/file/demo/empty.txt');
  expect([empty.status, await empty.text()]).toEqual([200, '']);
});

it('keeps the length of a file that it streams', async () => {
  const bytes = Buffer.alloc(4_000_001, 7);
  await worker.fetch('/v0/en/image/demo/large.png', { method: 'PUT', body: bytes, headers: worker.admin });
  const response = await worker.fetch('/v0/en/image/demo/large.png');
  expect(response.headers.get('Content-Length')).toBe('4000001');
  expect(Buffer.from(await response.arrayBuffer()).equals(bytes)).toBe(true);
});

it("keeps a map's listing in KV", async () => {
  const cache = await worker.miniflare.getKVNamespace('CACHE');
  expect(await textAt('/v0/en/content/demo/main')).toContain('topic/plain');
  const listings = async () => (await cache.list({ prefix: 'v1/listing/' })).keys;
  await expect.poll(listings, { timeout: 60_000 }).toHaveLength(1);
});

it("picks up another tool's uploads on the cron trigger, in as many steps as it takes", async () => {
  const count = effort(10, 800);
  await worker.upload(
    Array.from({ length: count }, (_, at) => [`en/demo/topic/n${at}.dita`, Buffer.from(topic(`${at}`))]),
  );
  const uploaded = async () => (await textAt('/v0/en/content/demo')).match(/>topic\/n\d+</g)?.length ?? 0;
  expect(await uploaded()).toBe(0);
  await worker.runSchedule();
  expect(await uploaded()).toBe(count);
});

it('logs requests, but not their tokens', async () => {
  const id = (await worker.fetch('/v0/en/member', { headers: worker.admin })).headers.get('X-Request-Id');
  await expect.poll(() => worker.logs.join(), { timeout: 60_000 }).toContain(id);
  expect(worker.logs.join()).not.toContain(worker.adminToken);
});

it.runIf(IS_THOROUGH)('names a setting that is wrong', async () => {
  const broken = await startRuntime({ env: { BASE_PATH: 'no slash' } });
  onTestFinished(() => broken.stop());
  const response = await fetch(broken.url);
  expect([response.status, response.headers.get('Cache-Control')]).toEqual([500, 'no-store']);
  expect(await response.json()).toMatchObject({ code: 'misconfigured', detail: expect.stringContaining('BASE_PATH') });
  await expect(broken.runSchedule()).rejects.toThrow('exception');
});

it.each([
  ['BUCKET', {}],
  ['BUCKET', { BUCKET: 'a name, not a binding' }],
  ['CACHE', { BUCKET: { head() {} }, CACHE: 'a name, not a binding' }],
])('names the binding %s in %j', async (name, env) => {
  const response = await entry.fetch(new Request('http://localhost/'), env as never, undefined as never);
  expect((await response.json()).detail).toMatch(new RegExp(`^${name} must be bound`));
});

it('loads a module for all the requests that first need it at once', async () => {
  const statuses = await Promise.all(['/', '/?a', '/?b'].map(async (path) => (await worker.fetch(path)).status));
  expect(statuses).toEqual([200, 200, 200]);
});

it('has no AWS SDK in its bundle, and starts without the packages that few requests need', async () => {
  const modules = await bundleWorker('functions/worker.ts');
  const atStart = new Set(modules.slice(0, 1));
  for (const { contents } of atStart)
    for (const each of modules) if (contents.includes(`from "./${each.path}"`)) atStart.add(each);
  const holds = (some: Iterable<{ contents: string }>, path: string) =>
    [...some].some(({ contents }) => contents.includes(`node_modules/${path}`));
  expect(['@aws-sdk/', '@smithy/'].filter((path) => holds(modules, path))).toEqual([]);
  const large = ['@modelcontextprotocol/', '@orama/stemmers/dist/ru', 'micromark/', 'parse5/', 'yaml/', 'zod/'];
  expect(large.filter((path) => holds(modules, path) && !holds(atStart, path))).toEqual(large);
});
