import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { sweepIndexes } from '../../src/incremental/sweep.js';
import { type Api, apiWith, keydef, map, refs, startApi, topic, upload } from '../support/api.js';
import { effort, IS_THOROUGH, inTurn } from '../support/thorough.js';
import { derivedKeys, found, GROUP, MAIN, manual, openGroup, patiently, searchUrl, watchedBucket } from './helpers.js';

const names = (count: number) => Array.from({ length: count }, (_, at) => `t${at}`);
const library = (text: string) => topic('lib', 'Library', `<p id="note">${text}</p>`);

/** `t1` reuses a paragraph, and `t2` shows a key. */
function files(count: number, padding = (_name: string) => '') {
  const special = { t1: '<p conref="lib.dita#lib/note"/>', t2: '<p><keyword keyref="tool"/></p>' };
  const topics = names(count).map((name) => [
    name,
    topic(name, `Page ${name}`, `<p>gasket ${padding(name)}</p>${special[name] ?? ''}`),
  ]);
  return { ...manual(Object.fromEntries(topics), keydef('tool', 'crowbar')), 'lib.dita': library('steam') };
}

const total = async (api: Api, q: string, more = '') =>
  (await (await patiently(api, searchUrl(q, more))).response.json()).total;

afterEach(() => void vi.useRealTimers());

describe('the index follows a write, and resolves only the pages that it reaches', () => {
  const withKey = (value: string, count = 30) => map('Manual', refs(...names(count)) + keydef('tool', value));
  test.each([
    ['a topic', 'topic/t5', topic('t5', 'Page t5', '<p>quokka</p>'), ['t5'], ['t5']],
    ['a reused paragraph', 'topic/lib', library('quokka'), ['t1'], ['lib', 't1']],
    ['a key', 'map/main', withKey('quokka'), ['t2'], ['t2']],
    ['a topic added to the map', 'map/main', withKey('crowbar', 31), ['t30'], ['t30']],
  ])('%s', async (_, resource, xml, hits, read) => {
    for (const list of [MAIN, `${GROUP}.json`]) {
      const { bucket, watch } = watchedBucket();
      const writer = await apiWith({ ...files(30), 't30.dita': topic('t30', 'Late', '<p>quokka</p>') }, { bucket });
      await found(writer, 'gasket', '', list);
      await writer.write('PUT', `${GROUP}/${resource}`, xml);
      watch.calls.length = 0;
      // A new isolate has no file in memory, so each that it resolves shows as a read.
      const now = await found(startApi({ bucket }), 'quokka', '', list);
      // The group's search also has the two topics that are outside the map.
      expect(now.filter((name) => hits.includes(name) || !['t30', 'lib'].includes(name))).toEqual(hits);
      expect(watch.calls.flatMap((call) => /topic\/(\w+)\.dita$/.exec(call)?.[1] ?? []).sort()).toEqual(read);
      expect(await found(writer, 'quokka', '', list)).toEqual(now);
    }
  });

  test('what is removed is no longer found, even by a misspelling', async () => {
    const api = await apiWith(files(5));
    expect(await found(api, 'steam')).toEqual(['t1']);
    await api.write('PUT', `${GROUP}/topic/lib`, library('quokka'));
    await api.write('DELETE', `${GROUP}/topic/t3?force`);
    await api.write('DELETE', `${GROUP}/main/t4`);
    for (const q of ['steam', 'steem']) expect(await found(api, q)).toEqual([]);
    expect((await found(api, 'gasket')).sort()).toEqual(['t0', 't1', 't2']);
  });
});

test('a large map is indexed in steps, by any isolate, each within its calls', async () => {
  const { bucket, watch } = watchedBucket();
  await (await apiWith(files(200), { bucket })).ok(MAIN);
  const left: number[] = [];
  for (;;) {
    watch.calls.length = 0;
    const response = await startApi({ bucket, storageCallLimit: 100 }).request(searchUrl('gasket'));
    const answer = await response.json();
    expect(watch.calls.length).toBeLessThanOrEqual(100);
    if (response.ok) {
      expect(answer.total).toBe(200);
      break;
    }
    expect([answer.code, response.headers.get('Retry-After')]).toEqual(['indexing', '1']);
    expect(answer.remaining).toBeLessThan(left.at(-1) ?? 200);
    left.push(answer.remaining);
  }
  expect(left.length).toBeGreaterThan(1);
});

