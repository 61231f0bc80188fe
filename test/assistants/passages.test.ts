import { describe, expect, test } from 'vitest';
import { GROUP, MAIN, manual, manualApi } from '../search/helpers.js';
import { type Api, apiWith, excluding, map, ORIGIN, refs, startApi, topic } from '../support/api.js';

const LIST = `${MAIN}?passages`;
const many = (count: number, make: (number: number) => string) =>
  Array.from({ length: count }, (_, at) => make(at + 1)).join('');
const FILLER = 'Some words that take up room. '.repeat(6);

async function all(api: Api, first = LIST) {
  const lists = [await api.json(first)];
  while (lists.at(-1)._links.next) lists.push(await api.json(lists.at(-1)._links.next.href));
  return lists.flatMap(({ items }) => items);
}

const passagesOf = async (xml: string) => all(await manualApi({ a: xml }));

describe('a page', () => {
  const files = {
    'main.ditamap': map(
      'Manual',
      `<topichead navtitle="Care"><topicref href="pump.dita">${refs('seal')}</topicref></topichead>`,
    ),
    'seal.dita': topic('seal', 'Seal'),
    'pump.dita': `<topic id="pump" product="p9"><title>Pump</title><shortdesc>It moves water.</shortdesc><body>
      <section id="prime"><title>Priming</title><p id="fill">Fill it<fn>With water.</fn>.</p><p audience="staff">xyzzy</p></section>
      <section><title>Storage</title><p>See <xref href="#pump/prime"/> and <xref href="seal.dita"/>.</p></section>
      <p>That is all.</p><draft-comment>plugh</draft-comment></body>
      <concept id="motor"><title>Motor</title><conbody><p>Brushless.</p></conbody></concept></topic>`,
    'public.ditaval': excluding('audience', 'staff'),
  };
  const READER = `${ORIGIN}${GROUP}/main`;

  test('is divided at its sections and topics, into pieces that stand alone', async () => {
    const items = await all(await apiWith(files));
    expect(items.map(({ href, markdown }) => [href.replace(`${GROUP}/main/`, ''), markdown])).toEqual([
      ['pump.json?resolve#pump', '# Pump\n\nIt moves water.\n'],
      ['pump.json?resolve#pump/prime', '# Pump\n\n## Priming\n\nFill it[^1].\n\nxyzzy\n\n[^1]: With water.\n'],
      [
        'pump.json?resolve#pump/storage',
        `# Pump\n\n## Storage\n\nSee [Priming](${READER}/pump?view#pump__prime) and [Seal](${READER}/seal?view).\n`,
      ],
      ['pump.json?resolve#pump/more', '# Pump\n\nThat is all.\n'],
      ['pump.json?resolve#motor', '# Pump\n\n## Motor\n\nBrushless.\n'],
      ['seal.json?resolve#seal', '# Seal\n'],
    ]);
    expect(items[4]).toMatchObject({
      name: 'topic/pump',
      title: 'Motor',
      type: 'concept',
      lang: 'en',
      url: `${READER}/pump?view#motor`,
      metadata: { product: ['p9'] },
      breadcrumbs: [{ title: 'Care' }, { title: 'Pump', name: 'topic/pump' }],
    });
  });

  test('follows filters, and a limited view', async () => {
    const api = await apiWith(files);
    const filtered = await all(api, `${LIST}&filter=public&limit=2`);
    expect(
      filtered.filter(({ href, url }) => href.includes('filter=public') && url.includes('filter=public')),
    ).toHaveLength(6);
    await api.write('PUT', GROUP, { visibility: 'published', map: 'main', filter: 'public' });
    const limited = await all(api);
    expect(limited).toHaveLength(6);
    expect(JSON.stringify([filtered, limited])).not.toMatch(/xyzzy|plugh/);
  });

  test('keeps its addresses under an edit, and the hashes of what did not change', async () => {
    const api = await apiWith(files);
    const before = await all(api);
    await api.write('PUT', `${GROUP}/topic/pump`, files['pump.dita'].replace('Fill it', 'Top it up'));
    const after = await all(api, `https://elsewhere.test${LIST}`);
    expect(after.map(({ href }) => href)).toEqual(before.map(({ href }) => href));
    expect(after.filter(({ hash }, at) => hash !== before[at].hash).map(({ title }) => title)).toEqual(['Priming']);
  });

  test('is listed in XML too', async () => {
    expect(await (await apiWith(files)).text(`${GROUP}/main?passages`)).toMatch(
      /<name title="Motor" [^>]*breadcrumbs="Care › Pump" markdown="# Pump&#(10|xA);/,
    );
  });
});

