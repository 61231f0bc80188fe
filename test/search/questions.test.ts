import { describe, expect, test } from 'vitest';
import { apiWith, excluding, map, refs, topic } from '../support/api.js';
import { found, GROUP, manual, manualApi, p, searchUrl } from './helpers.js';

const ANY = '&match=any';
const section = (title: string, body: string, attributes = '') =>
  `<section ${attributes}><title>${title}</title>${body}</section>`;
const padding = (words: number) => 'padding '.repeat(words);
/** Pages with one title, so that only their text tells them apart. */
const pages = (bodies: Record<string, string>, attributes = '') =>
  Object.fromEntries(Object.entries(bodies).map(([name, body]) => [name, topic(name, 'Page', body, attributes)]));

describe('match=any', () => {
  const api = manualApi(
    pages({ a: p('Drain the tank.'), b: p('Drain and rinse the tank.'), c: p('This is what it is.') }),
  );

  test('requires no word, and ranks the page with more of them first', async () => {
    expect(await found(await api, 'should I drain, rinse or scrub the tank?')).toEqual([]);
    expect(await found(await api, 'should I drain, rinse or scrub the tank?', ANY)).toEqual(['b', 'a']);
  });

  test('takes stop words as the subject only if there is no other', async () => {
    expect(await found(await api, 'what is this rinse', ANY)).toEqual(['b']);
    expect(await found(await api, 'what is this', ANY)).toEqual(['c']);
  });

  test('has the stop words of the pages’ language', async () => {
    const german = await manualApi(pages({ a: p('Den Tank leeren.'), b: p('Wie man das macht.') }, 'xml:lang="de"'));
    expect(await found(german, 'wie leert man den Tank', ANY)).toEqual(['a']);
  });

  test('completes and corrects a word that no page has', async () => {
    for (const q of ['rin', 'rinze']) expect(await found(await api, q, ANY)).toEqual(['b']);
  });

  test('is offered by a search that finds nothing, and stays in the links', async () => {
    const { _links } = await (await api).json(searchUrl('drain unicorn'));
    expect(_links.related).toEqual([{ name: 'any', href: searchUrl('drain unicorn', ANY) }]);
    const looser = await (await api).json(`${_links.related[0].href}&limit=1`);
    expect([looser.total, looser._links.related]).toEqual([2, undefined]);
    for (const { href } of [looser._links.next, looser.facets.type[0]]) expect(href).toContain(ANY);
    for (const format of ['xml', 'html', 'md'])
      expect(await (await api).text(`${GROUP}/main.${format}?q=drain+unicorn`)).toContain('match=any');
    expect((await (await api).json(searchUrl('drain')))._links.related).toBeUndefined();
  });

  test('is the reader’s default, and any other value but all is refused', async () => {
    expect(await (await api).text(`${GROUP}/main?view&q=rinse+unicorn`)).toContain('<mark>rinse</mark>');
    expect(await (await api).text(`${GROUP}/main?view&q=rinse+unicorn&match=all`)).not.toContain('<mark>');
    const refusal = await (await (await api).request(searchUrl('tank', '&match=some'))).json();
    expect(refusal).toMatchObject({ status: 400, allowed: ['all', 'any'] });
  });

  test('gives each hit once across its pages, in falling order', async () => {
    const bodies = Array.from({ length: 45 }, (_, at) => [
      `t${at}`,
      p(`gasket ${padding(at % 7)} ${at % 2 ? 'flange' : ''}`),
    ]);
    const many = await manualApi(pages(Object.fromEntries(bodies)));
    const lists = [await many.json(searchUrl('gasket flange', ANY))];
    while (lists.at(-1)._links.next) lists.push(await many.json(lists.at(-1)._links.next.href));
    const hits = lists.flatMap(({ items }) => items);
    expect(new Set(hits.map(({ name }) => name)).size).toBe(45);
    expect(hits.map(({ score }) => score)).toEqual(hits.map(({ score }) => score).sort((a, b) => b - a));
  });
});