test.runIf(IS_THOROUGH)('a query reads a small share of the index, and a warm one reads nothing', async () => {
  const { bucket, watch } = watchedBucket();
  const words = (name: string) =>
    Array.from({ length: 300 }, (_, at) => `w${(at * 7919).toString(36)}${name}`).join(' ');
  await total(await apiWith(files(150, words), { bucket }), 'gasket');
  const { objects } = await bucket.list({ prefix: '_dita-edge/derived/en/docs/parts/' });
  const api = startApi({ bucket, revisionCheckSeconds: 3600 });
  await api.ok(MAIN);
  watch.bytesRead = 0;
  expect(await found(api, 'steam')).toEqual(['t1']);
  expect(watch.bytesRead).toBeLessThan(objects.reduce((sum, { size }) => sum + size, 0) / 10);
  watch.calls.length = 0;
  expect(await found(api, 'STEAM')).toEqual(['t1']);
  expect(watch.calls).toEqual([]);
});

test.runIf(IS_THOROUGH)('many edits leave few parts', async () => {
  const api = await apiWith(files(40, () => 'padding '.repeat(1500)));
  for (const name of names(40)) {
    await api.write('PUT', `${GROUP}/topic/${name}`, topic(name, name, `<p>flange ${'stuffing '.repeat(1500)}</p>`));
    expect(await total(api, 'flange')).toBe(Number(name.slice(1)) + 1);
  }
  expect((await derivedKeys(api.bucket, 'parts')).length).toBeLessThanOrEqual(5);
});

test.each(inTurn(['deleted', 'damaged'], 1))('any object of the index may be %s', async (fate) => {
  const api = await apiWith(files(12, () => 'padding '.repeat(1500)));
  await found(api, 'gasket');
  await api.write('PUT', `${GROUP}/topic/lib`, library('quokka'));
  await found(api, 'gasket');
  expect(await derivedKeys(api.bucket, 'parts')).toHaveLength(2);
  for (const [area, index] of [
    ['parts', 0],
    ['parts', -1],
    ['ledgers', 0],
  ] as const) {
    const warm = startApi({ bucket: api.bucket });
    await found(warm, 'absent');
    const key = (await derivedKeys(api.bucket, area)).at(index) ?? '';
    await (fate === 'deleted' ? api.bucket.delete([key]) : api.bucket.put(key, Uint8Array.of(1, 2, 3)));
    for (const isolate of [warm, startApi({ bucket: api.bucket })]) {
      expect(await found(isolate, 'gasket')).toHaveLength(12);
      expect(await found(isolate, 'quokka')).toEqual(['t1']);
      expect(await found(isolate, 'steam')).toEqual([]);
    }
  }
});

test('a malformed topic, or one too large to read, keeps no other out', async () => {
  const api = await apiWith({ ...files(5), 't3.dita': '<topic>', 't4.dita': new Uint8Array(25_000_001) });
  expect((await found(api, 'gasket')).sort()).toEqual(['t0', 't1', 't2']);
  expect((await api.json(`${MAIN}?sync`)).items).toHaveLength(3);
  await api.write('PUT', `${GROUP}/topic/t3`, topic('t3', 'Gasket'));
  expect(await found(api, 'gasket')).toHaveLength(4);
});

test('a step may be killed at any of its calls', async () => {
  for (let allowed = 0, wasKilled = true; wasKilled; allowed++) {
    const { bucket, watch } = watchedBucket();
    const api = await apiWith(files(3), { bucket, logLevel: 'silent' });
    await found(api, 'gasket');
    await api.write('PUT', `${GROUP}/topic/lib`, library('quokka'));
    watch.calls.length = 0;
    watch.fails = () => watch.calls.length >= allowed;
    const status = await api.status(searchUrl('quokka'));
    expect([200, 503]).toContain(status);
    wasKilled = status === 503;
    watch.fails = () => false;
    const next = startApi({ bucket });
    expect([await found(next, 'quokka'), await found(next, 'steam')]).toEqual([['t1'], []]);
  }
});

