import { describe, expect, it, vi } from 'vitest';
import * as dita from '../../src/dita/index.js';
import { apiWith, map, memberToken, startApi, topic, upload } from '../support/api.js';
import { hashOf } from '../support/deployment.js';
import { CONTENTS, edit, G, goLive, keysIn, library, MANUAL, RELEASES, release, released } from './helpers.js';

describe('a release', () => {
  it('is made once, under a name that never changes its content', async () => {
    const api = await released();
    expect((await api.write('PUT', `${RELEASES}/1.0`)).status).toBe(200);
    await edit(api, { 'c.png': 'second picture' });
    expect((await api.write('PUT', `${RELEASES}/1.0`)).status).toBe(409);
    for (const name of ['live', 'a b', 'a/b', 'a@b'])
      expect((await api.write('PUT', `${RELEASES}/${name}`)).status, name).toBe(400);
    expect((await api.write('PUT', '/v0/en/release/none/1.0')).status).toBe(404);
    expect((await api.write('PUT', '/v0/en/file/docs@1.0/c.png', 'x')).status).toBe(405);
    const { items } = await api.json(`${RELEASES}.json`);
    expect(items).toEqual([
      {
        name: '1.0',
        id: expect.any(String),
        created: expect.any(String),
        live: false,
        files: 8,
        href: `${RELEASES}/1.0.json`,
      },
    ]);
    expect(await api.json(items[0].href, { token: true })).toMatchObject({
      author: 'admin',
      _links: { contents: { href: `${G}@1.0.json` } },
    });
  });

  it('survives the loss of its sources, the history, the log and all that is derived, and a new processor', async () => {
    const api = await released();
    const paths = [
      `${G}@1.0/main/a.md`,
      `${G}@1.0/main.json`,
      `${G}@1.0/main.json?deep`,
      `${G}@1.0/topic/c`,
      '/v0/en/image/docs@1.0/c.png',
    ];
    const read = (from) => Promise.all(paths.map((path) => from.text(path)));
    const before = await read(api);
    await edit(api, { 'lib.dita': library('Changed.') });
    for (const prefix of [
      'en/',
      '_dita-edge/history/',
      '_dita-edge/derived/',
      '_dita-edge/cache/',
      '_dita-edge/log/',
    ]) {
      await api.bucket.delete(await keysIn(api, prefix));
    }
    expect(await read(startApi({ bucket: api.bucket }))).toEqual(before);
    vi.spyOn(dita, 'PROCESSOR_VERSION', 'get').mockReturnValue(dita.PROCESSOR_VERSION + 1);
    expect(await read(startApi({ bucket: api.bucket }))).toEqual(before);
    expect(before[0]).toContain('Let it cool first.');
  });

  it('stores each content once, and frees what nothing else uses', async () => {
    const api = await released();
    await edit(api, { 'c.png': 'second picture', 'copy.png': 'second picture', 'lib.dita': library('Wait.') });
    await release(api, '2.0');
    expect(await keysIn(api, CONTENTS)).toHaveLength(10);
    await api.text(`${G}@1.0/main?q=kettle`);
    expect((await api.write('DELETE', `${RELEASES}/1.0`)).status).toBe(204);
    expect(await keysIn(api, CONTENTS)).toHaveLength(8);
    expect([await api.status(`${G}@1.0/main?q=kettle`), (await api.write('DELETE', `${RELEASES}/1.0`)).status]).toEqual(
      [404, 404],
    );
    expect(await startApi({ bucket: api.bucket }).text(`${G}@2.0/main/a.md`)).toContain('Wait.');
    await api.write('DELETE', `${RELEASES}/2.0`);
    expect(await keysIn(api, '_dita-edge/releases/')).toEqual(['_dita-edge/releases/en/docs/list.json']);
    expect((await keysIn(api, '_dita-edge/derived/en/')).filter((key) => !key.includes('checkpoints'))).toEqual([]);
  });

  it('keeps every link inside itself', async () => {
    const api = await released();
    for (const rest of [
      '.json',
      '/main.json',
      '/main/c.json?resolve',
      '/main.json?q=kettle',
      '/main.json?sync',
      '/main/llms.txt',
      '/main/sitemap.xml',
      '/main.html?deep',
    ]) {
      const text = await api.text(`${G}@1.0${rest}`);
      expect(text, rest).toMatch(/docs@1\.0/);
      expect(text, rest).not.toMatch(/\/(content|image|file)\/docs[^@]/);
    }
  });

  it('can hold exactly the files that the request names, though others have written since', async () => {
    const api = await released();
    const entity = (name: string) => `<!ENTITY product "${name}">`;
    const own = {
      'main.ditamap': map('Own', '<topicref href="e.xml"/>'),
      'names.ent': entity('Kiln'),
      'e.xml': `<!DOCTYPE topic [<!ENTITY % n SYSTEM "names.ent">%n;]>${topic('e', '&product;')}`,
    };
    await edit(api, own);
    await edit(api, { 'names.ent': entity('Oven'), 'main.ditamap': map('Theirs', '') });
    const files = Object.fromEntries(Object.entries(own).map(([path, text]) => [path, hashOf(text)]));
    expect((await api.write('PUT', `${RELEASES}/own`, { files })).status).toBe(201);
    expect(await api.json(`${G}@own/main.json`)).toMatchObject({ title: 'Own', items: [{ title: 'Kiln' }] });
    expect((await api.json('/v0/en/file/docs@own.json')).total).toBe(3);
    const unknown = await api.write('PUT', `${RELEASES}/bad.json`, { files: { 'a.dita': hashOf('never stored') } });
    expect(await unknown.json()).toMatchObject({ status: 409, file: 'a.dita' });
    expect((await api.write('PUT', `${RELEASES}/bad`, { files: { 'a.dita': 'x' } })).status).toBe(400);
  });

  it('gives way to a group with that very name, even from the cache', async () => {
    const api = await released();
    expect((await api.json(`${G}@1.0.json`)).total).toBe(7);
    await api.write('PUT', `${G}@1.0`);
    expect((await api.json(`${G}@1.0.json`)).total).toBe(0);
    await release(api, '2.0');
    await upload(api.bucket, { 'x.dita': topic('x', 'X') }, 'docs@2.0');
    expect((await api.json(`${G}@2.0.json`)).total).toBe(1);
  });

  it('is cached long where the address pins it', async () => {
    const api = await released(true);
    const maxAge = async (path: string) =>
      /max-age=(\d+)/.exec((await api.ok(G + path)).headers.get('cache-control'))[1];
    const paths = [
      '@1.0/main/a.html',
      '/main/a.html',
      '@live/main/a.html',
      '@1.0/main/a?view',
      '@1.0/main?changes=live',
    ];
    expect(await Promise.all(paths.map(maxAge))).toEqual(['86400', '60', '60', '60', '60']);
  });

  it('follows the present visibility, and goes with its group', async () => {
    const api = await released();
    await api.write('PUT', G, { visibility: 'published', map: 'main', filter: 'public' });
    expect(await api.text(`${G}@1.0/main/c.md`)).not.toContain('Margin');
    expect([await api.status(`${G}@1.0/topic/c`), await api.status(`${G}@1.0/main/staff.md`)]).toEqual([401, 404]);
    await api.write('PUT', G, { visibility: 'private' });
    for (const path of [`${G}@1.0/main/c.md`, `${G}@none`, RELEASES]) expect(await api.status(path), path).toBe(401);
    await api.write('DELETE', '/v0/en/file/docs?force');
    expect([(await api.write('DELETE', G)).status, (await api.write('DELETE', `${G}?force`)).status]).toEqual([
      409, 204,
    ]);
    await api.write('PUT', G);
    expect([await api.status(`${G}@1.0`), await keysIn(api, CONTENTS)]).toEqual([404, []]);
  });

  it('redirects to the nearest language, and with ?nearest from a missing release to the group', async () => {
    const api = await released();
    expect((await api.request('/v0/fr/content/docs@1.0/main')).headers.get('location')).toBe(
      '/v0/en/content/docs@1.0/main',
    );
    expect((await api.request(`${G}@9/main/a?view&nearest`)).headers.get('location')).toBe(`${G}/main/a?view&nearest`);
  });

  it('has no events or releases of its own, and the answer blames no language', async () => {
    const api = await released();
    await api.write('PUT', '/v0/de/content/docs');
    for (const type of ['event', 'release']) {
      const { detail } = await (await api.request(`/v0/en/${type}/docs@1.0.json`)).json();
      expect(detail).toBe('There is no group "docs@1.0". Did you mean "docs"?');
    }
  });

  it('cannot be deleted under the name live either', async () => {
    const api = await released(true);
    expect((await api.write('DELETE', `${RELEASES}/live`)).status).toBe(409);
  });
});

