import { describe, expect, it } from 'vitest';
import { buildPublication, descendantsOf, describeTopic, openPublication, plainText } from '../../src/dita/index.js';
import { keydef } from '../support/api.js';
import { linker, map, publish, topic } from './publish.js';

const topics = { 'a.dita': topic('a'), 'b.dita': topic('b'), 'c.dita': topic('c') };

describe('page names', () => {
  it('are plain for the first use, and tell later ones apart by scope or number', async () => {
    const { names } = await publish({
      ...topics,
      'main.ditamap': map('<topicref href="a.dita"/><topicref href="a.dita" keyscope="pro"/><topicref href="a.dita"/>'),
    });
    expect(names()).toEqual(['a', 'a~pro', 'a~2']);
  });

  it('never shadow another file', async () => {
    const { names, codes } = await publish({
      ...topics,
      'a~2.dita': topic('other'),
      'main.ditamap': map(
        '<topicref href="a.dita"/><topicref href="a.dita"/><topicref href="a.dita" copy-to="b.dita"/>',
      ),
    });
    expect(names()).toEqual(['a', 'a~3', 'b~2']);
    expect(await codes()).toEqual(['name-conflict']);
  });

  it('stay inside the group', async () => {
    const prefix = '<ditavalmeta><dvrResourcePrefix>../</dvrResourcePrefix></ditavalmeta>';
    const { names } = await publish({
      ...topics,
      'main.ditamap': map(`<topicref href="a.dita" copy-to="../../x.dita"/><topicref href="b.dita" copy-to=".."/>
        <topicref href="c.dita"><ditavalref>${prefix}</ditavalref></topicref>`),
    });
    expect(names()).toEqual(['x', 'b', '..-c']);
  });

  it('are plain for a file whose first use is a nested topic', async () => {
    const { names, titles } = await publish({
      'a.dita': `<topic id="a"><title>Outer</title>${topic('inner', '', 'Inner')}</topic>`,
      'main.ditamap': map('<topicref href="a.dita#inner"/>'),
    });
    expect([names(), await titles()]).toEqual([['a'], ['Inner']]);
  });

  it('can be linked to when copy-to made them', async () => {
    const { page } = await publish({
      'a.dita': topic('a', '<p><xref href="spare.dita"/><xref href="b.dita"/></p>'),
      'b.dita': topic('b'),
      'main.ditamap': map(
        '<topicref href="a.dita"/><topicref href="b.dita" copy-to="spare.dita"/><topicref href="b.dita"/>',
      ),
    });
    expect((await page('a')).values('xref', 'href')).toEqual(['/page/spare', '/page/b']);
  });
});

describe('entries', () => {
  it('lift what has no title, and keep headings, files and external links', async () => {
    const { publication, titles } = await publish({
      ...topics,
      'sheet.pdf': 'PDF',
      'main.ditamap': map(`<topicgroup><topicref href="a.dita" toc="no"/></topicgroup>
        <topichead navtitle="More"><topicref href="b.dita"/></topichead>
        <topicref href="sheet.pdf" format="pdf" navtitle="Sheet"/>
        <topicref href="https://example.com/" scope="external" format="html"/>`),
    });
    expect(await titles()).toEqual(['a', 'More', 'Sheet', 'https://example.com/']);
    expect(publication.entries).toMatchObject([
      { inToc: false },
      { role: expect.stringContaining('topichead') },
      { resource: 'sheet.pdf' },
      { externalHref: 'https://example.com/' },
    ]);
    expect(publication.entryOf({ path: 'b.dita', name: 'b' })?.parent).toBe(publication.entries[1]);
  });

  it('have titles and descriptions without any topic being opened', async () => {
    const { project, publication, titles } = await publish({
      'a.dita': topic('a', '', 'Using <keyword keyref="name"/>', '<shortdesc>On <ph keyref="name"/>.</shortdesc>'),
      'main.ditamap': map(`${keydef('name', 'Kiln')}<topicref href="a.dita"/>`),
    });
    expect(await titles()).toEqual(['Using Kiln']);
    expect(await Promise.all(publication.entries.map((entry) => publication.shortdescOf(entry)))).toEqual(['On Kiln.']);
    expect(await publication.titleOfFile('a.dita')).toBe('Using Kiln');
    expect(project.reads).toEqual(['main.ditamap']);
  });

  it('show what an anchorref sends to an anchor in both places', async () => {
    const { names } = await publish({
      ...topics,
      'main.ditamap': map(`<anchor id="here"/><topicref href="a.dita"/>
        <anchorref href="#here"><topicref href="b.dita"/></anchorref>`),
    });
    expect(names()).toEqual(['b', 'a', 'b~2']);
  });

  it('come from a map that is reached by a key which another such map defines', async () => {
    const { names } = await publish({
      ...topics,
      'one.ditamap': map('<topicref href="a.dita"/><keydef keys="two" href="two.ditamap" format="ditamap"/>'),
      'two.ditamap': map('<topicref href="b.dita"/>'),
      'main.ditamap': map(
        '<keydef keys="one" href="one.ditamap" format="ditamap"/><mapref keyref="one"/><mapref keyref="two"/>',
      ),
    });
    expect(names()).toEqual(['a', 'b']);
  });
});

