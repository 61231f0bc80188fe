import { describe, expect, it } from 'vitest';
import { apiWith, excluding, map, startApi, topic, upload } from '../support/api.js';

const G = '/v0/en/content/docs';
const files = {
  'main.ditamap': map(
    'Main',
    '<topicref href="b.dita"><topicref href="a.dita"/></topicref><topicref href="c.dita" toc="no"/>',
  ),
  'a.dita': topic('a', 'Alpha'),
  'b.dita': topic('b', 'Beta'),
  'c.dita': topic('c', 'Gamma'),
  'stray.dita': topic('stray', 'Stray'),
  'public.ditaval': excluding('audience', 'staff'),
  'logo.png': 'not really a picture',
};

/** An XML list without its declaration and attributes: what a client that reads only elements sees. */
const bare = (xml: string) => xml.replace(/^<\?xml.*\n/, '').replace(/ \w+="[^"]*"/g, '');

describe('lists', async () => {
  const api = await apiWith(files);
  const names = (...all: string[]) => `<list>${all.map((name) => `<name>${name}</name>`).join('')}</list>`;

  it.each([
    ['/?fmt=xml', '<versions><version>v0</version></versions>'],
    ['/v0', '<langs><lang>en</lang></langs>'],
    [
      '/v0/en',
      '<datatypes><type>content</type><type>image</type><type>file</type><type>event</type><type>release</type></datatypes>',
    ],
    ['/v0/en/content', '<groups><group>docs</group></groups>'],
    [G, names('topic/a', 'topic/b', 'topic/c', 'topic/stray', 'map/main', 'filter/public')],
    [`${G}/map`, names('map/main')],
    [`${G}/filter`, names('filter/public')],
    [`${G}/main`, names('topic/b', 'topic/a', 'topic/c')],
    ['/v0/en/image/docs', names('logo.png')],
  ])('%s', async (path, expected) => {
    expect(bare(await api.text(path))).toBe(expected);
  });

  it.each([`${G}/main/`, `${G}/main/index`, '/v0/en/get/docs/main', '/v0/EN/content/docs/main'])(
    '%s is the map',
    async (path) => {
      expect(await api.text(path)).toBe(await api.text(`${G}/main`));
    },
  );

  it.each([`${G}/main?json`, `${G}/main?fmt=json`, `${G}/main/index.json`, `${G}/main.json?fmt=xml`])(
    '%s is JSON',
    async (path) => {
      expect(await api.text(path)).toBe(await api.text(`${G}/main.json`));
    },
  );

  it('gives a map its title and contents, and a topic its place', async () => {
    expect(await api.json(`${G}/main.json`)).toMatchObject({
      title: 'Main',
      toc: [{ title: 'Beta', name: 'topic/b', href: `${G}/main/b.json`, children: [{ title: 'Alpha', children: [] }] }],
    });
    expect(await api.json(`${G}/main/a.json`)).toMatchObject({
      name: 'topic/a',
      type: 'topic',
      id: 'a',
      title: 'Alpha',
      lang: 'en',
      content: { type: 'element', name: 'topic', attributes: { id: 'a' } },
      breadcrumbs: [{ title: 'Beta', href: `${G}/main/b.json` }],
      _links: { prev: { title: 'Beta' }, next: { href: `${G}/main/c.json` }, up: { href: `${G}/main/b.json` } },
    });
  });

  it('serves a source byte for byte, with links in the header', async () => {
    const response = await api.ok(`${G}/main/a`);
    expect(await response.text()).toBe(files['a.dita']);
    expect(response.headers.get('link')).toContain(`<${G}/main/c>; rel="next"`);
    expect(await api.status(`${G}/main/stray`)).toBe(404);
  });

  it('keeps the format and the conditions in links', async () => {
    const { items } = await api.json(`${G}/main?json&resolve&filter=public&when.product=a,b`);
    expect(items[0].href).toBe(`${G}/main/b.json?resolve&filter=public&when.product=a%2Cb`);
  });

  it('lists files with their size and hash', async () => {
    const { items } = await api.json('/v0/en/file/docs.json');
    const hash = Buffer.from(await crypto.subtle.digest('SHA-256', Buffer.from(files['a.dita']))).toString('hex');
    expect(items[0]).toMatchObject({
      path: 'a.dita',
      size: files['a.dita'].length,
      hash,
      href: '/v0/en/file/docs/a.dita',
    });
  });

  it('makes a DITA map of a list of topics, and of nothing else', async () => {
    await api.write('PUT', `${G}/map/saved`, await api.text(`${G}/main?fmt=ditamap`));
    expect((await api.json(`${G}/saved.json`)).items.map((item) => item.title)).toEqual(['Beta', 'Alpha', 'Gamma']);
    await api.write('DELETE', `${G}/map/saved`);
    expect(await api.status('/v0/en/content?fmt=ditamap')).toBe(400);
  });
});

