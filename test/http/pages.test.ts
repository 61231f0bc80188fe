import { describe, expect, it } from 'vitest';
import { apiWith, excluding, keydef, map, topic } from '../support/api.js';

const G = '/v0/en/content/docs';
const titled = (...names: string[]) =>
  Object.fromEntries(names.map((name) => [`${name}.dita`, topic(name, name.toUpperCase())]));
const PUMP = `<topic id="n"><title>Pump</title><body><p>PumpText</p></body>${topic('seal', 'Seal', '<p>SealText</p>')}${topic('rotor', 'Rotor', '<p>RotorText</p>')}</topic>`;

async function served(references: string, files: Record<string, string>) {
  const api = await apiWith({ 'm.ditamap': map('Guide', references), ...files });
  const short = (text: string) => text.replaceAll(`${G}/`, '');
  return {
    ...api,
    md: async (address: string) => short(await api.text(`${G}/${address}`)).replace(/\n<a id="\w+"><\/a>\n/g, ''),
    data: async (address: string) => JSON.parse(short(await api.text(`${G}/${address}`))),
    leads: async (address: string) => short((await api.request(`${G}/${address}`)).headers.get('location') ?? ''),
  };
}

describe('a linked page', async () => {
  const keys = (product: string) =>
    `${keydef('product', product)}<keydef keys="options" href="options.dita"/><topicref href="start.dita"/>`;
  const files = {
    'alpha.ditamap': map('Alpha', keys('Roadster')),
    'start.dita': topic(
      'start',
      'Start',
      '<p>See <xref keyref="options">the options</xref> and <xref href="b.dita"/>.</p>',
    ),
    'options.dita': topic('options', 'Options', '<p>Options of the <keyword keyref="product"/>.</p>'),
    'b.dita': topic('b', 'Not in map', '<p><xref href="gone.dita">Gone</xref></p>'),
  };
  const api = await served(keys('Tandem'), files);

  it('has an address in the map, and its keys', async () => {
    expect(await api.md('m/start.md')).toBe('# Start\n\nSee [the options](m/options.md) and [Not in map](m/b.md).\n');
    expect([await api.md('m/options.md'), await api.md('alpha/options.md')]).toEqual([
      '# Options\n\nOptions of the Tandem.\n',
      '# Options\n\nOptions of the Roadster.\n',
    ]);
  });

  it('is in neither the items nor the contents, and has no neighbours', async () => {
    const { items, toc, linked } = await api.data('m.json');
    expect([items.length, toc.length, linked.map(({ href }) => href)]).toEqual([1, 1, ['m/options.json', 'm/b.json']]);
    expect(Object.keys((await api.data('m/b.json'))._links)).toEqual([
      'self',
      'up',
      'collection',
      'contents',
      'alternate',
    ]);
  });

  it('is searched, synchronized, checked and in the sitemap', async () => {
    expect((await api.data('m.json?q=tandem')).items.map(({ title }) => title)).toEqual(['Options']);
    const { items, order } = await api.data('m.json?sync');
    expect([items.map(({ title }) => title), order.length]).toEqual([['Start', 'Options', 'Not in map'], 1]);
    expect((await api.data('m.json?diagnostics')).items).toContainEqual(
      expect.objectContaining({ code: 'missing-target', file: 'b.dita' }),
    );
    expect((await api.md('m/sitemap.xml')).match(/m\/\w+(?=\?view)/g)).toEqual(['m/start', 'm/options', 'm/b']);
  });

  it('follows the setting in a limited view, and the edits to a link, also for a sync under way', async () => {
    const limited = await served(keys('Tandem'), files);
    const configure = (linked: boolean) => limited.write('PUT', G, { visibility: 'published', map: 'm', linked });
    let token = '';
    const state = async () => {
      const sync = await limited.data(`m.json?sync=${token}`);
      token = sync.token;
      const hits = (await limited.data('m.json?q=tandem')).total;
      return [await limited.status(`${G}/m/options.md`), hits, sync.items.length, sync.removed.length];
    };
    await configure(false);
    expect(await state()).toEqual([404, 0, 1, 0]);
    await configure(true);
    expect(await state()).toEqual([200, 1, 3, 0]);
    await limited.write('PUT', `${G}/topic/start`, topic('start', 'Start', '<xref href="b.dita"/>'));
    expect(await state()).toEqual([404, 0, 1, 1]);
    await configure(false);
    expect(await state()).toEqual([404, 0, 1, 1]);
  });
});