describe('faults in maps', () => {
  it('leave a malformed map empty, and say where it breaks', async () => {
    const { publication } = await publish({ 'main.ditamap': '<map>\n<topicref></map>' });
    expect(publication.pages).toEqual([]);
    expect(await publication.diagnostics()).toMatchObject([{ severity: 'error', file: 'main.ditamap', line: 2 }]);
  });

  it.each([
    ['map-cycle', '<mapref href="main.ditamap"/>'],
    ['conref-cycle', '<topicref id="x" conref="#y"/><topicref id="y" conref="#x"/>'],
    ['key-cycle', '<keydef keys="x" keyref="y"/><keydef keys="y" keyref="x"/>'],
    ['missing-target', '<topicref href="gone.dita"/>'],
    ['undefined-key', '<topicref keyref="nothing"/>'],
    ['missing-target', keydef('x', '<keyword conref="a.dita#a/gone"/>')],
  ])('report %s and serve the rest', async (code, fault) => {
    const { names, codes } = await publish({ ...topics, 'main.ditamap': map(`<topicref href="a.dita"/>${fault}`) });
    expect(names()).toEqual(['a']);
    expect(new Set(await codes())).toEqual(new Set([code]));
  });

  it('stop submaps that multiply', async () => {
    const doubling = Array.from({ length: 40 }, (_, n) => [
      `m${n}.ditamap`,
      map(`<mapref href="m${n + 1}.ditamap"/>`.repeat(2)),
    ]);
    const files = {
      ...Object.fromEntries(doubling),
      'm40.ditamap': map(''),
      'main.ditamap': map('<mapref href="m0.ditamap"/>'),
    };
    expect(await (await publish(files)).codes()).toEqual(['expansion-limit']);
  });
});

describe('the resolved map', () => {
  it('has submaps merged, keys and titles resolved, and tables at its end', async () => {
    const { publication } = await publish({
      ...topics,
      'sub.ditamap': map(`<reltable><relrow><relcell><topicref keyref="b"/></relcell></relrow></reltable>
        <topicref keys="b" href="b.dita"/>`),
      'main.ditamap': map(`<title>All <ph keyref="name"/></title>${keydef('name', 'Kilns')}
        <mapref href="sub.ditamap" audience="potter"/><topicref href="c.dita"/>`),
    });
    const { root } = await publication.resolveMap(linker);
    const children = root.children.filter((child) => child.type === 'element');
    expect(children.map(({ name }) => name)).toEqual(['title', 'keydef', 'topicref', 'topicref', 'reltable']);
    expect(children[2]?.attributes).toMatchObject({ href: '/page/b', audience: 'potter' });
    expect(descendantsOf(root, 'topic/navtitle').map(plainText)).toEqual(['b', 'c', 'b']);
    expect([plainText(children[0]), await publication.title()]).toEqual(['All Kilns', 'All Kilns']);
  });
});

it('finds pages by the resource ids of maps and topics', async () => {
  const prolog = '<prolog><resourceid appid="F1"/><resourceid appid="F2" audience="staff"/></prolog>';
  const { publication } = await publish(
    {
      'a.dita': topic('a', '', 'a', prolog),
      'b.dita': topic('b'),
      'main.ditamap': map(
        '<topicref href="a.dita"/><topicref href="b.dita"><topicmeta><resourceid id="F3"/></topicmeta></topicref>',
      ),
    },
    { when: { audience: ['buyer'] } },
  );
  expect(['F1', 'F2', 'F3', 'constructor'].map((id) => publication.findByResourceId(id)?.page.name)).toEqual([
    'a',
    undefined,
    'b',
    undefined,
  ]);
});

it("gives a topic the map's language and metadata", async () => {
  const prolog = `<prolog><critdates><created date="2020-01-02"/></critdates>
    <metadata><keywords><keyword>glaze</keyword><indexterm>firing</indexterm></keywords></metadata>
    <data name="__proto__" value="kept"/></prolog>`;
  const { page } = await publish({
    'a.dita': topic('a', '', 'a', `<shortdesc>In brief.</shortdesc>${prolog}`),
    'main.ditamap': `<map xml:lang="es" product="kiln"><topicmeta><author>Studio</author><category>Craft</category></topicmeta>
      <topicref href="a.dita"/></map>`,
  });
  const { metadata, ...rest } = describeTopic((await page('a')).root);
  const { other, ...known } = metadata;
  expect(rest).toEqual({ shortdesc: 'In brief.', lang: 'es' });
  expect(JSON.stringify(other)).toBe('{"__proto__":["kept"]}');
  expect(known).toEqual({
    keywords: ['glaze'],
    indexTerms: ['firing'],
    product: ['kiln'],
    category: ['Craft'],
    author: ['Studio'],
    created: '2020-01-02',
  });
});

it('resolves any topic without a map', async () => {
  const { project } = await publish({ 'a.dita': topic('a', '<p><xref href="b.dita"/></p>'), 'b.dita': topic('b') });
  const publication = openPublication(project, await buildPublication(project, undefined, { filters: [], when: {} }));
  const resolved = await publication.resolve({ path: 'a.dita', name: 'a' }, linker);
  expect(publication.pages).toEqual([]);
  expect(resolved && descendantsOf(resolved.root, 'topic/xref')).toMatchObject([
    { attributes: { href: '/resource/b.dita' } },
  ]);
});
