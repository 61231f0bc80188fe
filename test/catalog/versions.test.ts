import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, it, vi } from 'vitest';
import * as dita from '../../src/dita/index.js';
import { map, topic } from '../support/api.js';
import { bulk, type Deployment, FILES, GROUP, hashOf, simulate } from '../support/deployment.js';

/** Stands in for a later release, until the test ends. */
function useNextProcessor() {
  const { PROCESSOR_VERSION, summarize } = dita;
  vi.spyOn(dita, 'PROCESSOR_VERSION', 'get').mockReturnValue(PROCESSOR_VERSION + 1);
  vi.spyOn(dita, 'summarize').mockImplementation((...given) => ({
    ...summarize(...given),
    title: 'As the new processor reads it',
  }));
}

it('summarizes every document again for a new processor, in steps, with no event and no old cached value', () =>
  simulate({ rules: { callLimit: 100 } }, async (deployment) => {
    const topics = Array.from({ length: 150 }, (_, index) => [`t${index}.dita`, topic('t', 'Old')]);
    deployment.upload({ ...Object.fromEntries(topics), 'main.ditamap': map('Main', '') });
    const old = deployment.isolate();
    const events = await old.events();
    await old.visit(`${GROUP}/main`);

    useNextProcessor();
    const isolate = deployment.isolate();
    expect((await isolate.visit(GROUP)).status).toBe(503);
    const titles = (await isolate.items<{ title: string }>(`${GROUP}/topic.json`)).map(({ title }) => title);
    expect(titles).toEqual(Array(150).fill('As the new processor reads it'));
    expect((await isolate.visit(`${GROUP}/main`)).headers.get('server-timing')).toContain('publication;desc=built');
    expect(await isolate.events()).toEqual(events);
    await deployment.expectCatalogAsFromNothing();
  }));

describe('an object in a later format', () => {
  async function withLater(deployment: Deployment, prefix: string) {
    await deployment.isolate().put('a.dita', topic('a', bulk(68_000)));
    await deployment.isolate().refresh();
    const [key = ''] = deployment.storage.keys(prefix);
    const { bytes = new Uint8Array() } = deployment.storage.objects.get(key) ?? {};
    // Latin-1 keeps the bytes of a checkpoint's rows, which are not text.
    const raise = (plain: Uint8Array) =>
      Buffer.from(
        Buffer.from(plain)
          .toString('latin1')
          .replace(/"format":\d+/, '"format":9'),
        'latin1',
      );
    deployment.storage.set(key, key.endsWith('.json') ? raise(bytes) : gzipSync(raise(gunzipSync(bytes))));
    return deployment.isolate();
  }

  it.each(['log', 'settings'])('in the %s is refused with the cause, and left alone', (area) =>
    simulate({}, async (deployment) => {
      const isolate = await withLater(deployment, `_dita-edge/${area}/`);
      const changes = deployment.storage.journal.length;
      for (const answer of [
        await isolate.visit(GROUP),
        await isolate.put('b.txt', ''),
        await isolate.send('PUT', GROUP),
      ]) {
        expect(answer).toMatchObject({ status: 500, text: expect.stringMatching(/format 9.*Upgrade dita-edge/) });
      }
      await deployment.runSchedule();
      // The schedule's note of its own run.
      expect(deployment.storage.journal).toHaveLength(changes + 1);
      expect(deployment.storage.keys('_dita-edge/derived/schedule.json')).toHaveLength(1);
      expect((await isolate.send('PUT', '/v0/en/file/other/a.txt', { body: '' })).status).toBe(201);
      expect((await isolate.visit('/v0/en/content')).text).toContain('other');
    }),
  );

  it('among the checkpoints is built again', () =>
    simulate({}, async (deployment) => {
      const prefix = '_dita-edge/derived/en/docs/checkpoints/';
      const isolate = await withLater(deployment, prefix);
      const before = deployment.storage.keys(prefix);
      expect(Object.keys(await isolate.files())).toEqual(['a.dita']);
      expect(deployment.storage.keys(prefix)).toHaveLength(before.length + 1);
    }));
});

/** Each fixture was written by the release that brought its format. Never write one anew. */
function thaw(deployment: Deployment, format: number) {
  const frozen = JSON.parse(readFileSync(new URL(`format-${format}.json`, import.meta.url), 'utf8'));
  for (const [key, base64] of Object.entries<string>(frozen.objects)) {
    deployment.storage.set(key, Buffer.from(base64, 'base64'));
  }
  return frozen;
}

describe.each([0, 1])('a bucket in format 1, with the processor %i ahead', (ahead) => {
  it('opens whole, and takes writes', () =>
    simulate({}, async (deployment) => {
      if (ahead) useNextProcessor();
      const frozen = thaw(deployment, 1);
      const isolate = deployment.isolate();
      const asMember = { token: frozen.memberToken };
      expect((await isolate.visit(GROUP)).status).toBe(401);
      expect((await isolate.get(`${GROUP}.json`, asMember)).json().settings).toEqual({
        visibility: 'private',
        title: 'Kiln manual',
        map: 'main',
      });
      expect((await isolate.get(`${GROUP}/main/firing.md`, asMember)).text).toContain('Let the Kiln cool');
      expect(await isolate.files()).toEqual(frozen.files);
      expect(await isolate.events()).toMatchObject(frozen.events);
      expect(await isolate.events(`?since=${frozen.events.at(-1).cursor}`)).toEqual([]);
      for (const [path, text] of Object.entries<string>(frozen.versions)) {
        expect((await isolate.get(`${FILES}/${path}?version=${hashOf(text)}`)).text).toBe(text);
      }
      expect((await isolate.get('/v0/en/content/retired')).status).toBe(404);

      expect((await isolate.put('new.txt', 'new', asMember)).status).toBe(201);
      await isolate.refresh();
      const since = await isolate.events(`?since=${frozen.events.at(-1).cursor}`);
      expect(since.map(({ action, path }) => `${action} ${path}`)).toEqual([
        'created new.txt',
        'deleted half-deleted.txt',
      ]);
      await deployment.expectCatalogAsFromNothing();
    }));
});

describe.each([
  [2, 0],
  [3, 0],
  [3, 1],
])('a bucket in format %i, with the processor %i ahead', (format, ahead) => {
  it('opens whole, with its releases and its archived events, and can be rolled back', () =>
    simulate({}, async (deployment) => {
      if (ahead) useNextProcessor();
      const frozen = thaw(deployment, format);
      const isolate = deployment.isolate();
      const shown = async (path: string, token?: true) => (await isolate.insist('GET', GROUP + path, { token })).text;
      expect(await shown('/main/a.md')).toContain('Wear gloves');
      expect(await shown('@1.0/main/a.md')).toContain('Let it cool first');
      expect(await shown('/main/a.md', true)).toContain('Still a draft');
      expect(await shown('/main/c.md')).not.toContain('Margin');
      expect(JSON.parse(await shown('/main.json?q=gloves')).total).toBe(2);
      expect(JSON.parse(await shown(`/main.json?sync=${frozen.syncToken}`))).toMatchObject({ removed: [] });
      expect(JSON.parse(await shown('.json', true)).settings).toEqual(frozen.settings);
      expect(await isolate.files()).toEqual(frozen.files);
      expect(await isolate.events()).toMatchObject(frozen.events);

      await isolate.insist('PUT', GROUP, { body: { live: '1.0' } });
      expect(await shown('/main/a.md')).toContain('Let it cool first');
      await deployment.expectCatalogAsFromNothing();
    }));
});
