import { describe, expect, it } from 'vitest';
import { parseXml } from '../../src/xml/parse.js';
import { toXast } from '../../src/xml/serialize.js';
import { apiWith, excluding, keydef, map, memoryCache, startApi, topic } from '../support/api.js';
import { IS_THOROUGH } from '../support/thorough.js';

const G = '/v0/en/content/docs';
const keys = (text: string) => map('Keys', keydef('product', text));
const files = {
  'main.ditamap': map(
    'Main',
    `<mapref href="keys.ditamap"/>
     <topichead navtitle="Part"><topicref href="a.dita"><topicmeta><resourceid appid="help-a"/></topicmeta>
       <topicref href="b.dita"/></topicref></topichead>
     <topicref href="staff.dita" audience="staff"/>`,
  ),
  'keys.ditamap': keys('Widget'),
  'a.dita': topic(
    't',
    'About <keyword keyref="product"/>',
    '<p conref="shared.dita#s/p"/><p audience="staff">Staff note</p><p><xref href="b.dita"/></p>',
  ),
  'b.dita': topic('t', 'Beta', '<p conref="gone.dita#g/p"/>'),
  'staff.dita': topic('staff', 'Staff page'),
  'shared.dita': topic('s', 'Shared', '<p id="p">Reused</p>'),
  'public.ditaval': excluding('audience', 'staff'),
};

const callsOf = (response: Response) => Number(/calls=(\d+)/.exec(response.headers.get('server-timing'))?.[1] ?? 0);

describe('resolved views', async () => {
  const api = await apiWith(files);

  it('apply references, keys and conditions, and link within the map', async () => {
    for (const conditions of ['filter=public', 'when.audience=user']) {
      const xml = await api.text(`${G}/main/a?${conditions}`);
      expect(xml).toMatch(/Widget.*Reused.*Beta/s);
      expect(xml).toContain(`href="${G}/main/b?${conditions}"`);
      expect(xml).not.toContain('Staff');
    }
  });

  it('take keys from the default map outside a map', async () => {
    expect((await api.json(`${G}/topic/a.json?resolve`)).title).toBe('About Widget');
  });

  it('leave an excluded topic out of every list, and answer 404 for it', async () => {
    for (const list of [G, `${G}/topic`, `${G}/main`])
      expect(await api.text(`${list}?filter=public`)).not.toMatch(/staff/i);
    for (const page of [`${G}/main/staff`, `${G}/topic/staff`])
      expect(await api.status(`${page}?filter=public`)).toBe(404);
  });

  it('put HTML in the envelope when asked', async () => {
    const page = await api.json(`${G}/main/a?fmt=json&body=html`);
    expect(page.body).toMatch(/^<article.*Reused/s);
    expect(page._links.next.href).toBe(`${G}/main/b.json?body=html`);
  });

  it('redirect a resource id to its topic', async () => {
    expect((await api.request(`${G}/main.html?resourceid=help-a`)).headers.get('location')).toBe(`${G}/main/a.html`);
    expect(await api.status(`${G}/main?resourceid=none`)).toBe(404);
  });

  it.each([G, `${G}/main`, `${G}/topic/b`])('list the diagnostics of %s', async (path) => {
    expect((await api.json(`${path}.json?diagnostics`)).items).toMatchObject([
      { file: 'b.dita', line: 1, severity: 'error' },
    ]);
  });

  it('combine a map, or a branch, as nested topics with unique ids', async () => {
    const outline = (node) =>
      node.children.filter((child) => child.name === 'topic').map((child) => [child.attributes.id, ...outline(child)]);
    const book = await api.json(`${G}/main.json?deep`);
    expect(outline(book.content)).toEqual([['heading', ['t', ['t-2']]], ['staff']]);
    expect(book.diagnostics).toHaveLength(1);
    expect(outline(toXast((await parseXml(Buffer.from(await api.text(`${G}/main?deep`)))).root))).toEqual(
      outline(book.content),
    );
    expect(outline((await api.json(`${G}/main/a.json?deep`)).content)).toEqual([['t-2']]);
  });
});