describe('the live release', () => {
  it('is what all but writers see, until another release or none is made live', async () => {
    const api = await released(true);
    const reader = await memberToken(api, 'reader', { docs: 'read' });
    const writer = await memberToken(api, 'writer', { docs: 'write' });
    await edit(api, { 'lib.dita': library('Draft.'), 'new.dita': topic('n', 'New') });
    const warning = async (path: string, token?: string) =>
      /Let it cool|Draft/.exec(await api.text(`${G}${path}/main/a.md`, { token }))[0];
    expect([
      await warning(''),
      await warning('', reader),
      await warning('', writer),
      await warning('@live', writer),
    ]).toEqual(['Let it cool', 'Let it cool', 'Draft', 'Let it cool']);
    for (const [path, anonymous, ofReader] of [
      [`${G}/topic/new`, 404, 404],
      ['/v0/en/file/docs/new.dita', 404, 404],
      ['/v0/en/event/docs', 401, 403],
      [`${G}/topic/lib?history`, 401, 403],
      [`${G}@live/topic/lib?version=0`, 401, 403],
    ] as const) {
      expect([await api.status(path), await api.status(path, { token: reader })], path).toEqual([anonymous, ofReader]);
    }
    expect((await api.json('/v0/en/event.json')).items).toEqual([]);
    expect((await api.write('DELETE', `${RELEASES}/1.0`)).status).toBe(409);

    await release(api, '2.0', true);
    expect(await warning('')).toBe('Draft');
    await goLive(api, '1.0');
    expect([await warning(''), (await api.json(`${G}.json`)).settings.live]).toEqual(['Let it cool', '1.0']);
    await goLive(api, null);
    expect([
      await warning(''),
      await api.status(`${G}@live`),
      (await api.write('DELETE', `${RELEASES}/1.0`)).status,
    ]).toEqual(['Draft', 404, 204]);
    const events = (await api.json('/v0/en/event/docs.json')).items.filter(({ action }) =>
      /released|switched|withdrawn/.test(action),
    );
    expect(events.map(({ action, release }) => `${action} ${release}`)).toEqual([
      'released 1.0',
      'switched 1.0',
      'released 2.0',
      'switched 2.0',
      'switched 1.0',
      'switched undefined',
      'withdrawn 1.0',
    ]);
  });

  it('has its index ready, though no reader has asked for one yet', async () => {
    const api = await apiWith({ ...MANUAL, 'c.dita': topic('c', 'C', '<p><indexterm>kettle</indexterm></p>') });
    await release(api, '1.0', true);
    const get = vi.spyOn(api.bucket, 'get');
    const { items } = await startApi({ bucket: api.bucket }).json(`${G}/main.json?index`);
    expect(items).toMatchObject([{ term: 'kettle' }]);
    expect(get.mock.calls.filter(([key]) => key.startsWith(CONTENTS))).toEqual([]);
  });

  it('must exist, and must publish something', async () => {
    const api = await released();
    await edit(api, { 'other.ditamap': map('Other', '') });
    const statusOf = async (body: object) => (await api.write('PUT', G, body)).status;
    expect([
      await statusOf({ live: '9' }),
      await statusOf({ live: 1 }),
      await statusOf({ live: '1.0', visibility: 'published', map: 'other' }),
    ]).toEqual([404, 400, 409]);
    expect((await api.json(`${G}.json`)).settings).toEqual({ visibility: 'public' });
  });

  it('gives an app that syncs only the pages that differ, from before the first switch to a rollback', async () => {
    const api = await released();
    let token = '';
    const sync = async () => {
      const page = await api.json(`${G}/main.json?sync=${token}`);
      token = page.token;
      return page.items.map(({ name }) => name);
    };
    expect(await sync()).toHaveLength(4);
    await goLive(api, '1.0');
    await edit(api, { 'lib.dita': library('Wait.') });
    await api.json(`${G}/main.json?sync`, { token: true });
    expect(await sync()).toEqual([]);
    await release(api, '2.0', true);
    expect(await sync()).toEqual(['topic/a', 'topic/b']);
    await goLive(api, '1.0');
    expect(await sync()).toEqual(['topic/a', 'topic/b']);
  });
});
