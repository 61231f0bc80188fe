import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { BUNDLES_FILE, bundlesModule } from '../../scripts/reader-bundles.js';
import { edit, goLive, release } from '../releases/helpers.js';
import { type Api, apiWith, excluding, map, topic, upload } from '../support/api.js';
import { BRAND_FILES, BRANDED, LOOK } from './branded.js';
import { attribute, DOCS, faultsIn, pageOf } from './helpers.js';

const START = `${DOCS}/guide/start?view`;
const open = async (api: Api, href: string) => pageOf(await (await api.request(href)).text());
type Page = ReturnType<typeof pageOf>;

const linked = (page: Page, rel: string) =>
  attribute(
    page.select('link').find((link) => attribute(link, 'rel') === rel),
    'href',
  );
const lookUrls = (page: Page) => [
  ...page.select('.reader-logo').map((logo) => attribute(logo, 'src')),
  linked(page, 'icon'),
  linked(page, 'stylesheet'),
];

describe('a look', () => {
  it('gets a warning for each file that the group lacks', async () => {
    const api = await apiWith(BRANDED);
    await api.write('PUT', DOCS, { look: { ...LOOK, favicon: 'gone.png' } });
    expect((await api.json(`${DOCS}.json?diagnostics`)).items).toMatchObject([
      { code: 'missing-target', severity: 'warning', file: 'gone.png', message: expect.stringContaining('look') },
    ]);
  });

  it('is on each page of the group, errors too, and its text stays text', async () => {
    const api = await apiWith(BRANDED);
    const text = '"><b>&amp;';
    const headerLinks = [{ title: text, href: `https://example.com/${text}` }];
    await api.write('PUT', DOCS, { look: { ...LOOK, headerLinks, copyright: text } });
    for (const href of [START, `${DOCS}/guide?view`, `${DOCS}/guide?view&q=kite`, `${DOCS}/guide/none?view`]) {
      const page = await open(api, href);
      expect(await Promise.all(lookUrls(page).map((url) => api.text(url)))).toEqual(Object.values(BRAND_FILES));
      expect([page.links('header').at(-1), ...page.links('footer')]).toEqual([
        { text, href: headerLinks[0].href },
        { text: 'Privacy', href: '/privacy' },
      ]);
      expect(page.text('footer')).toContain(text);
    }
    expect(await faultsIn(await api.text(START))).toEqual([]);
  });

  it('opens its files, and no others, in a limited view of a release that is older than they are', async () => {
    const api = await apiWith({ 'guide.ditamap': BRANDED['guide.ditamap'], 'start.dita': topic('s', 'Start') });
    await edit(api, { 'unused.png': 'unused', 'brand/site.css': BRAND_FILES['brand/site.css'] });
    await release(api, '1.0');
    await edit(api, { ...BRAND_FILES, 'brand/site.css': 'unreleased', 'brand/next.svg': 'unreleased' });
    await goLive(api, '1.0', { visibility: 'published', map: 'guide', look: LOOK });
    const urls = lookUrls(await open(api, START));
    expect(await Promise.all(urls.map((url) => api.text(url)))).toEqual(Object.values(BRAND_FILES));
    expect(lookUrls(await open(api, `${DOCS}@1.0/guide/start?view`))).toEqual(urls);
    for (const path of ['unused.png', 'brand/next.svg', 'start.dita'])
      expect(await api.status(`/v0/en/file/docs/${path}`), path).toBe(404);
    await api.write('PUT', DOCS, { look: null });
    expect(await api.status(urls[0])).toBe(404);
    await api.write('PUT', DOCS, { visibility: 'private', look: LOOK });
    expect([await api.status(urls[0]), (await open(api, START)).select('.reader-logo')]).toEqual([401, []]);
  });

  it('opens what its stylesheet loads in a limited view, for as long as it does, and never a source', async () => {
    const loaded = {
      'brand/more.css': '@import "site.css"; body{background:url(../art/sky%20blue.png)}',
      'brand/fonts/sans.woff2': 'font',
      'art/sky blue.png': 'sky',
    };
    const site = `@import "more.css"; @font-face{src:url("fonts/sans.woff2?v=2"),url(gone.ttf)}
      /* url(../unused.png) */ p{background:url(../start.dita),url(../notes.txt)}`;
    const api = await apiWith({ ...BRANDED, 'brand/site.css': site, 'unused.png': 'unused', 'notes.txt': 'notes' });
    await release(api, '1.0');
    await edit(api, loaded);
    await goLive(api, '1.0', { visibility: 'published', map: 'guide', look: LOOK });
    const stylesheet = new URL(linked(await open(api, START), 'stylesheet'), 'http://docs.test');
    const from = (url: string) => new URL(url, stylesheet).pathname;
    const urls = ['more.css', 'fonts/sans.woff2', '../art/sky%20blue.png'].map(from);
    expect(await Promise.all(urls.map((url) => api.text(url)))).toEqual(Object.values(loaded));
    for (const url of ['gone.ttf', '../unused.png', '../start.dita', '../notes.txt'])
      expect(await api.status(from(url)), url).toBe(404);
    await edit(api, { 'brand/more.css': '' });
    expect(await Promise.all(urls.map((url) => api.status(url)))).toEqual([200, 200, 404]);
  });
});