describe('paging', () => {
  it('goes through a list once, though entries come and go between pages', async () => {
    const api = await apiWith(Object.fromEntries([...'bcdefg'].map((id) => [`${id}.dita`, topic(id, id)])));
    const first = await api.json(`${G}.json?limit=2`);
    await api.write('PUT', `${G}/topic/a`, topic('a', 'a'));
    const second = await api.json(first._links.next.href);
    await api.write('DELETE', `${G}/topic/e`);
    const third = await api.json(second._links.next.href);
    expect([first, second, third].flatMap((page) => page.items.map((item) => item.title))).toEqual([...'bcdefg']);
    expect(third._links.next).toBeUndefined();
  });

  it('has the contents on the first page only, and a next link in XML', async () => {
    const api = await apiWith(files);
    const first = await api.json(`${G}/main.json?limit=2`);
    expect([first.toc.length, (await api.json(first._links.next.href)).toc]).toEqual([1, undefined]);
    expect(await api.text(`${G}/main?limit=2`)).toContain('<list next="');
  });
});

describe('languages', async () => {
  const api = await apiWith(files);
  await upload(
    api.bucket,
    { 'main.ditamap': map('Guide', '<topicref href="a.dita"/>'), 'a.dita': topic('a', 'Un') },
    'docs',
    'fr',
  );
  await upload(api.bucket, { 'a.dita': topic('a', 'Um') }, 'docs', 'pt-br');
  const redirectOf = async (path: string) => {
    const response = await api.request(path);
    return [response.status, response.headers.get('location')];
  };

  it('falls back to the nearest language that has the group', async () => {
    expect(await redirectOf('/v0/fr-CA/content/docs/main/a.json?resolve')).toEqual([
      307,
      '/v0/fr/content/docs/main/a.json?resolve',
    ]);
    expect(await redirectOf('/v0/de/image/docs/logo.png')).toEqual([307, '/v0/en/image/docs/logo.png']);
    expect(await api.status('/v0/de/content/nothing')).toBe(404);
  });

  it('takes another variety of a language only where the default language lacks the group too', async () => {
    await upload(api.bucket, { 'a.dita': topic('a', 'Um') }, 'local', 'pt-br');
    await api.ok('/v0', { token: true });
    expect(await redirectOf('/v0/pt-PT/content/docs')).toEqual([307, '/v0/en/content/docs']);
    expect(await redirectOf('/v0/pt-PT/content/local')).toEqual([307, '/v0/pt-br/content/local']);
  });

  it('matches a tag in any letter case', async () => {
    for (const lang of ['pt-BR', 'PT-br'])
      expect((await api.json(`/v0/${lang}/content/docs/topic/a.json`)).title).toBe('Um');
  });

  it('links to translations, which lead to the nearest page where there is none', async () => {
    await api.ok('/v0/fr/content/docs');
    const french = async (name: string) =>
      (await api.json(`${G}/main/${name}.json`))._links.alternate.find((link) => link.hreflang === 'fr').href;
    expect((await api.json(await french('a'))).title).toBe('Un');
    expect(await redirectOf(await french('b'))).toEqual([307, '/v0/fr/content/docs/main.json?nearest']);
  });
});

