import { describe, expect, test } from 'vitest';
import { excluding, map, refs, topic } from '../support/api.js';
import { folderWith, startServer, type Tree, treeOf, write } from './helpers.js';

const G = '/v0/en/content/docs';
const hidden = (product: string) => `<p>Open</p><p product="${product}">SECRET</p>`;
const BASE = {
  'guide.ditamap': map('Guide', refs('a')),
  'a.dita': topic('a', 'A'),
  'web.ditaval': excluding('product', 'old'),
};

/** Publishes one state, and puts the next in its folder. `seen` gets what an outsider reads after each write. */
async function published(before: Tree, after: Record<string, string | null>, options = {}) {
  const server = await startServer(options);
  const { api, gate, run } = server;
  const folder = folderWith({ ...BASE, ...before });
  await run('push', folder);
  await api.write('PUT', G, { visibility: 'published', map: 'guide', filter: 'web' });
  write(folder, after);
  const seen: string[] = [];
  const batches: string[][] = [];
  gate.answer = async (request) => {
    if (request.method === 'GET') return undefined;
    const form = await request.clone().formData();
    batches.push([...form.getAll('put').map((file: File) => file.name), ...form.getAll('delete')]);
    const response = await api.app.fetch(request);
    seen.push(await (await api.request(`${G}/guide.md?deep`)).text());
    return response;
  };
  return { ...server, folder, seen, batches };
}

const scheme = (narrow: string) =>
  `<subjectScheme><subjectdef keys="all"><subjectdef keys="old">${narrow}</subjectdef></subjectdef>
   <enumerationdef><attributedef name="product"/><subjectdef keyref="all"/></enumerationdef></subjectScheme>`;
const branch = map('Guide', '<topicref href="a.dita"><ditavalref href="branch.ditaval"/></topicref>');

