import { describe, expect, test } from 'vitest';
import { apiWith, excluding, keydef, map, refs, topic } from '../support/api.js';
import { found, GROUP, MAIN, manual, manualApi, p, searchUrl } from './helpers.js';

const filler = p('Nothing else of note happens in this paragraph, which only takes up some room.');

describe('a list of hits', () => {
  const files = {
    'main.ditamap': map(
      'Manual',
      '<topichead navtitle="Care"><topicref href="boiler.dita"><topicref href="valve.dita"/></topicref></topichead>',
    ),
    'boiler.dita': topic('boiler', 'The boiler', p('It heats water.')),
    'valve.dita': topic('valve', 'Relief valve', p('Open the <b>spigot</b> when 1 &lt; 2 &amp; &lt;script> *shows*.')),
    'loose.dita': topic('loose', 'Spare parts', p('A spare spigot.')),
  };

  test('has title, snippet, breadcrumbs and total', async () => {
    const { total, items, _links } = await (await apiWith(files)).json(searchUrl('spigot'));
    expect(total).toBe(1);
    expect(items).toEqual([
      {
        name: 'topic/valve',
        title: 'Relief valve',
        href: `${GROUP}/main/valve.json`,
        type: 'topic',
        score: expect.any(Number),
        snippet: 'Open the spigot when 1 < 2 & <script> *shows*.',
        highlights: [[9, 15]],
        snippetHtml: 'Open the <mark>spigot</mark> when 1 &lt; 2 &amp; &lt;script&gt; *shows*.',
        breadcrumbs: [
          { title: 'Care' },
          { title: 'The boiler', name: 'topic/boiler', href: `${GROUP}/main/boiler.json` },
        ],
      },
    ]);
    expect(_links.self.href).toBe(`${MAIN}?q=spigot`);
  });

  test('comes in each format, with text as text', async () => {
    const api = await apiWith(files);
    const xml = await api.text(`${GROUP}/main?q=spigot`);
    expect(xml).toContain('<list q="spigot" total="1">');
    expect(xml).toMatch(/highlights="9-15".* breadcrumbs="Care › The boiler">topic\/valve<\/name><facet type="type"/);
    const html = await api.text(`${GROUP}/main.html?q=spigot+%3Cscript%3E`);
    expect(html).toContain('<mark>spigot</mark>');
    expect(html).toContain('Care › The boiler');
    expect(html).not.toContain('<script');
    const markdown = await api.text(`${GROUP}/main.md?q=spigot`);
    expect(markdown).toContain(`[Relief valve](${GROUP}/main/valve.md)`);
    expect(markdown).toContain('Open the **spigot** when 1 < 2 & \\<script> \\*shows\\*.');
  });

  test('of a group has the topics that no map uses', async () => {
    const api = await apiWith(files);
    const { items } = await api.json(searchUrl('spigot', '', `${GROUP}.json`));
    expect(items.map(({ href }) => href).sort()).toEqual([`${GROUP}/topic/loose.json`, `${GROUP}/topic/valve.json`]);
    expect(await found(api, 'spare', '', `${GROUP}/topic.json`)).toEqual(['loose']);
    expect(await found(api, 'spigot', '', `${GROUP}/map/main.json`)).toEqual(['valve']);
  });

  test('comes 20 at a time, and keeps the query in its links', async () => {
    const names = Array.from({ length: 45 }, (_, at) => `t${at}`);
    const api = await manualApi(
      Object.fromEntries(names.map((name) => [name, topic(name, name, p('R&amp;D gasket'))])),
    );
    const pages = [await api.json(searchUrl('R&D gasket', '&facet.type=topic'))];
    while (pages.at(-1)._links.next) pages.push(await api.json(pages.at(-1)._links.next.href));
    expect(pages.map(({ items, total }) => [items.length, total])).toEqual([
      [20, 45],
      [20, 45],
      [5, 45],
    ]);
    expect(new Set(pages.flatMap(({ items }) => items.map(({ name }) => name))).size).toBe(45);
    expect(pages[2]._links.prev.href).toContain('facet.type=topic');
  });

  test('can be saved as a map, and read as one', async () => {
    const api = await apiWith(files);
    const saved = await api.text(`${GROUP}?q=spigot&fmt=ditamap`);
    expect((await api.write('PUT', `${GROUP}/map/spigots`, saved)).status).toBe(201);
    const { items } = await api.json(`${GROUP}/spigots.json`);
    expect(items.map(({ name }) => name).sort()).toEqual(['topic/loose', 'topic/valve']);
  });

  test.each(['', ' ', '""', '"', '*', '\u0000', '\u0301', '__proto__', 'constructor', '(['])(
    'is empty for %j',
    async (q) => {
      expect(await (await apiWith(files)).json(searchUrl(q))).toMatchObject({ total: 0, items: [] });
    },
  );

  test('is refused for an unknown facet or an endless query', async () => {
    const api = await apiWith(files);
    const refusal = await (await api.request(searchUrl('valve', '&facet.colour=red'))).json();
    expect(refusal).toMatchObject({ status: 400, allowed: expect.arrayContaining(['facet.audience']) });
    expect(await api.status(searchUrl(Array.from({ length: 50 }, (_, at) => `w${at}`).join(' ')))).toBe(400);
  });

  test('has one hit for the uses of a topic that read the same', async () => {
    const scoped = (name: string) =>
      `<topicgroup keyscope="${name}">${keydef('k', name)}<topicref href="b.dita"/></topicgroup>`;
    const api = await apiWith({
      'main.ditamap': map('Manual', refs('a', 'a') + scoped('red') + scoped('blue')),
      'a.dita': topic('a', 'Twice', p('gasket')),
      'b.dita': topic('b', 'Scoped', p('flange <keyword keyref="k"/>')),
    });
    expect((await api.json(searchUrl('gasket'))).items.map(({ href }) => href)).toEqual([`${GROUP}/main/a.json`]);
    expect((await api.json(searchUrl('flange'))).total).toBe(2);
  });
});

