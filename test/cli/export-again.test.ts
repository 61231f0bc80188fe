import { existsSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { excluding, map, refs, topic } from '../support/api.js';
import { effort } from '../support/thorough.js';
import { cli, folderWith, type Tree, treeOf, write } from './helpers.js';

const product = (name: string) =>
  `<keydef keys="product"><topicmeta><keywords><keyword>${name}</keyword></keywords></topicmeta></keydef>`;
const shared = (text: string, more = '') => topic('s', 'Shared', `<p id="note">${text}</p>`, more);
const nested = (title: string, id: string, attributes = '') =>
  `<topic id="n"><title>Nest</title>${topic(id, title, '<p id="p">Inner</p>', attributes)}</topic>`;
const operation = (summary: string) =>
  JSON.stringify({
    openapi: '3.1.0',
    info: { title: 'API', version: '1' },
    paths: { '/a': { get: { operationId: 'get', summary } } },
  });
const MORE = `<topicref href="m.md" format="markdown"/><topicref href="api.json" format="openapi"/>${refs('e', 'whole')}`;

/** The contents that each file may have. The first is where a run starts, and `null` is no file. */
const VERSIONS: Record<string, (string | null)[]> = {
  'guide.ditamap': [
    map(
      'Guide',
      `<mapref href="keys.ditamap"/><topicref href="a.dita">${refs('b', 'c')}</topicref>${refs('nest')}${MORE}`,
    ),
    map('Manual', `<mapref href="keys.ditamap"/>${refs('c', 'b', 'a', 'nest', 'linked')}${MORE}`),
    map(
      'Guide',
      `<mapref href="keys.ditamap"/><topicref href="a.dita" chunk="to-content">${refs('b', 'whole')}</topicref>
      <topicref href="nest.dita" chunk="by-topic"/>${refs('c')}`,
    ),
    map(
      'Guide',
      `<mapref href="keys.ditamap"/><topichead chunk="to-content"><topicmeta><navtitle><ph conref="shared.dita#s/name"/></navtitle></topicmeta>
      ${refs('b')}</topichead><topicref href="a.dita"><topicref href="c.dita" toc="no"/></topicref><topicref href="nest.dita" chunk="by-topic"/>${MORE}`,
    ),
  ],
  'keys.ditamap': [map('Keys', product('Kite')), map('Keys', product('Tern')), null],
  'a.dita': [
    topic('a', 'Alpha', '<p><xref href="b.dita"/><xref href="nest.dita#in/p"/><xref href="linked.dita"/></p>'),
    topic('a', 'Alpha', '<p><xref href="b.dita"/><xref href="nest.dita#in/p"/><xref href="linked.dita"/> More</p>'),
    topic(
      'a',
      'First <keyword keyref="product"/>',
      '<p><xref href="m.md" format="markdown"/><xref href="gone.dita"/></p>',
    ),
    '<topic><title>',
  ],
  'b.dita': [
    topic('b', 'Beta', '<p conref="shared.dita#s/note"/><p id="x"><image href="art.png"/></p>'),
    topic('b', 'Second', '<p conref="shared.dita#s/note"/><p id="x"><indexterm>kite</indexterm></p>'),
    topic('b', 'Beta', '<p id="x">For admins</p>', 'audience="admin"'),
    null,
  ],
  'B.dita': [null, topic('b', 'Upper')],
  'c.dita': [
    topic('c', 'Gamma', '<p><keyword keyref="product"/></p><codeblock><coderef href="code.txt"/></codeblock>'),
    topic('c', 'Gamma', '<p conaction="pushreplace" conref="b.dita#b/x">Pushed</p><p><xref href="B.dita"/></p>'),
    topic(
      'c',
      'Gamma',
      '<p audience="admin">Hidden<indexterm>secret</indexterm></p><p><indexterm>open</indexterm></p>',
    ),
  ],
  'nest.dita': [
    nested('In', 'in'),
    nested('Within', 'in'),
    nested('In', 'other'),
    nested('In', 'in', 'audience="admin"'),
  ],
  'whole.dita': ['<topic id="w" conref="shared.dita#s"><title/></topic>'],
  'shared.dita': [
    shared('<ph id="name">One</ph>'),
    shared('<ph id="name">Two</ph>'),
    shared('<ph id="name">One</ph>', 'audience="admin"'),
    null,
  ],
  'linked.dita': [topic('l', 'Linked'), topic('l', 'Reached', '<p><xref href="a.dita"/></p>'), null],
  'e.dita': [
    `<!DOCTYPE topic [<!ENTITY body SYSTEM "body.txt"><!ENTITY % names SYSTEM "names.ent">%names;]>${topic('e', '&name;', '<p>&body;</p>')}`,
  ],
  'body.txt': ['Some', 'Other'],
  'names.ent': ['<!ENTITY name "Entity">', '<!ENTITY name "Renamed">'],
  'code.txt': ['one()', 'two()', null],
  'art.png': ['1', '2', null],
  'm.md': ['# Mark\n\n[Lost](lost.dita)\n', '# Mark\n\n\n\n[Lost](lost.dita)\n', '# Down\n'],
  'api.json': [operation('Get it'), operation('Fetch it')],
  'user.ditaval': [excluding('audience', 'admin'), excluding('audience', 'nobody')],
  'dita-edge.json': [
    null,
    JSON.stringify({ look: { accent: '#aa0000' } }),
    JSON.stringify({ look: { logo: 'logo.svg' } }),
  ],
  'logo.svg': ['<svg/>', '<svg></svg>'],
  'dita-edge-labels.json': [null, JSON.stringify({ en: { next: 'Onward' } })],
};

const OPTIONS = [
  [],
  ['--no-linked'],
  ['--site-url', 'https://docs.test/'],
  ['--lang', 'de'],
  ['--format', 'json'],
  ['--format', 'md'],
  ['--format', 'xml'],
];

function project(changed: Tree = {}) {
  const first = Object.entries(VERSIONS).flatMap(([path, [content]]) => (content ? [[path, content]] : []));
  const [dir, out, home] = [folderWith({ ...Object.fromEntries(first), ...changed }), folderWith(), folderWith()];
  const states = join(home, 'dita-edge/exports');
  const exportTo = (to: string, options: string[], XDG_STATE_HOME: string) =>
    cli(['export', dir, '--out', to, '--map', 'guide', '--filter', 'user', ...options], { XDG_STATE_HOME });
  const faultsIn = (err: string) => err.split('\n').filter((line) => /^(Left|The pages|dita-edge:)/.test(line));
  const run = (...options: string[]) => exportTo(out, options, home);
  return {
    dir,
    out,
    states,
    run,
    stateFile: () => join(states, readdirSync(states)[0] ?? ''),
    /** Exports again, and beside that for the first time. */
    async expectSame(...options: string[]) {
      const fresh = folderWith();
      const [again, first] = [await run(...options), await exportTo(fresh, options, folderWith())];
      expect(first.out).toContain('Exported');
      expect(treeOf(out, 'latin1')).toEqual(treeOf(fresh, 'latin1'));
      expect([again.code, faultsIn(again.err)]).toEqual([first.code, faultsIn(first.err)]);
      return again;
    },
  };
}

const resolvedIn = ({ err }: { err: string }) => Number(/Resolved (\d+) of/.exec(err)?.[1] ?? Infinity);

const STATE_DAMAGE: ((text: string) => string)[] = [
  () => '',
  () => 'null\n{}',
  (text) => text.slice(0, text.length / 2),
  (text) => text.replaceAll('Alpha', 'Omega'),
  (text) => text.replace('"format":2', '"format":3'),
  (text) => text.replace('"program":"', '"program":"another '),
];

const edits = Object.entries(VERSIONS).flatMap(([path, contents]) =>
  contents.length > 1 ? contents.map((content) => ({ path, content })) : [],
);
const step = fc.oneof(
  { weight: 12, arbitrary: fc.record({ edits: fc.array(fc.constantFrom(...edits), { minLength: 1, maxLength: 2 }) }) },
  { weight: 1, arbitrary: fc.record({ options: fc.constantFrom(...OPTIONS) }) },
  { weight: 2, arbitrary: fc.record({ output: fc.nat(), isDeleted: fc.boolean() }) },
  { weight: 1, arbitrary: fc.record({ state: fc.nat(STATE_DAMAGE.length) }) },
);

test('after any edits, an export gives the bytes and the faults of a first export', { timeout: 600_000 }, async () => {
  const start = fc.tuple(fc.constantFrom(...(VERSIONS['guide.ditamap'] ?? [])), fc.constantFrom([], [], ...OPTIONS));
  let savings = 0;
  const property = fc.asyncProperty(
    start,
    fc.array(step, { minLength: 8, maxLength: 8 }),
    async ([guide, first], steps) => {
      const { dir, out, run, stateFile, expectSame } = project({ 'guide.ditamap': guide ?? '' });
      let options = first;
      await run('--no-search', ...options);
      for (const each of steps) {
        if ('options' in each) options = each.options;
        else if ('edits' in each) {
          for (const { path, content } of each.edits)
            if (content === null) rmSync(join(dir, path), { force: true });
            else write(dir, { [path]: content });
        } else if ('output' in each) {
          const files = Object.keys(treeOf(out)).filter((file) => !file.startsWith('.'));
          const file = join(out, files[each.output % files.length] ?? '');
          if (each.isDeleted) rmSync(file);
          else writeFileSync(file, readFileSync(file).fill('x', 0, 1));
        } else {
          const damage = STATE_DAMAGE[each.state];
          if (damage) writeFileSync(stateFile(), damage(readFileSync(stateFile(), 'utf8')));
          else rmSync(stateFile());
        }
        if (resolvedIn(await expectSame('--no-search', ...options)) < Infinity) savings++;
      }
    },
  );
  await fc.assert(property, { seed: 18, numRuns: effort(3, 30), endOnFailure: true });
  expect(savings).toBeGreaterThan(5);
});

test.each([
  ['nothing', {}, 0],
  ['the text of a topic', { 'a.dita': VERSIONS['a.dita']?.[1] }, 1],
  ['an included file', { 'code.txt': 'two()' }, 1],
  ['an entity', { 'body.txt': 'Other' }, 1],
  ['a key', { 'keys.ditamap': map('Keys', product('Tern')) }, 1],
  ['a reused topic', { 'shared.dita': shared('Two') }, 2],
  ['an image', { 'art.png': '2' }, 0],
  ['the look', { 'dita-edge.json': VERSIONS['dita-edge.json']?.[2] }, Infinity],
  ['the labels', { 'dita-edge-labels.json': VERSIONS['dita-edge-labels.json']?.[1] }, Infinity],
  ['a file that nothing uses', { 'new.dita': topic('n', 'New') }, 0],
])('an edit of %s resolves only the pages that it reaches', async (_, files, count) => {
  const { dir, run, expectSame } = project();
  await run('--no-search');
  write(dir, files as Tree);
  expect(resolvedIn(await expectSame('--no-search'))).toBe(count);
});

test('in a large publication, a title resolves one page, and rewrites those whose navigation shows it', async () => {
  const parts = Array.from({ length: 16 }, (_, part) => Array.from({ length: 10 }, (_, at) => `t${part}-${at}`));
  const guide = map('Guide', parts.map((names) => `<topichead navtitle="Part">${refs(...names)}</topichead>`).join(''));
  const topics = Object.fromEntries(parts.flat().map((name) => [`${name}.dita`, topic('t', name)]));
  const { dir, run, expectSame } = project({ 'guide.ditamap': guide, ...topics });
  await run('--no-search');
  write(dir, { 't3-0.dita': topic('t', 'Renamed') });
  const again = await expectSame('--no-search');
  // Its own part, the page before it, and the cover.
  expect([resolvedIn(again), again.out]).toEqual([1, expect.stringContaining(': 12 files written')]);
  for (const [name, title] of [
    ['t9-9', 'Renamed'],
    ['t3-0', ''],
    ['t9-9', 'Part'],
    ['t3-0', 'Back'],
    ['t9-9', 'Last'],
  ]) {
    write(dir, { [`${name}.dita`]: topic('t', title) });
    expect(resolvedIn(await expectSame('--no-search'))).toBe(1);
  }
});

test.each([
  ['title', ['<b>New</b>', 'Old'], 1],
  ['description', ['Old', '<b>New</b>'], 2],
])("an edit of a topic's %s reaches only the links that quote it", async (_, [title, description], quoting) => {
  const target = (title = '', description = '') =>
    `<topic id="t"><title>${title}</title><shortdesc>${description}</shortdesc></topic>`;
  const linking = (content: string) => topic('t', 'Linking', `<p><xref href="target.dita">${content}</xref></p>`);
  const { dir, run, expectSame } = project({
    'guide.ditamap': map('Guide', refs('target', 'untitled', 'titled', 'described')),
    'target.dita': target('Old', 'Old'),
    'untitled.dita': linking(''),
    'titled.dita': linking('Own text'),
    'described.dita': linking('Own text<desc>Own description</desc>'),
  });
  await run('--no-search');
  write(dir, { 'target.dita': target(title, description) });
  expect(resolvedIn(await expectSame('--no-search'))).toBe(1 + quoting);
});

test('a page of a megabyte is written whole, and keeps its text when only its navigation changes', async () => {
  const tables = Array.from(
    { length: 3000 },
    (_, at) => `<simpletable><strow><stentry>${at} ${'凧 🪁 é '.repeat(20)}</stentry></strow></simpletable>`,
  );
  const { dir, out, run, expectSame } = project({ 'c.dita': topic('c', 'Long', tables.join('')) });
  await run('--no-search');
  write(dir, { 'b.dita': VERSIONS['b.dita']?.[0]?.replace('Beta', 'Renamed') ?? '' });
  // That page, and its parent.
  expect(resolvedIn(await expectSame('--no-search'))).toBe(2);
  const page = readFileSync(join(out, 'c.html'), 'utf8');
  const cells = page.matchAll(
    /<div class="reader-scroll" [^>]*><table.*?>(\d+) (?:凧 🪁 é ){20}<\/td>.*?<\/table><\/div>/g,
  );
  expect(Array.from(cells, ([, number]) => Number(number))).toEqual([...tables.keys()]);
  expect(page).toContain('>Renamed</a>');
});

test('a title that reuses a phrase follows an edit of that phrase', async () => {
  const { dir, out, run, expectSame } = project({ 'c.dita': topic('c', 'Part <ph conref="shared.dita#s/name"/>') });
  await run('--no-search');
  write(dir, { 'shared.dita': VERSIONS['shared.dita']?.[1] ?? '' });
  await expectSame('--no-search');
  expect(readFileSync(join(out, 'e.html'), 'utf8')).toContain('>Part Two</a>');
});

test('the index follows each of its sources, where the outline stays the same', async () => {
  const indexed = (term: string, more = '') => topic('t', 'Indexed', `<p><indexterm>${term}</indexterm>${more}</p>`);
  const reused = '<indexterm><ph conref="shared.dita#s/name"/></indexterm>';
  const link = '<xref href="linked.dita"/>';
  const { dir, out, run, expectSame } = project({
    'guide.ditamap': map(
      'Guide',
      `<topichead navtitle="Head"><topicmeta><keywords>${reused}</keywords></topicmeta>${refs('c')}</topichead>`,
    ),
    'c.dita': indexed('kite', link),
    'linked.dita': indexed('line'),
  });
  const terms = async (...options: string[]) => {
    await expectSame('--no-search', ...options);
    const index = readFileSync(join(out, 'genindex.html'), 'utf8');
    return Array.from(index.matchAll(/class="indexterm">(\w+)/g), ([, term]) => term).join();
  };
  await run('--no-search');
  write(dir, { 'c.dita': indexed('kite', `${link} More`) });
  expect(await terms()).toBe('kite,line,One');
  write(dir, { 'c.dita': indexed('sail', link) });
  expect(await terms()).toBe('line,One,sail');
  write(dir, { 'shared.dita': shared('<ph id="name">Two</ph>') });
  expect(await terms()).toBe('line,sail,Two');
  rmSync(join(out, 'genindex.html'));
  expect(await terms()).toBe('line,sail,Two');
  expect(await terms('--no-linked')).toBe('sail,Two');
});

test('an edit shows that keeps the size and the date of a file which had long been unchanged', async () => {
  const { dir, run, expectSame } = project();
  const code = join(dir, 'code.txt');
  vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 60_000);
  onTestFinished(() => void vi.restoreAllMocks());
  utimesSync(code, 1000, 1000);
  await run('--no-search');
  expect(resolvedIn(await run('--no-search'))).toBe(0);
  write(dir, { 'code.txt': 'two()' });
  utimesSync(code, 1000, 1000);
  expect(resolvedIn(await expectSame('--no-search'))).toBe(1);
});

