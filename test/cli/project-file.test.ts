import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { describe, expect, test } from 'vitest';
import { guessFilters } from '../../src/cli/config/guess.js';
import { readConfig } from '../../src/cli/config/read.js';
import { excluding, map, topic } from '../support/api.js';
import { cli, folderWith, startServer, type Tree, treeOf, write } from './helpers.js';

const body = (platform: string) => `<p platform="${platform}">Only ${platform} <ph keyref="${platform}"/></p>`;
const platformMap = (platform: string) =>
  map(`For ${platform}`, `<keydef keys="${platform}"/><topicref href="a.dita"/>`).replace(
    '<map',
    '<map xml:lang="de-de"',
  );
const FILES = {
  'api-ios.ditamap': platformMap('ios'),
  'api-web.ditamap': platformMap('web'),
  'config/filter-ios.ditaval': excluding('platform', 'web'),
  'config/filter-web.ditaval': excluding('platform', 'ios'),
  'a.dita': topic('a', 'A', `${body('ios')}${body('web')}`),
  'img/logo.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>',
};
const filters = { 'api-ios': 'config/filter-ios', 'api-web.ditamap': ['./config/filter-web.ditaval'] };
const file = (config: object) => ({ 'dita-edge.json': JSON.stringify(config) });
const project = (config: object, more: Tree = {}) => folderWith({ ...FILES, ...file(config), ...more });
const schema = JSON.parse(readFileSync(join(import.meta.dirname, '../../dita-edge.schema.json'), 'utf8'));
const fitsSchema = new Ajv({ strict: false }).compile(schema);

describe('reading it', () => {
  test.each([
    ['{\n  "visibilty": "private"}', '2:3: There is no key "visibilty". Did you mean "visibility"?'],
    ['{"language": "de"}', 'Did you mean "lang"?'],
    ['{"constructor": 1}', 'There is no key "constructor"'],
    ['{"visibility": "Private"}', '"visibility" must be one of: public, private, published. It is "Private".'],
    ['{"visibility": "published"}', 'needs the key "map"'],
    ['{"visibility": "private",\n"visibility": "public"}', '2:1: The key "visibility" stands twice.'],
    ['{"lang": "en_US"}', '"lang" must be a language tag'],
    ['{"look": {\n"accent": "red"}}', '2:1: The setting look.accent must be a colour'],
    [
      '{"look": {"logo": "logo.svg"}}',
      '"look.logo" names "logo.svg", which the project lacks. Did you mean: img/logo.svg?',
    ],
    ['{"map": "api-io"}', '"map" names the map "api-io", which the project lacks. Did you mean: api-ios'],
    ['{"filters": {\n"api-ios": "filter-ios"}}', '2:1: "filters" names the filter "filter-ios"'],
    ['{"filters": {"api-ios": [], "api-ios.ditamap": []}}', 'api-ios.ditamap twice'],
    ['{"filters": {"api-ios": 1}}', '"filters.api-ios" must be the path of a DITAVAL file'],
    ['{"views": [\n{"role": "a", "map": "api-ios", "filtre": "x"}]}', '2:1: Entry 1 of the setting views has "filtre"'],
    ['{"views": [{"role": "a", "map": "api-ios",\n"filter": "ios"}]}', '2:1: "views" names the filter "ios"'],
    ['{"views": null}', 'The setting views must be a list'],
    ['{"title": "http://a",\n}', '1:21: JSON has no comma after the last item'],
    ['{\n// note\n}', '2:1: JSON has no comments'],
    ['{“title”: "A"}', 'straight double quotes'],
    ['{"title": "A"\n"lang": "de"}', '2:1: This is not JSON'],
    ['{"map": "config\\api"}', 'Write each path with /'],
    ['[]', 'The file must be an object'],
    ['', 'The file is empty'],
    [Buffer.from('{"title": "Größe"}', 'latin1'), '1:14: The bytes here are not UTF-8'],
  ])('%s is refused', async (text, message) => {
    const { code, err } = await cli(['check', folderWith({ ...FILES, 'dita-edge.json': text })]);
    expect([code, err]).toEqual([2, expect.stringContaining(message)]);
    expect(err).toMatch(/dita-edge\.json:\d+:\d+: /);
  });

  test.each(['utf8', 'utf16le'] as const)('takes %s with a byte-order mark, tabs and CRLF', (encoding) => {
    const bytes = Buffer.from('\uFEFF{\r\n\t"title": "Größe"\r\n}\r\n', encoding);
    expect(readConfig(folderWith({ 'dita-edge.json': bytes })).title).toBe('Größe');
  });

  test('is not taken for content when its letter case is wrong', async () => {
    const { err } = await cli(['check', folderWith({ ...FILES, 'DITA-Edge.json': '{}' })]);
    expect(err).toContain('DITA-Edge.json, because it must be spelled dita-edge.json');
  });

  test('the schema and the command agree', () => {
    const links = [{ title: 'Home', href: 'https://example.com/' }];
    const images = { logo: 'a.SVG', darkLogo: 'b.png', favicon: 'c.ico' };
    const look = {
      ...images,
      accent: '#a1c',
      stylesheet: 'd.css',
      headerLinks: links,
      footerLinks: [],
      copyright: 'C',
    };
    const whole = {
      $schema: 's',
      title: 'T',
      lang: 'pt-br',
      visibility: 'published',
      map: 'm',
      linked: true,
      filters,
      views: [{ role: 'partner', map: 'm', filter: 'f' }],
      look,
    };
    expect([whole, look].map(Object.keys)).toEqual(
      [schema, schema.properties.look].map((each) => Object.keys(each.properties)),
    );
    const odd = [' ', 'no such value', 1, [1], { x: 1 }, [{ title: 'T', href: 'javascript:1' }]];
    const cases = [
      whole,
      { visibility: 'published' },
      { look: { darkLogo: 'a.png' } },
      ...Object.keys(whole)
        .slice(1)
        .flatMap((key) => odd.map((value) => ({ ...whole, [key]: value }))),
      ...Object.keys(look).flatMap((key) => odd.map((value) => ({ look: { ...look, [key]: value } }))),
    ];
    const dir = folderWith();
    for (const config of cases) {
      write(dir, file(config));
      const read = expect(() => readConfig(dir), JSON.stringify(config));
      (fitsSchema(config) ? read.not : read).toThrow();
    }
    expect(fitsSchema(whole)).toBe(true);
  });
});