describe('what is searched', () => {
  const files = {
    ...manual(
      {
        pump: topic(
          'pump',
          'Pump',
          `<p conref="lib.dita#lib/warning"/>${p('Take the <keyword keyref="tool"/>.')}${p('The passcode is marzipan.', 'audience="admin"')}` +
            '<draft-comment>lawsuit <indexterm>liability</indexterm></draft-comment><data name="x">ledger</data>' +
            '<p><indexterm>cavitation</indexterm><image href="p.png"><alt>impeller</alt></image><xref href="root.dita"/></p>',
        ),
        root: `<task id="root" audience="admin"><title>Root access</title><shortdesc>Superuser pump.</shortdesc></task>`,
      },
      keydef('tool', 'crowbar', 'audience="admin"') + keydef('tool', 'spanner', 'audience="user"'),
    ),
    'lib.dita': topic('lib', 'Library', p('Beware of steam.', 'id="warning"') + p('An unreleased feature.')),
    'users.ditaval': excluding('audience', 'admin'),
  };

  test('is what the reader sees, with index terms and the text of images', async () => {
    const api = await apiWith(files);
    for (const q of ['steam', 'crowbar', 'marzipan', 'cavitation', 'impeller'])
      expect(await found(api, q)).toEqual(['pump']);
    for (const q of ['spanner', 'unreleased', 'lawsuit', 'liability', 'ledger'])
      expect(await found(api, q)).toEqual([]);
    expect(await found(api, 'superuser')).toEqual(['root']);
  });

  test.each([
    ['&filter=users', MAIN],
    ['&when.audience=user', MAIN],
    ['&filter=users', `${GROUP}.json`],
    ['&when.audience=user', `${GROUP}.json`],
  ])('follows %s on %s', async (conditions, list) => {
    const api = await apiWith(files);
    expect(await found(api, 'marzipan', '', list)).toEqual(['pump']);
    for (const q of ['marzipan', 'marzi', 'marzipam', 'crowbar', 'superuser'])
      expect(await found(api, q, conditions, list)).toEqual([]);
    expect(await found(api, 'spanner', conditions, list)).toEqual(['pump']);
    const answer = await api.json(searchUrl('pump', conditions, list));
    expect(answer).toMatchObject({ total: 1, facets: { audience: [], type: [{ value: 'topic', count: 1 }] } });
    expect(answer.items[0].href).toContain(conditions.slice(1));
    expect(JSON.stringify(answer)).not.toMatch(/marzipan|crowbar|admin/);
  });

  test('in a published group, is only its map through its filter', async () => {
    const api = await apiWith(files);
    await api.write('PUT', GROUP, { visibility: 'published', map: 'main', filter: 'users' });
    const asAdmin = await api.json(searchUrl('unreleased', '', `${GROUP}.json`), { token: true });
    expect(asAdmin.total).toBe(1);
    for (const list of [MAIN, `${GROUP}.json`, `${GROUP}/topic.json`]) {
      for (const q of ['unreleased', 'marzipan', 'superuser'])
        expect(await found(api, q, '&when.audience=admin', list)).toEqual([]);
      expect(await found(api, 'unreleased', '', list)).toEqual([]);
      const { items } = await api.json(searchUrl('steam', '', list));
      expect(items.map(({ href }) => href)).toEqual([`${GROUP}/main/pump.json?resolve`]);
    }
    await api.write('PUT', GROUP, { visibility: 'private' });
    expect(await api.status(searchUrl('steam'))).toBe(401);
  });

  test('includes a title that only the map gives, and shows a search title', async () => {
    const api = await apiWith({
      'main.ditamap': map('Manual', '<topicref href="a.dita" locktitle="yes" navtitle="Quickstart"/>'),
      'a.dita':
        '<topic id="a"><title>First steps</title><titlealts><searchtitle>Setting out</searchtitle></titlealts></topic>',
    });
    for (const q of ['quickstart', 'first steps', 'setting out'])
      expect((await api.json(searchUrl(q))).items).toMatchObject([{ title: 'Setting out' }]);
  });
});

