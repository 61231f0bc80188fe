import { expect, test } from 'vitest';
import { BRAND_FILES, BRANDED, LOOK } from '../pages/branded.js';
import { DOCS } from '../pages/helpers.js';
import { release } from '../releases/helpers.js';
import { apiWith, map, topic } from '../support/api.js';
import { cli, folderWith, listen, treeOf } from './helpers.js';

async function published(look: object) {
  const api = await apiWith(BRANDED);
  await api.write('PUT', DOCS, { visibility: 'published', map: 'guide', look });
  return listen(api.app.fetch);
}

test("an export from a URL has the group's look, without a token too", async () => {
  const out = folderWith();
  await cli(['export', await published(LOOK), '--out', out, '--no-search', '--site-url', 'https://example.com/docs']);
  const files = treeOf(out);
  expect(files).toMatchObject(BRAND_FILES);
  for (const part of [
    'src="../brand/logo.svg"',
    '<link rel="stylesheet" href="../brand/site.css">',
    '<link rel="canonical" href="https://example.com/docs/care/line.html">',
    '© Example Kites',
  ]) {
    expect(files['care/line.html']).toContain(part);
  }
});

test.each([[[]], [['--release', '1.0']]])(
  "an export from a URL takes the map of the group's settings: %j",
  async (flags) => {
    const api = await apiWith({ ...BRANDED, 'keys.ditamap': map('Keys', '') });
    await release(api, '1.0');
    const args = ['export', await listen(api.app.fetch), '--out', folderWith(), '--no-search', ...flags];
    expect((await cli(args)).err).toContain('Choose a map with --map: guide, keys.');
    await api.write('PUT', DOCS, { map: 'guide' });
    expect((await cli(args)).out).toContain('Exported 2 pages');
  },
);

test('a look that names a missing file, or a bad --site-url, writes nothing', async () => {
  const [out, url] = [folderWith(), await published({ logo: 'gone.png' })];
  expect(await cli(['export', url, '--out', out])).toMatchObject({
    code: 1,
    err: expect.stringContaining('The look names gone.png'),
  });
  expect((await cli(['export', url, '--out', out, '--site-url', 'example.com'])).err).toContain('--site-url takes');
  expect(treeOf(out)).toEqual({});
});

test('the search index is the same on each run, and --no-search takes it away', async () => {
  const [dir, out] = [folderWith(BRANDED), folderWith()];
  const run = (...more: string[]) => cli(['export', dir, '--out', out, ...more]);
  await run();
  expect(JSON.parse(treeOf(out)['pagefind/pagefind-entry.json']).languages.en.page_count).toBe(2);
  expect(treeOf(out)['care/line.html']).toContain('data-pagefind="../pagefind/pagefind.js"');
  expect((await run()).out).toContain(': 0 files written');
  await run('--no-search');
  expect(Object.keys(treeOf(out)).filter((file) => file.startsWith('pagefind'))).toEqual([]);
  expect(treeOf(out)['start.html']).not.toContain('role="search"');
});

test("an export has what the look's stylesheet loads, and nothing else that it names", async () => {
  const loaded = {
    'brand/fonts/Kite Sans.woff2': '1',
    'brand/fonts/old.eot': '2',
    'art/sky.png': '3',
    'art/wide(2).png': '4',
    'brand/more.css': '@import "site.css"; p{background:image-set("../art/wide\\(2\\).png" 2x)}',
  };
  const others = { 'art/unused.png': '5', 'art/root.png': '6', 'art/above.png': '7', 'secret.dita': '<topic id="s"/>' };
  const css = `@import 'more.css'; /* url(../art/unused.png) */
    @font-face{src:url(fonts/Kite%20Sans.woff2?v=2),URL( "fonts/old.eot?#iefix" ),url(fonts/gone.ttf)}
    a{background:url(../art/sky.png),url(/art/root.png),url(../../art/above.png),url(../secret.dita)}
    b{background:url(https://example.com/art/unused.png),url("data:image/png;base64,AA.png"),url(#a),url("")}`;
  const config = JSON.stringify({ look: { stylesheet: 'brand/site.css' } });
  const dir = folderWith({ ...BRANDED, ...loaded, ...others, 'brand/site.css': css, 'dita-edge.json': config });
  const out = folderWith();
  const { code, err } = await cli(['export', dir, '--out', out, '--no-search']);
  expect([code, err.match(/.*left out/g)]).toEqual([
    0,
    ['brand/site.css refers to brand/fonts/gone.ttf, which is left out'],
  ]);
  expect(treeOf(out)).toMatchObject(loaded);
  expect(Object.keys(others).filter((path) => path in treeOf(out))).toEqual([]);
});

test('the search index of an export from a URL follows an edit of any page', async () => {
  const api = await apiWith(BRANDED);
  const [url, out, fresh] = [await listen(api.app.fetch), folderWith(), folderWith()];
  await cli(['export', url, '--out', out]);
  await api.write('PUT', `${DOCS}/topic/care/line`, topic('line', 'Line', '<p>Wind it up.</p>'));
  expect((await cli(['export', url, '--out', out])).err).toContain('Building the search index');
  await cli(['export', url, '--out', fresh]);
  expect(treeOf(out, 'latin1')).toEqual(treeOf(fresh, 'latin1'));
});