test('check takes each map under its own filter, unless a flag says otherwise', async () => {
  const dir = project({ filters });
  const faults = async (...flags: string[]) =>
    JSON.parse((await cli(['check', dir, '--json', ...flags])).out).diagnostics.map(({ message }) => message);
  expect(await faults()).toEqual([]);
  expect(await faults('--no-filter')).toHaveLength(2);
  expect(await faults('--map', 'api-ios', '--filter', 'filter-web')).toEqual([expect.stringContaining('"web"')]);
  expect((await cli(['check', dir, '--no-filter', '--filter', 'filter-web'])).code).toBe(2);
});

test('export takes the map, its filter, the language and the look, and never the file itself', async () => {
  const look = { logo: 'img/logo.svg', copyright: 'Acme' };
  const a = topic('a', 'A', `${body('ios')}${body('web')}<xref href="dita-edge.json" format="json"/>`);
  const dir = project(
    { lang: 'fr', map: 'api-web', filters, look },
    { 'a.dita': a, 'api-web.ditamap': map('W', '<topicref href="a.dita"/>') },
  );
  const exported = async (...flags: string[]) => {
    const out = folderWith();
    expect((await cli(['export', dir, '--out', out, '--no-search', ...flags])).code).toBe(0);
    return treeOf(out);
  };
  const site = await exported();
  expect(site['a.html']).toMatch(/lang="fr".*img\/logo\.svg.*Only web.*Acme/s);
  expect(site['a.html']).not.toContain('Only ios');
  expect([site['img/logo.svg'], site['dita-edge.json']]).toEqual([FILES['img/logo.svg'], undefined]);
  expect((await exported('--map', 'api-ios'))['a.html']).not.toContain('Only web');
  expect((await exported('--no-filter', '--lang', 'es'))['a.html']).toMatch(/lang="es".*Only ios.*Only web/s);
});