describe('a page', async () => {
  const api = await apiWith({ ...BRANDED, 'a.png': 'x' }, { publicUrl: 'https://docs.example.com' });
  await api.write('PUT', DOCS, { look: { logo: 'a.png' } });

  it('lists its headings, each a link to its own section', async () => {
    const page = await open(api, START);
    const anchors = page.select('.reader-anchor').map((link) => attribute(link, 'href'));
    expect(anchors).toEqual([
      '#start__unpacking',
      '#start__settings',
      '#start__the-field',
      '#launch',
      '#launch__in-light-wind',
    ]);
    expect(anchors.filter((href) => !page.ids.has(href.slice(1)))).toEqual([]);
    expect(page.links('.reader-outline').map(({ href }) => href)).toEqual([...anchors, ...anchors]);
    expect((await open(api, `${DOCS}/guide/care/line?view`)).select('.reader-outline')).toEqual([]);
  });

  it('has the date that its topic states, or else that of its file', async () => {
    expect((await open(api, START)).text('.reader-modified')).toBe('Last updated: March 4, 2025');
    const [time] = (await open(api, `${DOCS}/guide/care/line?view`)).select('time');
    expect(Date.now() - Date.parse(attribute(time, 'datetime'))).toBeLessThan(2 * 86_400_000);
  });

  it('has one canonical URL, and Open Graph tags', async () => {
    const page = await open(api, `${DOCS}/topic/start?view&nearest`);
    const tags = page.select('meta').map((meta) => [attribute(meta, 'property'), attribute(meta, 'content')]);
    expect(linked(page, 'canonical')).toBe(`https://docs.example.com${START}`);
    expect(Object.fromEntries(tags)).toMatchObject({
      'og:title': 'Getting started',
      'og:site_name': 'Kite guide',
      'og:description': 'From the bag to the sky.',
      'og:url': `https://docs.example.com${START}`,
      'og:image': 'https://docs.example.com/v0/en/image/docs/a.png',
    });
  });

  it.each([START, `${DOCS}/guide/none?view`])('allows only its own scripts, by their hashes: %s', async (href) => {
    const response = await api.request(href);
    const [script, ...others] = pageOf(await response.text()).select('script');
    const sources = [attribute(script, 'src'), JSON.parse(attribute(script, 'data-settings')).highlighter.src];
    const hashOf = async (src) =>
      createHash('sha256')
        .update(await api.text(src))
        .digest('base64');
    const [main, highlighter] = await Promise.all(sources.map(hashOf));
    expect(others).toEqual([]);
    expect(response.headers.get('content-security-policy')).toContain(
      `script-src 'sha256-${main}' 'sha256-${highlighter}';`,
    );
    expect((await api.ok(sources[0])).headers.get('cache-control')).toContain('immutable');
    expect((await api.ok('/reader.js?another')).headers.get('cache-control')).toBe('no-store');
  });

  it('has the scripts that src/templates/browser makes', async () => {
    const isFresh = readFileSync(BUNDLES_FILE, 'utf8').replaceAll('\r\n', '\n') === (await bundlesModule());
    expect(isFresh, 'Run npx tsx scripts/build-scripts.ts').toBe(true);
  });
});

describe('an untranslated page', () => {
  const SPANISH = '/v0/es/content/docs/guide';

  async function translated() {
    const api = await apiWith({ ...BRANDED, 'care/line.dita': topic('line', 'Line', '', 'audience="staff"') });
    await upload(api.bucket, { 'public.ditaval': excluding('audience', 'staff') });
    const files = { 'guide.ditamap': map('Guía', '<topicref href="a.dita"/>'), 'a.dita': topic('a', 'Hola') };
    await upload(api.bucket, files, 'docs', 'es');
    for (const lang of ['en', 'es']) await api.write('PUT', `/v0/${lang}/content/docs`, { visibility: 'public' });
    return api;
  }

  it("shows the default language's, marked as such, and keeps the reader in their own", async () => {
    const api = await translated();
    const page = pageOf(await api.text(`${SPANISH}/start?view&nearest`));
    expect([page.text('h1'), page.text('.reader-contents')]).toEqual(['Getting started', 'Hola']);
    expect(page.text('.reader-notice')).toBe('Esta página aún no está traducida. English');
    expect(['html', 'article'].map((tag) => attribute(page.select(tag)[0], 'lang'))).toEqual(['es', 'en']);
    expect(linked(page, 'canonical')).toBe(START);
    expect(page.links('.note')[0].href).toBe(`${SPANISH}/care/line?view`);
    expect(await api.status(attribute(page.select('img')[0], 'src'))).toBe(200);
    expect([await api.status(`${SPANISH}/start`), await api.status(`${SPANISH}/none?view`)]).toEqual([404, 404]);
  });

  it('shows only what the caller may see there, at that moment', async () => {
    const api = await translated();
    const statuses = () => Promise.all(['start', 'care/line'].map((name) => api.status(`${SPANISH}/${name}?view`)));
    expect(await statuses()).toEqual([200, 200]);
    await edit(api, { 'start.dita': topic('start', 'Revised') });
    expect(await api.text(`${SPANISH}/start?view`)).toContain('Revised');
    await api.write('PUT', DOCS, { visibility: 'published', map: 'guide', filter: 'public' });
    expect(await statuses()).toEqual([200, 404]);
    await api.write('PUT', DOCS, { visibility: 'private' });
    expect(await statuses()).toEqual([404, 404]);
    expect(await api.status(`${SPANISH}/start?view`, { token: true })).toBe(200);
  });
});