describe('at no point of a push does a reader see hidden text', () => {
  test.each<[string, Tree, Record<string, string | null>]>([
    [
      'a filter hides more',
      {},
      { 'a.dita': topic('a', 'A', hidden('new')), 'web.ditaval': excluding('product', 'new') },
    ],
    [
      'a filter hides less',
      { 'a.dita': topic('a', 'A', hidden('old')) },
      { 'a.dita': topic('a', 'A'), 'web.ditaval': '<val/>' },
    ],
    [
      'a condition is renamed',
      { 'a.dita': topic('a', 'A', hidden('old')) },
      { 'a.dita': topic('a', 'A', hidden('new')), 'web.ditaval': excluding('product', 'new') },
    ],
    [
      'a filter gains an exception',
      { 'a.dita': topic('a', 'A', hidden('x')), 'web.ditaval': '<val><prop att="product" action="exclude"/></val>' },
      {
        'a.dita': topic('a', 'A'),
        'web.ditaval':
          '<val><prop att="product" action="exclude"/><prop att="product" val="x" action="include"/></val>',
      },
    ],
    [
      'the map takes a topic out',
      { 'guide.ditamap': map('Guide', refs('a', 'b')), 'b.dita': topic('b', 'B') },
      { 'guide.ditamap': BASE['guide.ditamap'], 'b.dita': topic('b', 'SECRET') },
    ],
    [
      'the map takes a topic in',
      { 'b.dita': topic('b', 'SECRET') },
      { 'guide.ditamap': map('Guide', refs('a', 'b')), 'b.dita': topic('b', 'B') },
    ],
    [
      'a branch gains a filter',
      {},
      { 'guide.ditamap': branch, 'branch.ditaval': excluding('product', 'x'), 'a.dita': topic('a', 'A', hidden('x')) },
    ],
    [
      'a branch loses its filter',
      { 'guide.ditamap': branch, 'branch.ditaval': excluding('product', 'x'), 'a.dita': topic('a', 'A', hidden('x')) },
      { 'guide.ditamap': BASE['guide.ditamap'], 'branch.ditaval': null, 'a.dita': topic('a', 'A') },
    ],
    [
      'a scheme gains a subject',
      { 'guide.ditamap': map('Guide', `<mapref href="s.ditamap"/>${refs('a')}`), 's.ditamap': scheme('') },
      { 's.ditamap': scheme('<subjectdef keys="kid"/>'), 'a.dita': topic('a', 'A', hidden('kid')) },
    ],
    [
      'an entity gains hidden text',
      { 'a.dita': `<!DOCTYPE topic [<!ENTITY e SYSTEM "e.ent">]>${topic('a', 'A', '&e;')}`, 'e.ent': '<p/>' },
      { 'e.ent': hidden('new'), 'web.ditaval': excluding('product', 'new') },
    ],
  ])('when %s', async (_, before, after) => {
    const { run, folder, seen } = await published(before, after);
    expect((await run('push', folder, '--delete')).code).toBe(0);
    expect(seen.length).toBeGreaterThan(1);
    for (const text of seen) expect(text).toMatch(/^# Guide(?![\s\S]*SECRET)/);
    const copy = folderWith();
    await run('pull', copy);
    expect(treeOf(copy)).toEqual(treeOf(folder));
  });

  test('since reused files go before their users, and deleted filters last', async () => {
    const keys = '<keydef keys="w" href="w.dita"/>';
    const { run, folder, batches } = await published(
      {
        'guide.ditamap': map('Guide', keys + refs('a')),
        'gone.ditaval': '<val/>',
        'gone.dita': topic('g', 'G'),
        'gone.ditamap': map('G', ''),
      },
      {
        'a.dita': topic('a', 'A', '<p conkeyref="w/p"/>'),
        'w.dita': topic('w', 'W', '<p id="p"><ph conref="z.dita#z/ph"/></p>'),
        'z.dita': topic('z', 'Z', '<ph id="ph"/>'),
        'gone.ditaval': null,
        'gone.dita': null,
        'gone.ditamap': null,
      },
    );
    await run('push', folder, '--delete');
    expect(batches).toEqual([['z.dita'], ['w.dita'], ['a.dita'], ['gone.ditamap'], ['gone.dita'], ['gone.ditaval']]);
  });

  test('when a topic is refused, whose old text the old filter hid', async () => {
    const { run, folder, seen, api } = await published(
      { 'a.dita': topic('a', 'A', hidden('old')) },
      { 'a.dita': '<topic', 'web.ditaval': excluding('product', 'new') },
    );
    expect((await run('push', folder)).code).toBe(1);
    expect(seen.join()).toMatch(/^(?![\s\S]*SECRET)[\s\S]*Open/);
    write(folder, { 'a.dita': topic('a', 'A') });
    expect((await run('push', folder)).code).toBe(0);
    expect(await api.text(`${G}/filter/web`, { token: true })).toBe(excluding('product', 'new'));
  });
});

describe('nothing is sent', () => {
  const edit = { 'a.dita': topic('a', 'A', `${hidden('new')}<p conref="w.dita#w/p"/>`) };

  test.each<[string, Record<string, string | null>, string]>([
    ['a filter is malformed', { 'web.ditaval': '<val><prop></val>' }, '"web.ditaval" cannot be stored. Line 1'],
    ['a filter has a mistake', { 'web.ditaval': '<val><prop att="a" action="hide"/></val>' }, '"hide" is not one of'],
    ['a rule has no action', { 'web.ditaval': '<val><prop att="product" val="new"/></val>' }, 'has no action'],
    ['a map is malformed', { 'other.ditamap': '<map>' }, '"other.ditamap" cannot be stored'],
    ['a reused topic is malformed', { 'w.dita': '<topic' }, '"w.dita" cannot be stored'],
    ['a filter in use would be deleted', { 'branch.ditaval': null }, 'while "guide.ditamap" uses it'],
  ])('if %s', async (_, after, message) => {
    const before = { 'w.dita': topic('w', 'W'), 'guide.ditamap': branch, 'branch.ditaval': '<val/>' };
    const { run, folder, batches } = await published(before, { ...edit, ...after });
    for (const more of [[], ['--dry-run']]) {
      expect(await run('push', folder, '--delete', ...more)).toMatchObject({
        code: 1,
        err: expect.stringContaining(message),
      });
    }
    expect(batches).toEqual([]);
  });

  test('after a filter that the server refuses', async () => {
    const filter = `<!--${'x'.repeat(3000)}-->${excluding('product', 'new').replace('<val>', '<val><prop att="product" val="old" action="exclude"/>')}`;
    const { run, folder, batches } = await published({}, { ...edit, 'web.ditaval': filter }, { maxBodyBytes: 2000 });
    expect(await run('push', folder)).toMatchObject({ code: 1, err: expect.stringContaining('The push stopped') });
    expect(batches).toEqual([['web.ditaval']]);
  });
});