describe('ranking', () => {
  test('puts titles before keywords and index terms, those before short descriptions, and text last', async () => {
    const page = (head: string, body = '') =>
      `<topic id="t"><title>Other things</title>${head}<body>${filler}${body}</body></topic>`;
    const api = await manualApi({
      a: page('', p('A gasket.')),
      b: page('<shortdesc>A gasket.</shortdesc>'),
      c: page('<prolog><metadata><keywords><keyword>gasket</keyword></keywords></metadata></prolog>'),
      d: page('', p('<indexterm>gasket</indexterm>')),
      e: topic('e', 'The gasket', filler),
    });
    expect(await found(api, 'gasket')).toEqual(['e', 'c', 'd', 'b', 'a']);
  });

  test('prefers rare words, short pages, and the page whose whole title was typed', async () => {
    const api = await manualApi({
      a: topic('a', 'A', p('common common common rare')),
      b: topic('b', 'B', p('common rare rare rare')),
      c: topic('c', 'C', p('common flange') + filler + filler),
      d: topic('d', 'D', p('common flange')),
      e: topic('e', 'Drain the tank quickly', p('Drain the tank. '.repeat(9))),
      f: topic('f', 'Drain the tank', filler),
    });
    expect(await found(api, 'common rare')).toEqual(['b', 'a']);
    expect(await found(api, 'flange')).toEqual(['d', 'c']);
    expect(await found(api, 'drain the tank')).toEqual(['f', 'e']);
  });
});