test('check, push and the API warn of a missing file that the stylesheet loads, at its line', async () => {
  const dir = project(
    { filters, look: { stylesheet: 'brand/site.css' } },
    {
      'brand/site.css': '@import "more.css";\na{background:url(../img/logo.svg)}',
      'brand/more.css': '/* url(unused.png) */\n@font-face{src:url(gone.woff2)}',
    },
  );
  const message = 'The stylesheet loads brand/gone.woff2, which does not exist.';
  const warnings = [
    { code: 'missing-target', severity: 'warning', message, file: 'brand/more.css', line: 2, column: 16 },
  ];
  const aboutStyles = (all: { file: string }[]) => all.filter(({ file }) => file.startsWith('brand/'));
  expect(aboutStyles(JSON.parse((await cli(['check', dir, '--json'])).out).diagnostics)).toEqual(warnings);
  const { api, run } = await startServer();
  expect(await run('push', dir)).toMatchObject({ code: 0, err: expect.stringContaining(`more.css:2: ${message}`) });
  expect(aboutStyles((await api.json('/v0/en/content/docs.json?diagnostics')).items)).toMatchObject(warnings);
});

describe('push', () => {
  const GROUP = '/v0/en/content/docs';
  const published = { visibility: 'published', map: 'api-ios', filters };

  /** Notes what outsiders can read of the topic, each time that files arrive. */
  async function startWatched() {
    const server = await startServer({ revisionCheckSeconds: 0 });
    const { api, gate } = server;
    const settings = async () => (await api.json(`${GROUP}.json`, { token: true })).settings;
    const seen: string[] = [];
    gate.answer = async ({ method }) => {
      if (method === 'POST')
        seen.push(
          await settings().then(
            ({ visibility }) => visibility,
            () => 'absent',
          ),
        );
      return undefined;
    };
    return { ...server, settings, visibilities: () => [...new Set(seen.splice(0))] };
  }

  test('sets a new group up before any file, and does not send the project file', async () => {
    const { api, run, stored, settings, visibilities, writes } = await startWatched();
    const dir = project({ ...published, title: 'API', look: { accent: '#A1C' } });
    expect((await run('push', dir, '--dry-run')).out).toContain('set visibility to "published"');
    expect(writes).toEqual([]);
    expect((await run('push', dir)).code).toBe(0);
    expect(visibilities()).toEqual(['published']);
    expect(await settings()).toMatchObject({ title: 'API', filter: 'config/filter-ios', look: { accent: '#aa11cc' } });
    expect(await stored()).not.toContain('dita-edge.json');
    expect(await api.text(`${GROUP}/api-ios/a.md`)).not.toContain('Only web');
    writes.length = 0;
    await run('push', dir);
    expect(writes).toEqual([]);
  });

  test('restricts a group before the files, opens it after them, and keeps it private while its map changes', async () => {
    const { run, settings, visibilities } = await startWatched();
    const dir = project({});
    await run('push', dir);
    visibilities();
    const steps = [
      [{ visibility: 'private' }, 'private'],
      [published, 'private'],
      [published, 'published'],
      [{ ...published, map: 'api-web' }, 'private'],
      [{ visibility: 'public' }, 'published'],
    ] as const;
    for (const [at, [config, during]] of steps.entries()) {
      write(dir, { ...file(config), 'b.dita': topic('b', `B${at}`) });
      await run('push', dir);
      expect([visibilities(), (await settings()).visibility]).toEqual([[during], config.visibility]);
    }
    // A setting that the file omits keeps its value.
    expect((await settings()).filter).toBe('config/filter-web');
  });

  test('sets the views, and gives a role none while its view and the files both change', async () => {
    const { run, settings, gate, writes } = await startWatched();
    const view = (role: string, platform: string) => ({
      role,
      map: `api-${platform}`,
      filter: `config/filter-${platform}`,
    });
    const staff = { role: 'staff', map: 'api-web' };
    const stating = (...views: object[]) => file({ visibility: 'private', views });
    const dir = project({}, stating(view('partner', 'ios'), { ...staff, map: './api-web.ditamap' }));
    await run('push', dir);
    expect((await settings()).views).toEqual([view('partner', 'ios'), staff]);
    writes.length = 0;
    await run('push', dir);
    expect(writes).toEqual([]);

    const during: unknown[] = [];
    gate.answer = async ({ method }) => void (method === 'POST' && during.push((await settings()).views));
    write(dir, { ...stating(view('partner', 'web'), staff), 'b.dita': topic('b', 'B') });
    expect((await run('push', dir)).code).toBe(0);
    expect([during, (await settings()).views]).toEqual([[[staff]], [view('partner', 'web'), staff]]);

    write(dir, file({}));
    await run('push', dir);
    expect((await settings()).views).toHaveLength(2);
    write(dir, stating());
    expect((await run('push', dir)).out).toContain('views to none');
    expect((await settings()).views).toBeUndefined();
  });

  test('a flag wins, and a push with a refused file opens nothing', async () => {
    const { run, settings } = await startWatched();
    const dir = project({ ...published, views: [{ role: 'partner', map: 'api-web' }] });
    await run('push', dir, '--visibility', 'private');
    expect((await settings()).views).toBeUndefined();
    write(dir, { 'bad.dita': '<topic' });
    expect(await run('push', dir)).toMatchObject({ code: 1, err: expect.stringContaining('Not set') });
    expect((await settings()).visibility).toBe('private');
  });

  test('sends nothing if the settings are wrong or refused', async () => {
    const { run, writes, gate } = await startServer();
    const several = { 'api-ios': ['config/filter-ios', 'config/filter-web'] };
    expect((await run('push', project({ ...published, filters: several }))).err).toContain('published through one');
    expect((await run('push', project({ ...published, filters: { 'api-ios': 'gone' } }))).code).toBe(2);
    expect(writes).toEqual([]);
    gate.answer = ({ method }) => (method === 'PUT' ? Response.json({ detail: 'No.' }, { status: 400 }) : undefined);
    expect([(await run('push', project(published))).code, writes]).toEqual([1, ['PUT']]);
  });

  test('and pull use its language, and pull leaves it alone', async () => {
    const { run, stored } = await startServer();
    const dir = project({ lang: 'de' });
    await run('push', dir);
    expect(await stored('de')).toContain('a.dita');
    expect((await run('pull', dir, '--delete', '--force')).out).toContain('Pulled de/docs: 0 fetched, 0 deleted');
  });
});