describe('references to nested topics', async () => {
  const api = await served(
    `<topicref href="pump.dita"><topicref href="pump.dita#seal"><topicref href="a.dita"/></topicref>
      <topicref href="pump.dita#rotor"><topicmeta><resourceid appid="r"/></topicmeta></topicref></topicref><topicref href="pump.dita"/>`,
    { 'pump.dita': PUMP, ...titled('a') },
  );

  it('lead into the one page of their file', async () => {
    expect(await api.md('m.md')).toBe(
      '# Guide\n\n- [Pump](m/pump.md)\n  - [Seal](m/pump.md#seal)\n    - [A](m/a.md)\n  - [Rotor](m/pump.md#rotor)\n- [Pump](m/pump~4.md)\n',
    );
    expect((await api.data('m.json')).items.map(({ href }) => href)).toEqual([
      'm/pump.json',
      'm/pump.json#seal',
      'm/a.json',
      'm/pump.json#rotor',
      'm/pump~4.json',
    ]);
    const { _links, breadcrumbs } = await api.data('m/a.json');
    expect([_links.prev.href, _links.next.href, breadcrumbs[1].href]).toEqual([
      'm/pump.json',
      'm/pump~4.json',
      'm/pump.json#seal',
    ]);
    expect(await api.leads('m.html?resourceid=r')).toBe('m/pump.html#rotor');
  });

  it('keep the addresses that they had', async () => {
    const addresses = ['m/pump~2', 'm/pump~3.json?resolve', 'm/pump~3?view', 'm/pump~2.md?deep'];
    expect(await Promise.all(addresses.map(api.leads))).toEqual([
      'm/pump#seal',
      'm/pump.json?resolve#rotor',
      'm/pump?view#rotor',
      'm/pump.md?deep#seal',
    ]);
  });

  it.each(['.html', '.md', '.json', ''])('stand once in a book%s', async (format) => {
    const count = async (address: string) => (await api.md(address)).match(/RotorText/g)?.length;
    expect([await count(`m/pump${format}?deep`), await count(`m${format}?deep`)]).toEqual([1, 2]);
  });

  it('are in the contents of a book', async () => {
    expect(await api.md('m.md?deep')).toContain(
      '- [Pump](#n)\n  - [Seal](#seal)\n    - [A](#a)\n  - [Rotor](#rotor)\n',
    );
  });
});

describe('chunk', async () => {
  const api = await served(
    `<topicref href="p.dita" chunk="to-content"><topicref href="b.dita" toc="no"/></topicref>
    <topicref href="pump.dita#rotor" chunk="select-topic to-content"/><topichead navtitle="More" id="more" chunk="combine"><topicref href="c.dita"/></topichead>`,
    { 'pump.dita': PUMP, ...titled('p', 'b', 'c') },
  );
  const hrefs = async (address: string) => (await api.data(address)).items.map(({ href }) => href);

  it('changes nothing unless it is asked for', async () => {
    expect(await hrefs('m.json')).toEqual(['m/p.json', 'm/b.json', 'm/pump.json#rotor', 'm/c.json']);
    expect(await api.md('m/p.md')).toBe('# P\n\n- **[B](m/b.md)**\n');
  });

  it('regroups the list, the pages and the book', async () => {
    expect(await hrefs('m.json?chunk')).toEqual(
      ['p.json?chunk', 'p.json?chunk#b', 'pump.json?chunk', 'more.json?chunk', 'more.json?chunk#c'].map(
        (href) => `m/${href}`,
      ),
    );
    expect([await api.md('m/p.md?chunk'), await api.md('m/more.md?chunk')]).toEqual([
      '# P\n\n## B\n',
      '# More\n\n## C\n',
    ]);
    expect((await api.md('m.html?deep&chunk')).match(/\w+Text/g)).toEqual(['RotorText']);
    expect((await api.md('m/p?chunk')).match(/<topic [^>]*id="\w+"|<\/topic>/g)).toHaveLength(4);
  });

  it('always holds in the reader, where a merged topic forwards to its anchor', async () => {
    expect(await api.md('m/p?view')).toContain('id="b"');
    expect(await Promise.all(['m/b?view', 'topic/b?view', 'm/b.html?chunk'].map(api.leads))).toEqual([
      'm/p?view#b',
      'm/p?view#b',
      'm/p.html?chunk#b',
    ]);
    expect((await api.md('m/sitemap.xml')).match(/m\/\w+(?=\?view)/g)).toEqual(['m/p', 'm/pump', 'm/more']);
  });
});