describe('a query', () => {
  const texts = {
    phrase: 'Turn the red wheel slowly.',
    scattered: 'The wheel is red.</p><p>Red</p><p>wheel',
    config: 'The configuration of Zürich’s Straße café.',
    install: 'She installed the batteries.',
    dotted: 'Set <codeph>args.css</codeph> and <codeph>conref-target</codeph> in C++.',
    spaced: 'Pass args css, then a target for the conref in C.',
    code: 'Error E1041 and the <keyword>Pro</keyword>Line menu <menucascade><uicontrol>File</uicontrol><uicontrol>Quit</uicontrol></menucascade>',
    tokyo: '東京都でソフトウェアを更新します。',
    kyoto: '京都の設定を変更します。',
    chinese: '请重新启动数据库服务器。',
  };
  const api = manualApi({
    ...Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, topic(name, 'Page', p(text))])),
    german: topic('de', 'Seite', p('Die Häuser und Verbindungen.'), 'xml:lang="de-DE"'),
    french: topic('fr', 'Page', p('Les chevaux et une imprimante installée.'), 'xml:lang="fr"'),
    russian: topic('ru', 'Page', p('Настройки сервера.'), 'xml:lang="ru"'),
  });

  test.each([
    ['red wheel', ['phrase', 'scattered']],
    ['"red wheel"', ['phrase']],
    ['“red wheel” slowly', ['phrase']],
    ['"wheel slowly turn"', []],
    ['"red whe', ['phrase']],
    ['red unicorn', []],
    ['how do I turn a wheel', ['phrase']],
    ['she and the', ['install']],
    ['conref-targte', ['dotted']],
    ['configura', ['config']],
    ['confi zurich', []],
    ['zurich conf', ['config']],
    ['conf ', []],
    ['confguration', ['config']],
    ['configuratoin zurich', ['config']],
    ['konfiguration', ['config']],
    ['konfiguratoin', []],
    ['"konfiguration"', []],
    ['E1042', []],
    ['ZURICH strasse CAFE', ['config']],
    ["zurich's", ['config']],
    ['cafe\u0301', ['config']],
    ['battery installing', ['install']],
    ['haus verbindung ', ['german']],
    ["cheval l'imprimante installee", ['french']],
    ['настройка сервер ', ['russian']],
    ['args.css', ['dotted', 'spaced']],
    ['"args.css"', ['dotted']],
    ['args.cs', ['dotted', 'spaced']],
    ['conref-target', ['dotted']],
    ['C++', ['dotted']],
    ['proline quit', ['code']],
    ['更新', ['tokyo']],
    ['京都', ['kyoto']],
    ['ｿﾌﾄｳｪｱ', ['tokyo']],
    ['設定 変更', ['kyoto']],
    ['服务器', ['chinese']],
    ['数据库', ['chinese']],
    ['"启动数据"', ['chinese']],
  ])('%s finds %j', async (q, names) => {
    expect(await found(await api, q)).toEqual(names);
  });

  test.each([
    ['"red wheel"', ['red wheel']],
    ['battery instal', ['installed', 'batteries']],
    ['confguration cafe', ['configuration', 'café']],
    ['args.css', ['args.css']],
    ['"file quit"', ['File > Quit']],
    ['更新', ['更新']],
  ])('%s highlights %j', async (q, words) => {
    const [{ snippet, highlights }] = (await (await api).json(searchUrl(q))).items;
    expect(highlights.map(([start, end]) => snippet.slice(start, end))).toEqual(words);
  });

  test('is shown by the passage that has most of it', async () => {
    const long = await manualApi({
      a: topic(
        'a',
        'A',
        `${p('A gasket.')}${filler.repeat(60)}${p('Fit the gasket to the flange.')}${filler.repeat(9)}`,
      ),
    });
    const [{ snippetHtml }] = (await long.json(searchUrl('flange gasket'))).items;
    expect(snippetHtml).toMatch(
      /^…Fit the <mark>gasket<\/mark> to the <mark>flange<\/mark>\. Nothing .{100,170}\w,?…$/,
    );
  });

  test('ends its snippet after an identifier that the last match is part of', async () => {
    const api = await manualApi({
      a: topic('a', 'A', p(`Gasket ${'and so on '.repeat(18)}the flange-bolt-torque table.`)),
    });
    expect((await api.json(searchUrl('gasket flange'))).items[0].snippet).toMatch(/flange-bolt-torque…$/);
  });
});

test('facets count the hits, and narrow them', async () => {
  const metadata =
    '<audience type="installer"/><category>__proto__</category><prodinfo><prodname>Pump 9</prodname></prodinfo>';
  const api = await manualApi({
    a: `<task id="a" platform="linux mac"><title>Gasket</title><prolog><metadata>${metadata}</metadata></prolog></task>`,
    b: '<task id="b" platform="linux"><title>Gasket</title></task>',
    c: '<concept id="c" platform="mac"><title>Gasket</title></concept>',
    d: '<reference id="d" platform="bsd"><title>Flange</title></reference>',
  });
  const counts = ({ facets }) =>
    Object.fromEntries(
      Object.keys(facets).map((name) => [name, facets[name].map(({ value, count }) => `${value} ${count}`)]),
    );
  const all = await api.json(searchUrl('gasket'));
  expect(counts(all)).toEqual({
    type: ['task 2', 'concept 1'],
    audience: ['installer 1'],
    product: ['Pump 9 1'],
    platform: ['linux 2', 'mac 2'],
    category: ['__proto__ 1'],
  });
  const tasks = await api.json(all.facets.type[0].href);
  expect(tasks.total).toBe(2);
  expect(counts(tasks)).toMatchObject({ type: ['task 2', 'concept 1'], platform: ['linux 2', 'mac 1'] });
  expect(tasks.facets.type[0]).toMatchObject({ selected: true, href: searchUrl('gasket') });
  expect(await found(api, 'gasket', '&facet.type=task&facet.type=concept&facet.platform=mac')).toEqual(['a', 'c']);
});