describe('errors', async () => {
  const api = await apiWith({ ...files, 'broken.dita': '<topic id="x">\n  <title>Oops</titel></topic>' });
  const problem = async (path: string, init?: RequestInit) =>
    (await api.request(path, { ...init, headers: { Accept: 'application/json' } })).json();

  it.each([
    ['/v1', 404, 'v0'],
    ['/v0/en/contents', 400, 'content'],
    [`${G}?fmt=yaml`, 400, 'json'],
    [`${G}/main.yaml`, 404, 'json'],
    [`${G}/main?filter=nope`, 400, 'public'],
    ['/v0/en/delete/docs/topic/a', 405, 'DELETE'],
  ])('%s lists what is allowed', async (path, status, allowed) => {
    expect(await problem(path)).toMatchObject({
      status,
      allowed: expect.arrayContaining([allowed]),
      detail: expect.stringContaining(allowed),
    });
  });

  it.each([
    `${G}?limit=0`,
    `${G}?cursor=x`,
    `${G}/topic/%E9`,
    `${G}/topic/..%2Fx`,
    `${G}/main?when.=x`,
    '/v0/_dita-edge/content',
  ])('%s is a bad request', async (path) =>
    expect(await problem(path)).toMatchObject({ status: 400, code: 'bad-request' }),
  );

  it('offers near names', async () => {
    expect((await problem(`${G}/topic/strey`)).near).toEqual(['stray']);
    expect((await problem('/v0/en/content/doc')).near).toEqual(['docs']);
  });

  it('is RFC 9457 XML by default, with the name as text', async () => {
    const response = await api.request(`${G}/topic/%3Cscript%3E`);
    expect(response.headers.get('content-type')).toContain('application/problem+xml');
    expect(await response.text()).toMatch(/<problem xmlns="urn:ietf:rfc:7807">.*<status>404<\/status>.*&lt;script&gt;/);
  });

  it('serves a malformed source, and says where the fault is in its other views', async () => {
    expect(await api.text(`${G}/topic/broken`)).toContain('</titel>');
    for (const view of ['', '?resolve']) {
      expect(await problem(`${G}/topic/broken${view}`)).toMatchObject({
        status: 422,
        file: 'broken.dita',
        line: 2,
        column: expect.any(Number),
      });
    }
    expect(await api.status(`${G}/topic/broken.html`)).toBe(422);
  });

  it('names the methods that an address takes', async () => {
    const response = await api.request('/v0/en/event/docs', { method: 'PUT' });
    expect([response.status, response.headers.get('allow')]).toEqual([405, 'GET, HEAD, OPTIONS']);
  });
});

it('answers on an empty bucket', async () => {
  const api = startApi();
  expect((await api.json('/v0.json')).items).toEqual([]);
  expect((await api.json('/v0/en/content.json')).items).toEqual([]);
  expect(await api.status(G)).toBe(404);
  expect((await api.bucket.list({ prefix: '' })).objects).toEqual([]);
});

it('reads a bucket laid out by hand, and a project uploaded with no type folders', async () => {
  const api = startApi();
  const put = (key: string, text: string) => api.bucket.put(key, Buffer.from(text));
  await put('en/hand/map/main.ditamap', map('M', '<topicref href="../topic/a.dita"/>'));
  await put('en/hand/topic/a.dita', topic('a', 'A'));
  await put('en/plain/main.ditamap', map('M', '<topicref href="topics/a.dita"/>'));
  await put('en/plain/topics/a.dita', topic('a', 'A'));
  expect((await api.json('/v0/en/content/hand/main.json')).items).toMatchObject([{ name: 'topic/a', title: 'A' }]);
  expect((await api.json('/v0/en/content/plain/main.json')).items).toMatchObject([
    { name: 'topic/topics/a', title: 'A' },
  ]);
});

describe('formats', async () => {
  const api = await apiWith({ 'a.dita': topic('a', 'A', '<image href="logo.png"/>'), 'logo.png': 'png' });

  it.each(['/index.yaml', '/v0.yaml', '/v0/en.yaml', '/v0/en/get.yaml', '/v0/en/content/docs/topic/a.markdown'])(
    'lists them for %s',
    async (path) =>
      expect((await (await api.request(`${path}?json`)).json()).allowed).toEqual(['xml', 'json', 'html', 'md']),
  );

  it.each(['usedby', 'diagnostics', 'history'])('keeps them in the links of ?%s on an image', async (report) => {
    const { _links } = await api.json(`/v0/en/image/docs/logo.png?${report}&json`, { token: true });
    for (const { href, type = 'application/json' } of [_links.self, ..._links.alternate])
      expect((await api.ok(href, { token: true })).headers.get('content-type')).toContain(type);
  });
});

it.each(['index', 'a.json', 'topic'])('links to a group that is called %s', async (name) => {
  const api = await apiWith({});
  await upload(api.bucket, { 'a.dita': topic('a', 'A') }, name);
  const [{ href }] = (await api.json('/v0/en/content.json')).items;
  expect((await api.json(href)).items).toMatchObject([{ name: 'topic/a' }]);
  expect(await api.text(/href="(.+?)"/.exec(await api.text('/v0/en/content'))[1])).toContain('>topic/a<');
});

it('suggests a short name that is one typing error away', async () => {
  const api = await apiWith(files);
  for (const slip of ['mian', 'maon'])
    expect((await (await api.request(`/v0/en/content/docs/${slip}.json`)).json()).near).toEqual(['main']);
});

it('takes a closing /index off the path of an image', async () => {
  expect(await (await apiWith({ 'logo.png': 'png' })).text('/v0/en/image/docs/logo.png/index')).toBe('png');
});