test('a state that is damaged or from another version is not used', async () => {
  const { run, stateFile } = project();
  await run('--no-search');
  for (const damage of STATE_DAMAGE) {
    writeFileSync(stateFile(), damage(readFileSync(stateFile(), 'utf8')));
    const again = await run('--no-search');
    expect([resolvedIn(again), again.out]).toEqual([Infinity, expect.stringContaining(': 0 files written')]);
  }
});

test('the search index is built again only when a text or one of its files has changed', async () => {
  const { dir, out, run, expectSame } = project();
  const BUILDING = 'Building the search index';
  expect((await run()).err).toContain(BUILDING);
  write(dir, { 'art.png': '2' });
  rmSync(join(out, 'a.html'));
  expect((await run()).err).not.toContain(BUILDING);
  rmSync(join(out, 'pagefind/pagefind.js'));
  expect((await run()).err).toContain(BUILDING);
  write(dir, { 'code.txt': 'two()' });
  expect(resolvedIn(await expectSame())).toBe(1);
});

test('the state is the user’s alone, goes with its folder, and is not needed', async () => {
  const { dir, out, states, run, stateFile } = project();
  await run('--no-search');
  if (process.platform !== 'win32') expect(statSync(states).mode & 0o077).toBe(0);
  const orphan = stateFile();
  rmSync(out, { recursive: true });
  const other = ['export', dir, '--out', folderWith(), '--map', 'guide', '--no-search'];
  await cli(other, { XDG_STATE_HOME: join(states, '../..') });
  expect([existsSync(orphan), readdirSync(states).length]).toEqual([false, 1]);
  expect(await cli(other, { XDG_STATE_HOME: join(dir, 'a.dita') })).toMatchObject({
    code: 0,
    err: expect.stringContaining('will start afresh'),
  });
});
