import { describe, expect, test } from 'vitest';
import { parseXml } from '../../src/xml/parse.js';
import { derivedKeys, GROUP, MAIN, manual, patiently, watchedBucket } from '../search/helpers.js';
import { apiWith, excluding, keydef, map, refs, startApi, topic } from '../support/api.js';
import { Client } from './client.js';

const mainMap = (content: string, tool = 'crowbar') => map('Manual', content + keydef('tool', tool));
const library = (one: string, two: string) =>
  topic('lib', 'Library', `<p><ph id="one">${one}</ph><ph id="two">${two}</ph></p>`);
const reuse = (id: string) => `<p><ph conref="lib.dita#lib/${id}"/></p>`;
const pictured = (secret: string, note = 'Check this.') =>
  topic(
    'd',
    'D',
    `<image href="pump.png"/><p audience="admin">${secret}<image href="key.png"/></p><draft-comment>${note}</draft-comment>`,
  );

const FILES = {
  'main.ditamap': mainMap(refs('a', 'b', 'c', 'd')),
  'a.dita': topic('a', 'A', reuse('one')),
  'b.dita': topic('b', 'B', `${reuse('two')}<p><xref href="a.dita"/></p>`),
  'c.dita': topic('c', 'C', '<p><keyword keyref="tool"/></p>'),
  'd.dita': pictured('marzipan'),
  'lib.dita': library('steam', 'ice'),
  'users.ditaval': excluding('audience', 'admin'),
  'pump.png': 'pump',
  'key.png': 'key',
  'unused.png': 'unused',
};

async function synced(list = MAIN) {
  const api = await apiWith(FILES);
  const client = new Client(list);
  const first = await client.sync(api);
  const after = async (resource: string, body?: string) => {
    const path = resource.startsWith('/') ? resource : `${GROUP}/${resource}`;
    expect((await api.write(body === undefined ? 'DELETE' : 'PUT', path, body)).ok).toBe(true);
    return client.sync(api);
  };
  return { api, client, first, after };
}

describe('a first sync', () => {
  test('gives the resolved pages, the images that they show, the contents and a token', async () => {
    const { api, first } = await synced();
    const [{ items, images, title, toc, order, token }] = first.pages;
    expect(first.changed).toEqual(['a', 'b', 'c', 'd']);
    for (const { href, hash, ...item } of items) {
      const { diagnostics, breadcrumbs, _links, ...document } = await api.json(href);
      expect(item).toEqual(document);
    }
    expect(images.map(({ path, size }) => [path, size])).toEqual([
      ['key.png', 3],
      ['pump.png', 4],
    ]);
    expect(await api.text(images[1].href)).toBe('pump');
    expect({ title, toc }).toEqual({ title: 'Manual', toc: (await api.json(`${MAIN}?resolve`)).toc });
    expect(order).toEqual(items.map(({ href }) => href));
    expect(token).toMatch(/^[\w-]+$/);
  });

  test.each([
    ['main.json?body=html', '>steam</span>'],
    ['main.html', '>steam</span>'],
    ['main.md', '# A\n'],
  ])('of %s has rendered pages in JSON', async (list, rendered) => {
    const { first } = await synced(`${GROUP}/${list}`);
    expect(first.pages[0].items[0].body).toContain(rendered);
  });

  test('in XML holds the DITA itself', async () => {
    const api = await apiWith(FILES);
    const read = async (url: string) => (await parseXml(new TextEncoder().encode(await api.text(url)))).root;
    const first = await read(`${GROUP}/main?sync&limit=3`);
    expect(first.children.map(({ name }) => name)).toEqual(['title', 'toc', 'order', 'page', 'page']);
    expect(first.children[3]).toMatchObject({ attributes: { name: 'topic/a' }, children: [{ name: 'topic' }] });
    const last = await read((await read(first.attributes.next)).attributes.next);
    await api.write('DELETE', `${GROUP}/main/c`);
    const news = await read(`${GROUP}/main?sync=${last.attributes.token}`);
    expect(news.children.at(-1)).toMatchObject({ name: 'removed', attributes: { href: `${GROUP}/main/c?resolve` } });
  });

  test('comes in pages that keep within the limits on calls and bytes', async () => {
    const { bucket, watch } = watchedBucket();
    const topics = Array.from({ length: 150 }, (_, at) => [
      `t${at}`,
      topic('t', 'T', `<p>${'ü'.repeat(at < 40 ? 2000 : 1)}</p>`),
    ]);
    await (await apiWith(manual(Object.fromEntries(topics)), { bucket })).ok(MAIN);
    const isolate = () => startApi({ bucket, storageCallLimit: 80, maxResponseBytes: 60_000 });
    const request = (url: string) => {
      watch.calls.length = 0;
      return isolate().request(url);
    };
    const json = async (url: string) => {
      const { response } = await patiently({ request }, url);
      expect([response.status, watch.calls.length <= 80]).toEqual([200, true]);
      return response.json();
    };
    const { pages, changed } = await new Client(MAIN).sync({ json });
    expect(changed).toEqual(topics.map(([name]) => name));
    expect(pages.map(({ token }) => token !== undefined)).toEqual(pages.map((page) => page === pages.at(-1)));
  });
});