describe('ranking', () => {
  test.each([
    ['near each other', p(`gasket ${padding(20)} flange`), p(`gasket flange ${padding(20)}`)],
    [
      'in one section',
      section('One', p(`gasket ${padding(30)} bolt`)) + section('Two', p(`${padding(60)} flange`)),
      section('One', p(`${padding(30)} bolt`)) + section('Two', p(`gasket ${padding(60)} flange`)),
    ],
  ])('prefers words that stand %s', async (_, a, b) => {
    expect(await found(await manualApi(pages({ a, b })), 'gasket flange ', ANY)).toEqual(['b', 'a']);
  });

  test('takes the first sentence for a missing short description', async () => {
    const api = await manualApi(
      pages({ a: p('Wear gloves. Seat the gasket.'), b: p('Seat the gasket. Wear gloves.') }),
    );
    expect(await found(api, 'gasket')).toEqual(['b', 'a']);
  });

  test('counts the titles above a page, and follows an edit to one', async () => {
    const chapter = (name: string, page: string) =>
      `<topicref href="${name}.dita"><topichead navtitle="Care">${refs(page)}</topichead></topicref>`;
    const api = await apiWith({
      'main.ditamap': map('Manual', chapter('one', 'a') + chapter('two', 'b')),
      'one.dita': topic('one', 'Boiler'),
      'two.dita': topic('two', 'Pumps'),
      'a.dita': topic('a', 'Cleaning'),
      'b.dita': topic('b', 'Cleaning'),
    });
    const order = async () => (await found(api, 'clean the pump', ANY)).filter((name: string) => name.length === 1);
    expect(await order()).toEqual(['b', 'a']);
    await api.write('PUT', `${GROUP}/topic/two`, topic('two', 'Valves'));
    expect(await order()).toEqual(['a', 'b']);
  });
});

describe('common synonyms', () => {
  const api = manualApi(
    pages({
      session: p('Log on with your badge.'),
      disabling: p('The pump is disabled at night.'),
      typed: p('Open the folder.'),
      meant: p('Open the directory.'),
      general: p('A general remark.'),
      capture: p('Start a capture.'),
      head: p('The head of the maximum.'),
    }),
  );

  test.each([
    ['how do I sign in', ['session']],
    ['signing in', ['session']],
    ['a sign hangs in it', []],
    ['turn the compressor off', ['disabling']],
    ['folder', ['typed', 'meant']],
    ['directory', ['meant', 'typed']],
    ['produce', []],
    ['heap', []],
    ['cap', ['head', 'capture']],
  ])('"%s" finds %j', async (q, names) => {
    expect(await found(await api, q, ANY)).toEqual(names);
  });

  test('are highlighted, and are left out of a plain search, of quotes and of other languages', async () => {
    expect((await (await api).json(searchUrl('sign in', ANY))).items[0].snippetHtml).toContain('<mark>Log on</mark>');
    expect(await found(await api, 'folder')).toEqual(['typed']);
    expect(await found(await api, '"folder"', ANY)).toEqual(['typed']);
    const dutch = await manualApi(pages({ a: p('De directory.') }, 'xml:lang="nl"'));
    expect(await found(dutch, 'folder', ANY)).toEqual([]);
  });
});

describe('what other pages say', () => {
  const alternative = (name: string, text: string) => `<glossAlt><${name}>${text}</${name}></glossAlt>`;
  const files = (attributes = '') =>
    manual({
      ...pages({
        valve: p('Open the relief valve.'),
        anode: p('Replace the anode.'),
        reset: p('Hold the red button.'),
        index: p('<indexterm>rust protection<index-see>anode</index-see></indexterm>', attributes),
        links: p('You can <xref href="reset.dita">start afresh</xref>.', attributes),
      }),
      term: `<glossentry id="term" ${attributes}><glossterm>relief valve</glossterm><glossBody>${
        alternative('glossAcronym', 'PRV') + alternative('glossSynonym', 'blow-off')
      }</glossBody></glossentry>`,
    });
  const CASES = [
    ['PRV', 'valve'],
    ['blowoff', 'valve'],
    ['protecting against rust', 'anode'],
    ['afresh', 'reset'],
  ];

  test.each(CASES)('makes "%s" find %s, with match=any only', async (q, page) => {
    const api = await apiWith(files());
    expect(await found(api, q, ANY)).toContain(page);
    expect(await found(api, q)).not.toContain(page);
  });

  test('needs all the words of an index term', async () => {
    expect(await found(await apiWith(files()), 'rust', ANY)).toEqual(['index']);
  });

  test('follows edits to either page', async () => {
    const api = await apiWith({
      ...files(),
      'valve.dita': topic('valve', 'Page', p(`relief valve ${padding(9000)}`)),
    });
    await found(api, 'valve');
    await api.write('PUT', `${GROUP}/topic/reset`, topic('reset', 'Page', p('Hold the blue button.')));
    expect(await found(api, 'afresh', ANY)).toContain('reset');
    for (const name of ['term', 'index', 'links'])
      await api.write('PUT', `${GROUP}/topic/${name}`, topic(name, 'Page'));
    for (const [q] of CASES) expect(await found(api, q, ANY)).toEqual([]);
  });

  test('counts for nothing where the caller may not see it', async () => {
    const api = await apiWith({ ...files('audience="staff"'), 'public.ditaval': excluding('audience', 'staff') });
    await api.write('PUT', GROUP, { visibility: 'published', map: 'main', filter: 'public' });
    for (const [q] of CASES) {
      expect(await found(api, q, ANY)).toEqual([]);
      expect((await api.json(searchUrl(q, ANY), { token: true })).total).toBeGreaterThan(1);
    }
  });
});