describe('a peer map', () => {
  const files = {
    'a.dita': topic(
      'a',
      'A',
      '<p>See <xref keyref="o.z"/> of <keyword keyref="o.name"/>, <xref href="other/z.dita" scope="peer">z</xref>.</p>',
    ),
    'b.dita': topic(
      'b',
      'B',
      '<p><xref href="../service/torque.dita#t/fig" scope="peer">Torque</xref> <xref keyref="far.k">Far</xref><xref keyref="o.none"/></p>',
    ),
    'other/o.ditamap': map('Other', `${keydef('name', 'Shop')}<topicref href="z.dita" keys="z"/>`),
    'other/z.dita': topic('z', '<keyword keyref="name"/> parts'),
  };
  const references = `${keydef('name', 'Ours')}
    <mapref href="other/o.ditamap" scope="peer" keyscope="o"/><mapref href="../far.ditamap" scope="peer" keyscope="far"/>
    <topicref href="a.dita"/><topicref href="b.dita"/><topicref keyref="o.z"/><topicref href="../x.xml" scope="peer" navtitle="X"/>`;

  it('gives its keys, which lead to its own pages', async () => {
    const api = await served(references, files);
    expect(await api.md('m/a.md')).toBe(
      '# A\n\nSee [Shop parts](other~o/other/z.md) of Shop, [z](topic/other/z.md).\n',
    );
    expect(await api.md('m.md')).toBe(
      '# Guide\n\n- [A](m/a.md)\n- [B](m/b.md)\n- [Shop parts](other~o/other/z.md)\n- [X](../x.html)\n',
    );
    expect((await api.data('m.json')).items).toHaveLength(2);
  });

  it('is never linked to by its source', async () => {
    const api = await served(references, files);
    expect(await api.md('m/b.md')).toBe('# B\n\n[Torque](../service/torque.html#t__fig) Far\n');
    expect((await api.data('m/b.json?resolve')).diagnostics.map(({ code }) => code)).toEqual([
      'peer-key',
      'undefined-key',
    ]);
  });

  it('gives a limited view nothing', async () => {
    const api = await served(references, { ...files, 'f.ditaval': excluding('audience', 'staff') });
    await api.write('PUT', G, { visibility: 'published', map: 'm', filter: 'f', linked: true });
    expect(await api.md('m/a.md')).toBe('# A\n\nSee of , z.\n');
  });
});

describe('links from the map', () => {
  it('run through groups and submaps in a sequence', async () => {
    const api = await served(
      '<topicref href="p.dita" collection-type="sequence"><topicref href="a.dita"/><topicgroup><topicref href="b.dita"/></topicgroup><mapref href="sub.ditamap"/></topicref>',
      {
        ...titled('p', 'a', 'b', 'c'),
        'sub.ditamap': '<map collection-type="sequence"><topicref href="c.dita"/></map>',
      },
    );
    expect((await api.md('m/b.md')).match(/\w+ topic.*/g)).toEqual([
      'Parent topic:** [P](m/p.md)',
      'Previous topic:** [A](m/a.md)',
      'Next topic:** [C](m/c.md)',
    ]);
  });

  it('give no parent from a relationship table, and one list for a heading', async () => {
    const row = (name: string) =>
      `<relrow><relcell><topicref href="a.dita"/></relcell><relcell><topicref href="${name}.dita"/></relcell></relrow>`;
    const api = await served(
      '<topicref href="p.dita"><mapref href="sub.ditamap"/></topicref><topicref href="a.dita"/>',
      {
        ...titled('p', 'a', 'b', 'c'),
        'sub.ditamap': `<map><reltable><relheader><relcolspec/><relcolspec><title>Parts</title></relcolspec></relheader>${row('b')}${row('c')}</reltable></map>`,
      },
    );
    expect(await api.md('m/a.md')).toBe('# A\n\n**Parts**\n\n- [B](m/b.md)\n- [C](m/c.md)\n');
  });

  it('lead from a link to a topic reference to its topic', async () => {
    const links = ['wiring', 'head', 'site'].map((id) => `<xref href="m.ditamap#${id}" format="ditamap"/>`).join(' ');
    const api = await served(
      `<topicref href="a.dita"/><topichead id="head" navtitle="Plans"><topicref href="b.dita" id="wiring"/></topichead>
      <topicref id="site" href="https://example.com/" scope="external" format="html" navtitle="Site"/>`,
      { ...titled('b'), 'a.dita': topic('a', 'A', `<p>${links}</p>`) },
    );
    expect(await api.md('m/a.md')).toBe('# A\n\n[B](m/b.md) [Plans](m/b.md) [Site](https://example.com/)\n');
  });
});

it('shows the flags of a topic reference on its page and in every navigation', async () => {
  const api = await served(
    '<topicref href="a.dita" audience="beta"><topicref href="b.dita"/></topicref><topicref href="c.dita"/>',
    {
      ...titled('b', 'c'),
      'a.dita': topic('a', 'A', '', 'audience="beta"'),
      'f.ditaval':
        '<val><prop att="audience" val="beta" action="flag" color="red"><startflag><alt-text>BETA</alt-text></startflag></prop></val>',
    },
  );
  const count = async (address: string) => (await api.md(address)).match(/BETA/g)?.length ?? 0;
  const addresses = ['m/a.html?', 'm/b.md?', 'm/c.html?', 'm.html?', 'm.md?', 'm/c?view&', 'm.html?deep&'];
  expect(await Promise.all(addresses.map((address) => count(`${address}filter=f`)))).toEqual([1, 1, 0, 2, 2, 2, 4]);
  expect((await api.data('m.json?filter=f')).toc[0].flags).toEqual([{ color: 'red', start: { text: 'BETA' } }]);
});