describe('a sync with a token', () => {
  test('gives nothing when nothing shows a change', async () => {
    const { api, client, after } = await synced();
    const { token } = client;
    const nothing = { items: [], removed: [], images: [], removedImages: [], token, _links: expect.anything() };
    expect((await client.sync(api)).pages).toEqual([nothing]);
    expect((await after('topic/a', `<!-- moved down -->\n\n${FILES['a.dita']}`)).pages).toEqual([nothing]);
    expect((await after('topic/elsewhere', topic('e', 'E'))).pages).toEqual([nothing]);
  });

  test('gives exactly the pages that show an edited phrase, key or title', async () => {
    const { after } = await synced();
    const phrase = await after('topic/lib', library('steam', 'snow'));
    expect([phrase.changed, phrase.pages[0].toc]).toEqual([['b'], undefined]);
    expect(JSON.stringify(phrase.pages[0].items)).toContain('snow');
    expect((await after('map/main', mainMap(refs('a', 'b', 'c', 'd'), 'spanner'))).changed).toEqual(['c']);
    const title = await after('topic/a', topic('a', 'Alpha', reuse('one')));
    expect([title.changed, title.pages[0].toc[0].title]).toEqual([['a', 'b'], 'Alpha']);
  });

  test('tells of pages and images that have come, gone or changed', async () => {
    const { client, after } = await synced();
    const image = await after('/v0/en/image/docs/pump.png', 'new pump');
    expect([image.changed, image.pages[0].images]).toMatchObject([[], [{ path: 'pump.png', size: 8 }]]);
    const gone = await after('topic/d?force');
    expect(gone).toMatchObject({ changed: [], removed: ['d'] });
    expect(client.held.images.size).toBe(0);
    expect(await after('topic/d', FILES['d.dita'])).toMatchObject({ changed: ['d'], removed: [] });
    const reordered = await after('map/main', mainMap(refs('d', 'c', 'b', 'a')));
    expect([reordered.changed, reordered.pages[0].order[0]]).toEqual([[], `${GROUP}/main/d.json?resolve`]);
  });

  test.each(['filter=users', 'when.audience=user'])('sees nothing that %s excludes', async (conditions) => {
    const { first, after } = await synced(`${MAIN}?${conditions}`);
    expect(JSON.stringify(first.pages)).not.toMatch(/marzipan|key\.png/);
    expect((await after('topic/d', pictured('nougat'))).changed).toEqual([]);
    expect((await after('topic/lib', library('fog', 'ice'))).changed).toEqual(['a']);
  });

  test('of a published group shows the public no notes, nor that they changed', async () => {
    const api = await apiWith(FILES);
    await api.write('PUT', GROUP, { visibility: 'published', map: 'main', filter: 'users' });
    expect(await api.text(`${MAIN}?sync&filter=users`, { token: true })).toContain('Check this');
    const client = new Client(MAIN);
    expect(JSON.stringify((await client.sync(api)).pages)).not.toMatch(/marzipan|key\.png|Check this/);
    await api.write('PUT', `${GROUP}/topic/d`, pictured('marzipan', '<image href="unused.png"/>'));
    expect((await client.sync(api)).changed).toEqual([]);
    const statuses = () =>
      Promise.all(['pump', 'key', 'unused'].map((name) => api.status(`/v0/en/image/docs/${name}.png`)));
    expect(await statuses()).toEqual([200, 404, 404]);
    await api.write('PUT', `${GROUP}/topic/d`, topic('d', 'D', '<image href="unused.png"/>'));
    expect(await statuses()).toEqual([404, 404, 200]);
  });

  test('works on an isolate that had not seen the last write', async () => {
    const { api, client, after } = await synced();
    const behind = startApi({ bucket: api.bucket, revisionCheckSeconds: 3600 });
    await behind.ok(MAIN);
    await after('topic/lib', library('fog', 'ice'));
    expect((await client.sync(behind)).changed).toEqual([]);
    expect(await behind.text(`${MAIN}?sync`)).toContain('fog');
  });
});

describe('a token', () => {
  test('survives the loss of the dependency index, and expires with the manifest', async () => {
    const { api, client, after } = await synced();
    await api.bucket.delete([
      ...(await derivedKeys(api.bucket, 'ledgers')),
      ...(await derivedKeys(api.bucket, 'parts')),
    ]);
    expect((await after('topic/lib', library('fog', 'ice'))).changed).toEqual(['a']);
    await api.bucket.delete(await derivedKeys(api.bucket, 'journals'));
    const refusal = await (await api.request(client.url)).json();
    expect(refusal).toMatchObject({ status: 410, code: 'expired', detail: expect.stringContaining('Start again') });
    expect((await new Client(MAIN).sync(api)).changed).toHaveLength(4);
  });

  test('is only good for its own map, format and conditions', async () => {
    const { api, client } = await synced();
    await api.write('PUT', `${GROUP}/map/other`, FILES['main.ditamap']);
    for (const list of ['other.json?', 'main.md?', 'main.json?body=html&', 'main.json?filter=users&'])
      expect(await api.status(`${GROUP}/${list}sync=${client.token}`)).toBe(410);
    expect(await api.status(`${MAIN}?sync=${client.token}9`)).toBe(410);
  });

  test('is refused when garbled, as is a sync of no map', async () => {
    const api = await apiWith(FILES);
    for (const url of [`${MAIN}?sync=oops`, `${MAIN}?sync&cursor=7`, `${GROUP}?sync`, `${GROUP}/main?sync&fmt=ditamap`])
      expect(await api.status(url)).toBe(400);
  });

  test('for made-up conditions takes one of a fixed number of manifests', async () => {
    const { api, client } = await synced();
    const [named] = await derivedKeys(api.bucket, 'journals/named');
    for (let count = 0; count < 200; count++)
      await api.bucket.put(`${named?.replace('named', 'ad-hoc')}${count}`, Uint8Array.of(0));
    await new Client(`${MAIN}?when.audience=user`).sync(api);
    expect(await derivedKeys(api.bucket, 'journals/ad-hoc')).toHaveLength(200);
    expect((await client.sync(api)).changed).toEqual([]);
  });
});