describe('words that are written together', () => {
  const api = manualApi(
    pages({
      camel: p('Call <codeph>setWheelSpeedOptions</codeph> from JavaScript now, or XMLParser for PDFs.'),
      dotted: p('Set args.cssRoot.'),
      hyphen: p('Install the plug-ins.'),
      closed: p('Edit the stylesheet.'),
    }),
  );

  test.each([
    ['wheel speed', ['camel'], ['WheelSpeed']],
    ['"wheel speed"', ['camel'], ['WheelSpeed']],
    ['WheelSpeed', ['camel'], ['WheelSpeed']],
    ['setwheelspeedoptions', ['camel'], ['setWheelSpeedOptions']],
    ['"from javascript now"', ['camel'], ['from JavaScript now']],
    ['xml parser', ['camel'], ['XMLParser']],
    ['cssroot', ['dotted'], ['cssRoot']],
    ['plugin', ['hyphen'], ['plug-ins']],
    ['SpeedWheel', [], []],
    ['fs ', [], []],
  ])('%s finds %j', async (q, names, marked) => {
    const { items } = await (await api).json(searchUrl(q));
    expect(items.map(({ name }) => name.slice('topic/'.length))).toEqual(names);
    expect(items.flatMap(({ snippet, highlights }) => highlights.map(([from, to]) => snippet.slice(from, to)))).toEqual(
      marked,
    );
  });

  test('match=any joins neighbours, and takes apart what no page has', async () => {
    expect(await found(await api, 'style sheet', ANY)).toEqual(['closed']);
    expect(await found(await api, 'wheelspeed', ANY)).toEqual(['camel']);
    expect(await found(await api, 'auto-install', ANY)).toEqual(['hyphen']);
  });
});

describe('a hit', () => {
  const api = manualApi({
    pump: `<topic id="pump"><title>Pump</title><body>${
      p('It needs no priming.') +
      section('Priming', p('Fill the housing.'), 'id="prime"') +
      section('Winter storage', p('Drain the pump. <ul><li>Remove the plug.</li><li>Tilt it</li></ul>')) +
      section('Parts', '<simpletable><strow><stentry>Seal</stentry><stentry>4 mm</stentry></strow></simpletable>')
    }</body><topic id="motor"><title>Motor</title><body>${p('Brushless.')}</body></topic></topic>`,
  });

  test.each([
    ['pump', '', undefined],
    ['priming', '#pump/prime', 'Priming'],
    ['pump housing', '#pump/prime', 'Priming'],
    ['tilt', '#pump/winter-storage', 'Winter storage'],
    ['brushless', '#motor', 'Motor'],
  ])('for "%s" leads to "%s"', async (q, fragment, title) => {
    for (const more of ['', ANY]) {
      const [{ href, section }] = (await (await api).json(searchUrl(q, more))).items;
      expect([href, section]).toEqual([`${GROUP}/main/pump.json${fragment}`, title]);
    }
  });

  test.each(['?view&', '.html?'])('at %s leads to an id of the page, even if the author gave none', async (form) => {
    const results = await (await api).text(`${GROUP}/main${form}q=tilt`);
    const [, href, id] = /href="([^"#]+)#([^"]+)">Pump › Winter storage/.exec(results) ?? [];
    expect(await (await api).text(href)).toContain(`id="${id}"`);
  });

  test.each([
    ['tilt', 'Winter storage · Drain the pump. · Remove the plug. · <mark>Tilt</mark> it'],
    ['mm', 'Parts · Seal · 4 <mark>mm</mark>'],
  ])('for "%s" keeps the breaks between items and cells', async (q, snippetHtml) => {
    expect((await (await api).json(searchUrl(q))).items).toMatchObject([{ snippetHtml }]);
  });
});
