import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { sleep } from '../../src/util/async.js';
import { map, topic } from '../support/api.js';
import { bulk, type Deployment, EVENTS, FILES, GROUP, hashOf, type Isolate, simulate } from '../support/deployment.js';
import { effort, inTurn } from '../support/thorough.js';

const SOURCES = {
  'a.dita': topic('a', 'Alpha', '<p conref="b.dita#b/p"/>'),
  'b.dita': topic('b', 'Beta', '<p id="p">Reused</p>'),
  // Long enough to bring on a checkpoint.
  'long.dita': topic('long', bulk(68_000)),
  'main.ditamap': map('Main', '<topicref href="a.dita"/><topicref href="b.dita"/>'),
};
const VIEWS = [`${GROUP}/main/a.html`, `${GROUP}/main.json`, `${FILES}.json`];
const LOG = '_dita-edge/log/';

const TARGETS: Record<string, (keys: string[]) => string[]> = {
  'the checkpoints': (keys) => keys.filter((key) => key.includes('/checkpoints/')),
  'the whole log': (keys) => keys.filter((key) => key.startsWith(LOG)),
  'the older entries': (keys) => keys.filter((key) => key.startsWith(LOG)).slice(1),
  'the newest entry': (keys) => keys.filter((key) => key.startsWith(LOG)).slice(0, 1),
  'all that is derived': (keys) => keys.filter((key) => /^_dita-edge\/(log|derived|cache)\//.test(key)),
};

const HARMS: Record<string, (bytes: Uint8Array) => Uint8Array | undefined> = {
  deleted: () => undefined,
  emptied: () => new Uint8Array(),
  'cut short': (bytes) => bytes.slice(0, -9),
};

async function filled(deployment: Deployment, visibility = 'public') {
  const isolate = deployment.isolate();
  for (const [path, source] of Object.entries(SOURCES)) await isolate.put(path, source);
  await isolate.send('PUT', GROUP, { body: { visibility } });
  return isolate;
}

async function viewsOf(isolate: Isolate) {
  const texts = [];
  for (const view of VIEWS) texts.push((await isolate.get(view)).text);
  return texts;
}

describe.each(Object.entries(TARGETS))('with %s', (target, choose) => {
  const turn = Object.keys(TARGETS).indexOf(target);

  describe.each(inTurn(Object.entries(HARMS), turn))('%s', (_, harm) => {
    const damage = ({ storage }: Deployment) => {
      const keys = choose(storage.keys());
      expect(keys.length).toBeGreaterThan(0);
      for (const key of keys) storage.set(key, harm(storage.objects.get(key)?.bytes ?? new Uint8Array()));
    };

    it.each(inTurn(['warm', 'cold'], turn))(
      'a private group stays closed, whole and writable, with a %s isolate first',
      (first) =>
        simulate({}, async (deployment) => {
          const warm = await filled(deployment, 'private');
          const before = await viewsOf(warm);
          damage(deployment);
          const isolates = first === 'warm' ? [warm, deployment.isolate()] : [deployment.isolate(), warm];
          for (const isolate of isolates) {
            expect((await isolate.visit(`${FILES}/a.dita`)).status).toBe(401);
            expect(await viewsOf(isolate)).toEqual(before);
          }
          for (const [index, isolate] of isolates.entries()) await isolate.put(`new${index}.dita`, topic('n', 'New'));
          for (const isolate of [...isolates, deployment.isolate()]) {
            expect(Object.keys(await isolate.files())).toHaveLength(6);
            expect((await isolate.events()).at(-1)).toMatchObject({ action: 'created', path: 'new1.dita' });
            expect((await isolate.visit(`${FILES}/a.dita`)).status).toBe(401);
          }
          await deployment.expectCatalogAsFromNothing();
        }),
    );
  });

  it.each([1, 2, 3].slice(0, effort(1, 3)))(
    'deleted amid writes, a refresh finds every one that was acknowledged (seed %i)',
    (seed) =>
      simulate({ seed, rules: { stalls: 0.03 } }, async (deployment) => {
        const isolates = [await filled(deployment), deployment.isolate(), deployment.isolate()];
        const written: Record<string, string> = {};
        const write = async (isolate: Isolate, client: number) => {
          for (let count = 0; count < 5; count++) {
            const [path, source] = [`w${client}.dita`, topic('w', `${count}`.repeat(count * 10_000))];
            expect((await isolate.insist('PUT', `${FILES}/${path}`, { body: source })).status).toBeLessThan(300);
            written[path] = hashOf(source);
          }
        };
        const harm = async () => {
          for (let count = 0; count < 3; count++) {
            await sleep(Math.random() * 2500);
            for (const key of choose(deployment.storage.keys())) deployment.storage.set(key);
          }
        };
        await Promise.all([harm(), ...isolates.map(write)]);
        await deployment.isolate().refresh();
        for (const isolate of isolates) expect(await isolate.files()).toMatchObject(written);
        await deployment.expectCatalogAsFromNothing();
      }),
  );
});

it.each(Object.entries(HARMS))('answers the same with the values in KV %s', (_, harm) =>
  simulate({}, async (deployment) => {
    const before = await viewsOf(await filled(deployment));
    const { values } = deployment.storage;
    expect(values.size).toBeGreaterThan(0);
    for (const [key, value] of values) {
      const bytes = harm(value.bytes);
      if (bytes) values.set(key, { ...value, bytes });
      else values.delete(key);
    }
    expect(await viewsOf(deployment.isolate())).toEqual(before);
  }),
);

it('tells a reader of events where some are missing, and when its cursor is from a log that is gone', () =>
  simulate({}, async (deployment) => {
    const { storage } = deployment;
    const isolate = await filled(deployment);
    const [first, , , , last] = await isolate.events();
    for (const key of storage.keys(LOG).slice(2, 4)) storage.set(key, gzipSync('not an entry'));
    const actions = (await isolate.events(`?since=${first?.cursor}`)).map(({ action }) => action);
    expect(actions).toEqual(['reindexed', 'created', 'configured']);
    for (const key of storage.keys(LOG)) storage.set(key);
    expect((await isolate.get(`${EVENTS}?since=${last?.cursor}`)).status).toBe(410);
  }));

it('ignores folder markers and foreign files among its own objects', () =>
  simulate({}, async (deployment) => {
    const before = await viewsOf(await filled(deployment));
    for (const key of ['log/en/docs/', 'log/en/docs/.DS_Store', 'settings/', 'settings/docs/', 'derived/schedule.json'])
      deployment.storage.set(`_dita-edge/${key}`, '');
    expect(await deployment.runSchedule()).toEqual({ done: true });
    expect(await viewsOf(deployment.isolate())).toEqual(before);
  }));

it.each([undefined, '', '{"format":1', 'null', '{"format":1,"visibility":"privat"}'])(
  'closes a group whose settings have become %j, until a writer sets them',
  (content) =>
    simulate({}, async (deployment) => {
      await filled(deployment, 'private');
      deployment.storage.set('_dita-edge/settings/docs/en.json', content);
      const isolate = deployment.isolate();
      expect((await isolate.visit(`${FILES}/a.dita`)).status).toBe(401);
      expect((await isolate.visit('/v0/en/content')).text).not.toContain('docs');
      await isolate.send('PUT', GROUP, { body: { visibility: 'public' } });
      expect((await isolate.visit(`${FILES}/a.dita`)).status).toBe(200);
    }),
);