describe('a long section', () => {
  const step = (number: number) =>
    `<step><cmd>Begin ${number}.</cmd><info><note type="warning">${FILLER}</note><p>End ${number}.</p></info></step>`;
  const task = `<task id="a"><title>Task</title><taskbody><context>Why.</context><steps>${many(30, step)}</steps></taskbody></task>`;
  const row = (number: number) => `<row><entry>Key ${number}</entry><entry>${FILLER}</entry></row>`;
  const head = '<thead><row><entry>Name</entry><entry>Use</entry></row></thead>';
  const table = topic(
    'a',
    'Keys',
    `<table><title>All keys</title><tgroup cols="2">${head}<tbody>${many(30, row)}</tbody></tgroup></table>`,
  );

  test('is divided between steps, which keep their numbers', async () => {
    const items = await passagesOf(task);
    const numbers = (pattern: RegExp) =>
      items.map(({ markdown }) => [...markdown.matchAll(pattern)].map(([, number]) => Number(number)));
    expect(items.length).toBeGreaterThan(2);
    expect(numbers(/^(\d+)\. Begin \1\./gm).flat()).toEqual(Array.from({ length: 30 }, (_, at) => at + 1));
    expect(numbers(/End (\d+)/g)).toEqual(numbers(/Begin (\d+)/g));
    expect(Math.max(...items.map(({ markdown }) => markdown.length))).toBeLessThan(2500);
  });

  test('is divided between rows, under the table’s title and header', async () => {
    const items = await passagesOf(table);
    expect(items.length).toBeGreaterThan(2);
    for (const { markdown } of items)
      expect(markdown).toMatch(/^# Keys\n\n.*All keys.*\n\n\| Name \| Use \|\n.*\n\| Key \d+ /);
    expect(items.flatMap(({ markdown }) => markdown.match(/Key \d+/g))).toHaveLength(30);
  });

  test('is never divided within a warning', async () => {
    const items = await passagesOf(
      topic('a', 'A', `<p>Before.</p><note type="warning">${many(30, () => `<p>${FILLER}</p>`)}</note><p>After.</p>`),
    );
    expect(items.map(({ markdown }) => markdown.split(FILLER.trim()).length - 1)).toEqual([0, 30, 0]);
  });

  test('has an address of its own for each piece, which the reader’s page has too', async () => {
    const twins = topic(
      'a',
      'A',
      many(2, () => '<section><title>Größe</title><p id="größe">Text.</p></section>'),
    );
    for (const xml of [task, table, twins]) {
      const api = await manualApi({ a: xml });
      const ids = (await all(api)).map(({ url }) => decodeURIComponent(new URL(url).hash.slice(1)));
      const page = await api.text(`${GROUP}/main/a?view`);
      expect(new Set(ids).size).toBe(ids.length);
      expect(ids.filter((id) => page.split(`id="${id}"`).length !== 2)).toEqual([]);
    }
  });
});

describe('paging', () => {
  const sections = many(3, (number) => `<section><title>S${number}</title><p>Text.</p></section>`);
  const topics = (count: number) =>
    Object.fromEntries(Array.from({ length: count }, (_, at) => [`t${at}`, topic('t', `T${at}`, sections)]));

  test.each([1, 2, 3, 7])('gives the same passages %i at a time', async (limit) => {
    const api = await manualApi(topics(4));
    expect((await api.json(`${LIST}&limit=${limit}`)).items).toHaveLength(limit);
    expect(await all(api, `${LIST}&limit=${limit}`)).toEqual(await all(api));
  });

  test('goes on at the same page after an earlier one has gone', async () => {
    const api = await manualApi(topics(4));
    const { _links } = await api.json(`${LIST}&limit=7`);
    await api.write('DELETE', `${GROUP}/main/t0`);
    expect((await api.json(_links.next.href)).items[0]).toMatchObject({ name: 'topic/t2', title: 'S2' });
    expect(await api.status(`${LIST}&cursor=nonsense`)).toBe(400);
  });

  test('stops short where the storage calls run out, and passes over a malformed topic', async () => {
    const warm = await apiWith({ ...manual(topics(60)), 't5.dita': '<topic>' });
    await warm.ok(MAIN);
    const api = startApi({ bucket: warm.bucket, storageCallLimit: 50 });
    expect((await api.json(LIST)).items.length).toBeLessThan(120);
    expect(await all(api)).toHaveLength(59 * 3);
  });
});