describe('init', () => {
  const written = (dir: string) => JSON.parse(treeOf(dir)['dita-edge.json']);

  test('writes what it finds, once', async () => {
    const dir = folderWith({ ...FILES, '../node_modules/dita-edge/dita-edge.schema.json': '{}' });
    await cli(['init', dir, '--dry-run']);
    expect(treeOf(dir)).toEqual(FILES);
    expect((await cli(['init', dir])).err).toContain('is public');
    expect(written(dir)).toEqual({
      $schema: '../node_modules/dita-edge/dita-edge.schema.json',
      title: 'docs',
      lang: 'de-DE',
      filters: { 'api-ios.ditamap': 'config/filter-ios.ditaval', 'api-web.ditamap': 'config/filter-web.ditaval' },
      look: { logo: 'img/logo.svg' },
    });
    expect(fitsSchema(written(dir))).toBe(true);
    expect(await cli(['check', dir])).toMatchObject({ code: 0, out: '' });
    expect(await cli(['init', dir])).toMatchObject({ code: 2, err: expect.stringContaining('--force') });
  });

  test('takes flags, and asks which map to publish', async () => {
    const dir = project({});
    const flags = ['init', dir, '--force', '--visibility', 'published'];
    expect((await cli(flags)).err).toContain('Choose a map with --map: api-ios, api-web.');
    await cli([...flags, '--map', 'api-web', '--filter', 'filter-ios', '--lang', 'fr']);
    expect(written(dir)).toMatchObject({
      title: 'For web',
      lang: 'fr',
      visibility: 'published',
      map: 'api-web.ditamap',
      filters: { 'api-web.ditamap': 'config/filter-ios.ditaval' },
    });
  });

  test('pairs a map with a filter only where their names leave no doubt', () => {
    const maps = ['API_Android', 'API_Android_TV', 'API_CPP', 'API_Web_Mac'].map((name) => `${name}.ditamap`);
    const names = ['android', 'android-tv', 'web', 'mac', 'api'].map((name) => `filter-${name}.ditaval`);
    expect([...guessFilters(maps, names)]).toEqual([0, 1].map((at) => [maps[at], names[at]]));
  });
});