it('takes the default map from the settings where several use a topic', async () => {
  const manual = (name: string) => map(name, `${keydef('product', name)}<topicref href="a.dita"/>`);
  const api = await apiWith({
    'a.dita': topic('a', '<keyword keyref="product"/>'),
    'x.ditamap': manual('X'),
    'y.ditamap': manual('Y'),
  });
  expect((await api.json(`${G}/topic/a.json?resolve`)).diagnostics).toMatchObject([{ code: 'undefined-key' }]);
  await api.write('PUT', G, { map: 'y' });
  expect((await api.json(`${G}/topic/a.json?resolve`)).title).toBe('Y');
});

it('never answers unfiltered for a malformed filter', async () => {
  const api = await apiWith({ ...files, 'public.ditaval': '<val><prop' });
  expect(await api.status(`${G}/main/a?filter=public`)).toBe(422);
});

describe('caches', () => {
  it('follow a reused file, a key and a filter, here and in other isolates', async () => {
    const cache = memoryCache();
    const api = await apiWith(files, { cache });
    const other = startApi({ bucket: api.bucket, cache, revisionCheckSeconds: 0 });
    const expectEverywhere = async (path: string, text: string) => {
      for (const each of [api, other]) expect(await each.text(`${G}/${path}?filter=public`)).toContain(text);
    };
    await expectEverywhere('main/a', 'Reused');
    await expectEverywhere('main', 'About Widget');
    await api.write('PUT', `${G}/topic/shared`, files['shared.dita'].replace('Reused', 'Edited'));
    await expectEverywhere('main/a', 'Edited');
    await api.write('PUT', `${G}/map/keys`, keys('Gadget'));
    await expectEverywhere('main', 'About Gadget');
    await api.write('PUT', `${G}/filter/public`, '<val/>');
    await expectEverywhere('main/a', 'Staff note');
  });

  it('keep a listing in KV, and nothing for conditions that callers make up', async () => {
    const cache = memoryCache();
    const api = await apiWith(files, { cache });
    await api.ok(`${G}/main`);
    const stored = [...cache.values.keys()];
    expect((await startApi({ bucket: api.bucket, cache }).ok(`${G}/main`)).headers.get('server-timing')).toContain(
      'listing;desc=kv',
    );
    for (const value of ['a', 'b', 'c'])
      for (const path of ['main', 'main/a', 'topic/a']) await api.ok(`${G}/${path}?when.product=${value}`);
    // One more for the group, whatever is asked: the values that it uses.
    expect([...cache.values.keys()]).toEqual([...stored, expect.stringMatching(/^v1\/values\//)]);
  });

  it.runIf(IS_THOROUGH)(
    'let a new isolate resolve a topic in as few calls in a large group as in a small one',
    async () => {
      const coldCalls = async (count: number) => {
        const names = Array.from({ length: count }, (_, at) => `t${at}`);
        const topics = Object.fromEntries(
          names.map((name) => [`${name}.dita`, topic(name, name, '<p><xref href="t1.dita"/></p>')]),
        );
        const cache = memoryCache();
        const api = await apiWith(
          { ...topics, 'm.ditamap': map('M', names.map((name) => `<topicref href="${name}.dita"/>`).join('')) },
          { cache },
        );
        while ((await api.status(`${G}/m/t5.json?resolve`)) === 503);
        const cold = startApi({ bucket: api.bucket, cache, revisionCheckSeconds: 3600 });
        const calls = callsOf(await cold.ok(`${G}/m/t5.json?resolve`));
        expect(callsOf(await cold.ok(`${G}/m/t5.html`))).toBe(0);
        return calls;
      };
      const [small, large] = [await coldCalls(400), await coldCalls(2000)];
      expect(large).toBe(small);
      expect(large).toBeLessThanOrEqual(8);
    },
  );
});
