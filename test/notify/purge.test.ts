import { beforeEach, expect, it, vi } from 'vitest';
import { refreshGroups } from '../../src/index.js';
import { edit, G, goLive, MANUAL, RELEASES, release } from '../releases/helpers.js';
import { ADMIN_TOKEN, apiWith, ORIGIN, startApi, topic, upload } from '../support/api.js';
import { skipWaits, startReceiver } from './helpers.js';

const USUAL = 'public, max-age=60, stale-while-revalidate=600';
const PAGE = `${G}/main/a.html`;
const [WHOLE, FILES] = [['group:docs', 'lists'], ['files:en:docs']];
const edition = (text: string) => ({ 'a.dita': topic('a', text) });

let pass: (milliseconds: number) => void;
beforeEach(() => {
  pass = skipWaits();
});

async function deploy(options = {}) {
  const purges: string[][] = [];
  const cdn = { purge: vi.fn(async (tags: string[]) => void purges.push(tags)) };
  const api = await apiWith(MANUAL, { cdn, logLevel: 'silent', ...options });
  await api.ok(PAGE);
  expect(purges.splice(0)).toEqual([WHOLE]);
  const schedule = () => refreshGroups({ bucket: api.bucket, cdn, logLevel: 'silent' });
  return { api, cdn, schedule, purged: () => purges.splice(0) };
}

const headersAt = async (api, path, init?) => Object.fromEntries((await api.request(path, init)).headers);

it('tags public answers, and gives a long lifetime only where something purges', async () => {
  const lifetime = async (options) => {
    const api = await apiWith(MANUAL);
    await api.ok(PAGE);
    return headersAt(startApi({ bucket: api.bucket, ...options }), PAGE);
  };
  const purge = async () => {};
  const webhook = (await startReceiver()).options;
  expect(await lifetime({})).toMatchObject({ 'cache-control': USUAL, 'cache-tag': 'group:docs,files:en:docs' });
  for (const options of [{ cdnMaxAge: 900 }, webhook, { cdn: { purge }, cdnMaxAge: 0 }])
    expect((await lifetime(options))['cache-control']).toBe(USUAL);
  expect((await lifetime({ ...webhook, cdnMaxAge: 900 }))['cache-control']).toBe(`${USUAL}, s-maxage=900`);
  expect((await lifetime({ cdn: { purge } }))['cache-control']).toBe(`${USUAL}, s-maxage=86400`);
  expect(await lifetime({ cdn: { purge, lifetimeHeader: 'CDN-Cache-Control' } })).toMatchObject({
    'cache-control': USUAL,
    'cdn-cache-control': 'public, max-age=86400, stale-while-revalidate=600',
  });
});

it('gives no tags or long lifetime to answers that are not shared, and only tags to errors', async () => {
  const { api } = await deploy();
  for (const init of [{ token: true }, { headers: { Accept: 'application/json' } }]) {
    const headers = await headersAt(api, `${G}/main/a`, init);
    expect([headers['cache-control'], headers['cache-tag']]).toEqual(['private, no-cache', undefined]);
  }
  expect(await headersAt(api, `${G}/topic/none`)).toMatchObject({
    'cache-control': 'public, max-age=10',
    'cache-tag': 'group:docs,files:en:docs,lists',
  });
  expect((await headersAt(api, '/v0/en/content'))['cache-tag']).toBe('lists');
  await release(api, '1.0');
  expect((await headersAt(api, `${G}@1.0/main/a`))['cache-tag']).not.toMatch(/files:en:docs\b/);
});

it('purges the tags that a group of any name carries', async () => {
  const { api, purged } = await deploy();
  const path = `/v0/pt-BR/content/${encodeURIComponent('Größe, 1|2')}/topic/a`;
  await api.write('PUT', path, topic('a', 'One'));
  await api.write('PUT', path, topic('a', 'Two'));
  const [[group], [files]] = purged();
  expect((await headersAt(api, path))['cache-tag']).toBe(`${group},${files}`);
  expect(files).toMatch(/^files:pt-br:\w+$/);
});

it('purges for each change to what the public sees, and for no other', async () => {
  const { api, purged, schedule } = await deploy();
  const after = async (change: Promise<unknown>) => change.then(purged);
  expect(await after(edit(api, edition('Two')))).toEqual([FILES]);
  await upload(api.bucket, edition('Uploaded'));
  expect(await after(schedule())).toEqual([FILES]);
  expect(await after(release(api, '1.0'))).toEqual([['group:docs']]);
  expect(await after(goLive(api, '1.0'))).toEqual([WHOLE]);
  expect(await after(edit(api, edition('Draft')))).toEqual([]);
  expect(await after(schedule())).toEqual([]);
  expect(await after(goLive(api, null))).toEqual([WHOLE]);
  expect(await after(api.write('DELETE', `${RELEASES}/1.0`))).toEqual([['group:docs']]);
  expect(await after(api.write('PUT', G, { visibility: 'private' }))).toEqual([WHOLE]);
  expect(await after(edit(api, edition('Secret')))).toEqual([]);
  expect(await after(api.write('DELETE', `${G}?force`))).toEqual([WHOLE]);
  pass(3_600_000);
  await schedule();
  expect(await after(schedule())).toEqual([]);
});

