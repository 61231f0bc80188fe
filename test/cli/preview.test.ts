import { createHash } from 'node:crypto';
import { renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import type { PreviewOptions } from '../../src/cli/preview.js';
import { excluding, map, topic } from '../support/api.js';
import { folderWith, previewOf, type Tree, write } from './helpers.js';

const GROUP = '/v0/en/content/docs';
const PAGE = `${GROUP}/guide/sub/a?view`;
const saying = (text: string) => topic('a', 'A', `<p>${text}</p>`);
const FILES = {
  'guide.ditamap': map('Guide', '<topicref href="sub/a.dita"/>'),
  'other.ditamap': map('Other', '<topicref href="sub/a.dita"/>'),
  'customer.ditaval': excluding('audience', 'internal'),
  'sub/a.dita': saying('first'),
};

async function start(files: Tree = {}, options?: PreviewOptions) {
  const dir = folderWith({ ...FILES, ...files });
  const preview = previewOf(dir, options);
  await preview.index();
  const get = (path: string, headers = {}) => preview.fetch(new Request(`http://docs.test${path}`, { headers }));
  const text = async (path = PAGE) => (await get(path)).text();
  const events = (await get('/_preview/changes')).body.pipeThrough(new TextDecoderStream()).getReader();
  const nextVersion = async () => /data: (.*)/.exec((await events.read()).value)[1];
  const move = (from: string, to: string) => renameSync(join(dir, from), join(dir, to));
  return { dir, get, text, move, nextVersion, version: await nextVersion() };
}

type Started = Awaited<ReturnType<typeof start>>;

const SAVES: Record<string, (started: Started, text: string) => void> = {
  'in place': ({ dir }, text) => write(dir, { 'sub/a.dita': text }),
  'by renaming a draft over the file': ({ dir, move }, text) => {
    write(dir, { 'sub/a.dita.tmp': text });
    move('sub/a.dita.tmp', 'sub/a.dita');
  },
  'by renaming the old file away': ({ dir, move }, text) => {
    move('sub/a.dita', 'sub/a.dita~');
    write(dir, { 'sub/a.dita': text });
  },
  'by making the folder again': ({ dir }, text) => {
    rmSync(join(dir, 'sub'), { recursive: true });
    write(dir, { 'sub/a.dita': text });
  },
  'by swapping the folder': ({ dir, move }, text) => {
    write(dir, { '.new/a.dita': text });
    move('sub', `.old${text.length}`);
    move('.new', 'sub');
  },
  'by swapping the whole project': ({ dir, move }, text) => {
    move('.', `../old${text.length}`);
    write(dir, { ...FILES, 'sub/a.dita': text });
  },
  'among many other files': ({ dir }, text) => {
    const others = Array.from({ length: 40 }, (_, at) => [`sub/t${at}.dita`, text]);
    write(dir, { ...Object.fromEntries(others), 'sub/a.dita': text });
  },
};

test.each(Object.keys(SAVES))('a save %s is announced without a request, and so is the next', async (how) => {
  const started = await start();
  for (const word of ['second', 'and the third']) {
    SAVES[how](started, saying(word));
    const version = await started.nextVersion();
    expect(await started.text()).toMatch(new RegExp(`${word}[^]*data-version="${version}"`));
  }
});

test('follows new folders, deletions and links', async () => {
  const { dir, get, text, nextVersion } = await start();
  write(dir, { 'new/deep/b.dita': saying('new') });
  symlinkSync('new/deep/b.dita', join(dir, 'link.dita'));
  await nextVersion();
  write(dir, { 'new/deep/b.dita': saying('edited') });
  await nextVersion();
  const list = async () => (await (await get(`${GROUP}/topic.json`)).json()).items.map(({ name }) => name);
  expect(await text(`${GROUP}/topic/link?view`)).toContain('edited');
  rmSync(join(dir, 'link.dita'));
  expect(await list()).toEqual(['topic/new/deep/b', 'topic/sub/a']);
  rmSync(join(dir, 'new'), { recursive: true });
  expect(await list()).toEqual(['topic/sub/a']);
});

test('a save that changes nothing, a swap file and Git reload nothing', async () => {
  const { dir, text, version } = await start();
  write(dir, { 'sub/a.dita': FILES['sub/a.dita'], 'sub/.a.dita.swp': 'x', '.git/index': 'x' });
  expect(await text()).toContain(`data-version="${version}"`);
});

test('can poll instead', async () => {
  const { dir, text, nextVersion } = await start({}, { poll: true });
  write(dir, { 'sub/a.dita': saying('second') });
  await nextVersion();
  expect(await text()).toContain('second');
});

test("a page lists its own faults, a reused file's too, as text", async () => {
  const { dir, text } = await start({
    'sub/a.dita': topic('a', 'A', '\n<p conref="s.dita#s/p"/>\n<xref audience="internal" keyref="nokey"/>'),
    'sub/s.dita': topic('s', 'S', '\n\n\n<p id="p"><image href="&lt;b&gt;.png"/></p><xref href="unused.dita"/>'),
  });
  const page = await text();
  expect(page).toMatch(/sub\/a\.dita:3:1<.*nokey.*sub\/s\.dita:4:11<.*&lt;b&gt;\.png/s);
  expect(page).not.toContain('unused.dita');
  expect(await text(`${PAGE}&filter=customer`)).not.toContain('nokey');
  expect(await text(`${GROUP}/guide/sub/a.html`)).not.toContain('data-version');

  write(dir, { 'sub/a.dita': '<topic id="a">\n<title>A</titel></topic>' });
  expect(await text()).toMatch(/<code>sub\/a\.dita:2:\d+<.*malformed-xml.*data-version/s);
  write(dir, { 'sub/a.dita': saying('sound'), 'guide.ditamap': map('Guide', '\n<topicref href="gone.dita"/>') });
  expect(await text(`${GROUP}/guide?view`)).toContain('<code>guide.ditamap:2:1<');
  expect(await text(`${GROUP}/guide/gone?view`)).toContain('<code>guide.ditamap:2:1<');
  expect(await text(`${GROUP}/other/sub/a?view`)).not.toContain('preview-faults');
});

test.each([PAGE, `${GROUP}/guide/none?view`])('the policy of %s admits the script by its hash', async (path) => {
  const response = await (await start()).get(path);
  const [, script] = /<script data-version[^>]*>([^<]*(?:<(?!\/script)[^<]*)*)/.exec(await response.text());
  const policy = response.headers.get('content-security-policy');
  expect(/script-src[^;]*/.exec(policy)[0]).toContain(createHash('sha256').update(script).digest('base64'));
  expect(policy).toContain("connect-src 'self'");
});

test('takes the project file, and follows its changes', async () => {
  const said = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => said.mockRestore());
  const config = { visibility: 'private', map: 'guide', filters: { guide: 'customer' }, look: { copyright: 'Acme' } };
  const { dir, get, text, nextVersion } = await start({ 'dita-edge.json': JSON.stringify(config) });
  const location = async (path: string, headers = {}) => (await get(path, headers)).headers.get('location');
  const filtered = `${GROUP}/guide/sub/a?filter=customer&view`;
  expect(await location(`${GROUP}?view`)).toBe(`${GROUP}/guide?view`);
  expect(await location(PAGE)).toBe(filtered);
  expect(await location(PAGE, { Referer: `http://docs.test${filtered}` })).toBeNull();
  expect(await location(`${GROUP}/other?view`)).toBeNull();
  expect(await text(filtered)).toContain('Acme');
  expect((await get('/v0/en/file/docs/dita-edge.json')).status).toBe(404);

  write(dir, { 'dita-edge.json': '{\n"titel": "T"}' });
  await nextVersion();
  expect(await text(filtered)).toMatch(/Acme.*dita-edge\.json:2:1.*Did you mean/s);
  expect(said).toHaveBeenCalledOnce();

  write(dir, { 'dita-edge.json': '{"lang": "de", "title": "Handbuch"}' });
  await nextVersion();
  expect(await text('/v0/de/content/docs?view')).toContain('Handbuch');
  expect(await location(PAGE)).toContain('/v0/de/');
  rmSync(join(dir, 'dita-edge.json'));
  expect(await text()).not.toMatch(/Acme|preview-faults/);
});

test("every page warns of a missing file that the look's stylesheet loads", async () => {
  const { dir, text } = await start({
    'dita-edge.json': JSON.stringify({ look: { stylesheet: 'brand.css' } }),
    'brand.css': '\nbody { background: url(paper.png) }',
  });
  expect(await text()).toMatch(/brand\.css:2:20.*loads paper\.png/);
  write(dir, { 'paper.png': '1' });
  expect(await text()).not.toContain('preview-faults');
});

test('--lang wins over the project file', async () => {
  const preview = previewOf(folderWith({ ...FILES, 'dita-edge.json': '{"lang": "de"}' }), { lang: 'fr' });
  expect(await preview.index()).toEqual([{ lang: 'fr', name: 'docs' }]);
});