test('isolates may step at the same time, and a burst in one builds once', async () => {
  const { bucket, watch } = watchedBucket();
  await (await apiWith(files(120), { bucket })).ok(MAIN);
  const isolates = [1, 2, 3].map(() => startApi({ bucket, storageCallLimit: 100 }));
  expect(await Promise.all(isolates.map((api) => total(api, 'gasket')))).toEqual([120, 120, 120]);
  watch.calls.length = 0;
  const api = startApi({ bucket });
  await Promise.all(names(10).map((q) => found(api, q, '&when.id=none')));
  expect(watch.calls.filter((call) => /^put .*\/parts\//.test(call))).toHaveLength(1);
});

test('an isolate that is behind does not undo the index', async () => {
  const { bucket, watch } = watchedBucket();
  const writer = await apiWith(files(3), { bucket });
  const behind = startApi({ bucket, revisionCheckSeconds: 3600 });
  await behind.ok(MAIN);
  await writer.write('PUT', `${GROUP}/topic/t3`, topic('t3', 'New', '<p>gasket</p>'));
  await writer.write('PUT', `${GROUP}/map/main`, map('Manual', refs(...names(4))));
  expect(await total(writer, 'gasket')).toBe(4);
  watch.calls.length = 0;
  expect(await total(behind, 'gasket')).toBe(3);
  expect(watch.calls.filter((call) => call.startsWith('put'))).toEqual([]);
});

test('the sweep removes stray parts, and what has long been unused', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  const api = await apiWith(files(3));
  const stored = async () =>
    Promise.all(['ledgers', 'parts', 'journals'].map(async (area) => (await derivedKeys(api.bucket, area)).length));
  const afterDays = async (days: number) => {
    vi.setSystemTime(Date.now() + days * 86_400_000);
    await sweepIndexes(await openGroup(api.bucket));
  };
  await found(api, 'gasket');
  await api.ok(`${MAIN}?sync`);
  await api.bucket.put(`${(await derivedKeys(api.bucket, 'parts'))[0]}0`, Uint8Array.of(1));
  await afterDays(0);
  expect(await stored()).toEqual([2, 3, 1]);
  await afterDays(60);
  expect(await stored()).toEqual([2, 2, 1]);
  await found(api, 'steam');
  await afterDays(60);
  expect(await stored()).toEqual([1, 1, 0]);
});

test('after any writes, the index answers as one built from nothing does', async () => {
  const word = fc.constantFrom('gasket', 'gaskets', 'flange', 'valve');
  const body = fc.tuple(
    word,
    word,
    fc.constantFrom('', '<ph conref="t0.dita#t0/w"/>', '<xref href="t1.dita"/>', '<keyword keyref="tool"/>'),
  );
  const name = fc.constantFrom(...names(4));
  const write = fc.oneof(
    fc
      .tuple(name, body)
      .map(([id, [title, text, more]]) => [`${id}.dita`, topic(id, title, `<p><ph id="w">${text}</ph> ${more}</p>`)]),
    fc
      .tuple(fc.shuffledSubarray(names(4)), word)
      .map(([ids, value]) => ['main.ditamap', map('Manual', refs(...ids) + keydef('tool', value))]),
  );
  const answers = (api: Api) =>
    Promise.all(
      [MAIN, `${GROUP}.json`].flatMap((list) =>
        ['gasket', 'flang', 'vlave'].map((q) => api.json(searchUrl(q, '', list))),
      ),
    );
  await fc.assert(
    fc.asyncProperty(fc.array(write, { minLength: 3, maxLength: 8 }), async (writes) => {
      const api = await apiWith(files(4));
      for (const [path, xml] of writes) {
        await answers(api);
        await api.write('PUT', `/v0/en/file/docs/${path}`, xml);
      }
      const fresh = startApi();
      await upload(fresh.bucket, { ...files(4), ...Object.fromEntries(writes) });
      expect(await answers(api)).toEqual(await answers(fresh));
    }),
    { seed: 6, numRuns: effort(2, 15) },
  );
});