it("purges again for a new language, once the other languages' isolates know of it", async () => {
  const { api, purged, schedule } = await deploy();
  await api.write('PUT', '/v0/de/content/docs/topic/a', topic('a', 'Eins'));
  // These runs find nothing due, and must not leave the group to rest.
  for (let run = 0; run < 3; run++) await schedule();
  expect(purged()).toEqual([WHOLE]);
  pass(31_000);
  await schedule();
  await schedule();
  expect(purged()).toEqual([['group:docs']]);
});

it('purges for settings whose writer was killed before it logged them', async () => {
  const { api, purged, schedule } = await deploy();
  await api.bucket.put('_dita-edge/settings/docs/en.json', Buffer.from('{"format":1,"visibility":"private"}'));
  await schedule();
  expect(purged()).toEqual([WHOLE]);
});

it('purges only when no isolate can refill the CDN with the old page', async () => {
  const { api, cdn } = await deploy();
  const other = startApi({ bucket: api.bucket, cdn });
  await other.ok(PAGE);
  let refilled = '';
  cdn.purge.mockImplementation(async () => {
    refilled = await other.text(PAGE);
  });
  await edit(api, edition('Corrected'));
  expect(refilled).toContain('Corrected');
});

it('gives no long lifetime to a slow answer that a change has overtaken', async () => {
  const { api, cdn } = await deploy();
  const get = api.bucket.get.bind(api.bucket);
  let overtake = () => api.write('PUT', G, { visibility: 'private' });
  const slowly = async (key: string, range) => {
    if (key.endsWith('c.png')) [, overtake] = [await overtake(), () => undefined];
    return get(key, range);
  };
  const bucket = new Proxy(api.bucket, { get: (real, name) => (name === 'get' ? slowly : real[name]?.bind(real)) });
  const response = await startApi({ bucket, cdn }).ok('/v0/en/image/docs/c.png');
  expect(response.headers.get('Cache-Control')).toBe(USUAL);
});

it('makes one purge of a burst of writes, where they need not wait for it', async () => {
  vi.restoreAllMocks();
  const { api, purged } = await deploy({ revisionCheckSeconds: 0 });
  const background: Promise<unknown>[] = [];
  // The burst must fit in the wait however slow the machine is, so the clock stands still and the waits are held.
  vi.spyOn(Date, 'now').mockReturnValue(Date.now());
  const [realTimeout, held] = [globalThis.setTimeout, []];
  const timers = vi
    .spyOn(globalThis, 'setTimeout')
    .mockImplementation((run, milliseconds) =>
      milliseconds === 1000 ? held.push(run) : realTimeout(run, milliseconds),
    );
  for (const title of ['One', 'Two', 'Three']) {
    const init = { method: 'PUT', body: topic('a', title), headers: { Authorization: `Bearer ${ADMIN_TOKEN}` } };
    await api.app.request(`${ORIGIN}${G}/topic/a`, init, {}, { waitUntil: (work) => background.push(work) });
    await vi.waitUntil(() => held.length === ['One', 'Two', 'Three'].indexOf(title) + 1, 60_000);
  }
  timers.mockRestore();
  for (const run of held) run();
  await Promise.all(background);
  expect(purged()).toEqual([FILES]);
});

it('shows a failed purge in /health until the schedule has sent it again', async () => {
  const { api, cdn, purged, schedule } = await deploy();
  cdn.purge.mockRejectedValueOnce(new Error('429')).mockRejectedValueOnce(new Error('429'));
  await edit(api, edition('Two'));
  await schedule();
  expect(await api.json('/health')).toEqual({ status: 'degraded', failing: { purge: 1 } });
  expect(purged()).toEqual([]);
  await schedule();
  expect(purged()).toEqual([FILES]);
  expect(await api.json('/health')).toEqual({ status: 'ok' });
});

it('gives up on a purge that hangs, and spares the next write the wait', async () => {
  const { api, cdn, purged, schedule } = await deploy();
  const timers = vi.mocked(globalThis.setTimeout);
  cdn.purge.mockClear().mockImplementationOnce(() => {
    const [timeOut] = timers.mock.calls.findLast(([, milliseconds]) => milliseconds === 10_000);
    timeOut();
    return new Promise(() => {});
  });
  await edit(api, edition('Two'));
  await edit(api, edition('Three'));
  expect(cdn.purge).toHaveBeenCalledOnce();
  expect((await api.json('/health')).status).toBe('degraded');
  await schedule();
  expect(purged()).toEqual([FILES, FILES]);
});

it('costs the schedule one read for an idle group, and nothing without a receiver', async () => {
  const { api, cdn } = await deploy();
  const callsWith = async (options) => {
    const spies = ['get', 'put', 'list'].map((method) => vi.spyOn(api.bucket, method).mockClear());
    await refreshGroups({ bucket: api.bucket, ...options });
    return spies.map((spy) => spy.mock.calls.filter(([key]) => (key.prefix ?? key).includes('notify/')).length);
  };
  expect(await callsWith({ cdn })).toEqual([1, 0, 0]);
  expect(await callsWith({})).toEqual([0, 0, 0]);
});

it('does not purge long-idle groups when purging is turned on', async () => {
  const api = await apiWith(MANUAL);
  await api.ok(PAGE);
  pass(3 * 86_400_000);
  const cdn = { purge: vi.fn(async () => {}) };
  await refreshGroups({ bucket: api.bucket, cdn });
  expect(cdn.purge).not.toHaveBeenCalled();
});
