import { expect, test } from 'vitest';
import type { OfflineCopy } from '../../src/client/index.js';
import { type Api, apiWith, map, topic } from '../support/api.js';
import { clientOf } from './helpers.js';

const references = (...names: string[]) =>
  map('Guide', names.map((name) => `<topicref href="${name}.dita"/>`).join(''));

const FILES = {
  'guide.ditamap': references('a', 'b', 'c', 'a'),
  'a.dita': topic('a', 'A', '<p conref="shared.dita#s/p"/>'),
  'b.dita': topic('b', 'B', '<image href="b.png"/>'),
  'c.dita': topic('c', 'C'),
  'shared.dita': topic('s', 'S', '<p id="p">old</p>'),
  'b.png': new Uint8Array([0, 255]),
};

async function edit(api: Api) {
  await api.write('PUT', '/v0/en/file/docs/shared.dita', topic('s', 'S', '<p id="p">new</p>'));
  await api.write('PUT', '/v0/en/file/docs/b.png', new Uint8Array([1]));
  await api.write('PUT', '/v0/en/file/docs/guide.ditamap', references('a', 'b', 'a'));
}

/** An app on a device. After `stepsLeft` requests and writes, all of them fail. */
function device(api: Api, stored = new Map<string, string>()) {
  const state = { stepsLeft: Infinity, isExpired: false, requests: 0 };
  const step = () => {
    if (state.stepsLeft-- <= 0) throw new Error('interrupted');
  };
  const storage = {
    getItem: async (key: string) => stored.get(key) ?? null,
    setItem: async (key: string, value: string) => [step(), stored.set(key, value)],
    removeItem: async (key: string) => [step(), stored.delete(key)],
  };
  const fetch = async (url: string, init: RequestInit) => {
    step();
    state.requests++;
    if (state.isExpired && url.includes('sync='))
      return Response.json({ code: 'expired', detail: 'Start again.' }, { status: 410 });
    return api.app.request(url.includes('sync') && !url.includes('limit') ? `${url}&limit=2` : url, init);
  };
  const copy = clientOf(api, { fetch, retries: 0 }).group('docs').offline('guide', { storage, body: 'html' });
  return { copy, stored, state };
}

async function shown(copy: OfflineCopy) {
  const contents = await copy.contents();
  const pages = await Promise.all(contents?.items.map(({ href }) => copy.page(href)) ?? []);
  return { contents, pages, image: await copy.image('/v0/en/image/docs/b.png') };
}

async function freshDevice(api: Api) {
  const fresh = device(api);
  await fresh.copy.sync();
  return fresh;
}

test('holds pages and images, and follows changes', async () => {
  const api = await apiWith(FILES);
  const { copy, stored, state } = device(api);
  expect(await copy.contents()).toBeUndefined();
  expect(await Promise.all([copy.sync(), copy.sync()])).toEqual(Array(2).fill({ changed: 4, removed: 0, total: 4 }));
  expect((await copy.contents())?.items.map(({ title }) => title)).toEqual(['A', 'B', 'C', 'A']);
  expect((await shown(copy)).image).toBe('data:image/png;base64,AP8=');
  state.requests = 0;
  expect([await copy.sync(), state.requests]).toEqual([{ changed: 0, removed: 0, total: 4 }, 1]);

  await edit(api);
  expect(await copy.sync()).toEqual({ changed: 2, removed: 1, total: 3 });
  expect((await copy.page('topic/a'))?.body).toContain('new');
  expect(await copy.page('topic/c')).toBeUndefined();
  expect((await shown(copy)).image).toBe('data:image/png;base64,AQ==');
  await copy.clear();
  expect(stored.size).toBe(0);
});

test.each([false, true])(
  'cut off at any step, it shows the old or the new, and recovers (expired: %s)',
  async (isExpired) => {
    const api = await apiWith(FILES);
    const old = await freshDevice(api);
    await edit(api);
    const fresh = await freshDevice(api);
    const [before, after] = [await shown(old.copy), await shown(fresh.copy)];
    let steps = 0;
    for (let isDone = false; !isDone; steps++) {
      const { copy, stored, state } = device(api, new Map(old.stored));
      Object.assign(state, { stepsLeft: steps, isExpired });
      isDone = await copy.sync().then(Boolean, () => false);
      expect([before, after]).toContainEqual(await shown(copy));

      const restarted = device(api, stored);
      await restarted.copy.sync();
      expect(await shown(restarted.copy)).toEqual(after);
      expect([...stored.keys()].sort()).toEqual([...fresh.stored.keys()].sort());
    }
    expect(steps).toBeGreaterThan(10);
  },
);

test('a first sync that is cut off catches up with the edits made meanwhile', async () => {
  const api = await apiWith(FILES);
  const { copy, state } = device(api);
  state.stepsLeft = 6;
  await expect(copy.sync()).rejects.toThrow('interrupted');
  await edit(api);
  state.stepsLeft = Infinity;
  await copy.sync();
  expect(await shown(copy)).toEqual(await shown((await freshDevice(api)).copy));
});
