import { describe, expect, it } from 'vitest';
import { excluding, keydef, map, startApi, topic, upload } from '../support/api.js';

const G = '/v0/en/content/docs';
const STAFF = excluding('audience', 'staff');

async function published(references: string, files: Record<string, string>) {
  const api = startApi();
  await upload(api.bucket, { 'guide.ditamap': map('Guide', references), 'public.ditaval': STAFF, ...files });
  await api.write('PUT', G, { visibility: 'published', map: 'guide', filter: 'public' });
  const names = async (query = '') =>
    (await api.json(`${G}/guide.json${query}`)).items.map(({ href }) => /guide\/(.*)\.json/.exec(href)?.[1]);
  const page = async (address: string, token?: true) =>
    (await api.text(`${G}/guide/${address}`, { token })).replace(/\n<a id="\w+"><\/a>\n/g, '');
  return { ...api, names, page };
}

describe('when.* in a limited view', () => {
  it('binds no key to another topic', async () => {
    const api = await published(
      '<keydef keys="n" product="retail" href="notes.dita"/><keydef keys="n" href="next.dita"/><topicref keyref="n"/>',
      { 'notes.dita': topic('notes', 'Notes'), 'next.dita': topic('next', 'Next') },
    );
    expect(await api.status(`${G}/guide/next.md?when.product=x`)).toBe(404);
    expect(await api.page('next.md?when.product=x', true)).toBe('# Next\n');
  });

  it('switches off no branch filter, uncovers no key text and undoes no push', async () => {
    const api = await published(
      `${keydef('name', 'Retail', 'product="retail"')}${keydef('name', 'Shadowed')}
      <topicref href="a.dita"><ditavalref product="retail" href="branch.ditaval"/></topicref>
      <topicref href="push.dita" processing-role="resource-only" product="retail"/>`,
      {
        'branch.ditaval': excluding('platform', 'lab'),
        'a.dita': topic('a', 'A', '<p>For <keyword keyref="name"/>.</p><p platform="lab">Lab</p><p id="p">Old</p>'),
        'push.dita': topic('push', 'Push', '<p conaction="pushreplace" conref="a.dita#a/p" product="retail">New</p>'),
      },
    );
    expect(await api.page('a.md')).toMatch(/^# A\n\nFor Retail\.\n\n.*New\n$/);
    expect(await api.page('a.md?when.product=x')).toBe('# A\n\nFor .\n');
  });

  it('removes pages, links, steps and parts of titles, and renames no page', async () => {
    const api = await published(
      '<topicref href="a.dita" product="one"/><topicref href="b.dita"><topicref href="a.dita"/><topicref href="c.dita"/></topicref>',
      {
        'a.dita': topic('a', 'A<ph product="one"> One</ph>', '<ol><li product="one">x</li><li id="y">y</li></ol>'),
        'b.dita': topic('b', 'B'),
        'c.dita': topic('c', 'C', '', 'product="one"'),
      },
    );
    expect([await api.names(), await api.names('?when.product=two')]).toEqual([
      ['a', 'b', 'a~2', 'c'],
      ['b', 'a~2'],
    ]);
    expect(await api.page('b.md?when.product=two')).toBe(`# B\n\n- **[A](${G}/guide/a~2.md?when.product=two)**\n`);
    expect(await api.page('a~2.md?when.product=two')).not.toMatch(/One|x\n/);
  });
});

describe('a topic that a limited view has no page for', async () => {
  const api = await published(
    `<keydef keys="plan" href="plan.dita"><topicmeta><shortdesc>Merger</shortdesc></topicmeta></keydef>
    <keydef keys="abs" href="abs.dita"/><topicref href="a.dita"/><topicref href="b.dita"/>
    <reltable><relheader><relcolspec/><relcolspec><topicref href="plan.dita"/></relcolspec></relheader>
      <relrow><relcell><topicref href="a.dita"/></relcell><relcell><topicref href="plan.dita"/><topicref href="b.dita"/></relcell></relrow></reltable>`,
    {
      'a.dita': topic(
        'a',
        'A',
        `<p><xref href="plan.dita"/><xref keyref="plan">The plan</xref><keyword keyref="plan"/><xref href="other.ditamap" format="ditamap"/>
        <xref href="b.dita#b/fig"/><xref href="#a/own"/> uses <abbreviated-form keyref="abs"/>.</p>
        <required-cleanup><fig id="own"><title>Merger</title></fig></required-cleanup>`,
      ),
      'b.dita': topic('b', 'B', '<required-cleanup><fig id="fig"><title>Merger</title></fig></required-cleanup>'),
      'plan.dita': '<topic id="plan"><title>Merger</title><shortdesc>Merger</shortdesc></topic>',
      'abs.dita': '<glossentry id="abs"><glossterm>brakes</glossterm><glossdef>Merger</glossdef></glossentry>',
      'other.ditamap': map('Merger', ''),
    },
  );

  it('is not quoted or linked to, and neither is a figure in a note for authors', async () => {
    expect(await api.page('a.md')).toBe(
      `# A\n\nThe plan uses *brakes*.\n\n**Related information**\n\n- [B](${G}/guide/b.md)\n`,
    );
    expect(await api.page('a?resolve')).not.toMatch(/Merger|\/plan|other/);
  });

  it('is not found, even once a member has searched with the same filter', async () => {
    const total = async (token?: true) => (await api.json(`${G}/guide.json?q=merger&filter=public`, { token })).total;
    expect([(await total(true)) > 0, await total()]).toEqual([true, 0]);
  });
});

describe('a mistake in what hides text', () => {
  const rule = (text: string) => ({ 'public.ditaval': `<val>${text}</val>` });
  const scheme = (content: string) => ({ 'scheme.ditamap': `<subjectScheme>${content}</subjectScheme>` });
  const binding = '<enumerationdef><attributedef name="audience"/><subjectdef keyref="staff"/></enumerationdef>';
  const SCHEME = '<mapref href="scheme.ditamap"/>';
  const A = { 'a.dita': topic('a', 'A', '<p audience="staff">xyzzy</p>') };

  it.each([
    ['a rule without action', '', rule('<prop att="audience" val="staff"/>'), /no action/],
    ['two values in val', '', rule('<prop att="audience" val="staff pro" action="exclude"/>'), /single name/],
    ['a list in val', '', rule('<prop att="audience" val="staff,pro" action="exclude"/>'), /single name/],
    ['two names in att', '', rule('<prop att="audience product" val="staff" action="exclude"/>'), /single name/],
    ['a misspelled element', '', rule('<porp att="audience" val="staff" action="exclude"/>'), /<porp>/],
    ['a misspelled attribute', '', rule('<prop att="audience" value="pro" action="include"/>'), /"value"/],
    ['a misspelled action', '', rule('<prop att="audience" val="pro" action="exlcude"/>'), /exlcude/],
    ['the wrong letter case', '', rule('<prop att="Audience" val="staff" action="exclude"/>'), /Letter case/],
    ['a rule in a rule', '', rule('<prop action="include"><prop val="staff" action="exclude"/></prop>'), /<prop>/],
    ['a rule as text', '', rule('prop att="audience" val="staff" action="exclude"/>'), /text between/],
    ['an excluding revprop', '', rule('<revprop val="2" action="exclude"/>'), /cannot exclude/],
    [
      'rules that disagree',
      '',
      rule('<prop val="staff" action="include"/><prop val="staff" action="exclude"/>'),
      /wins/,
    ],
    [
      'an entity that cannot be expanded',
      '',
      { 'public.ditaval': '<!DOCTYPE val [<!ENTITY rules SYSTEM "gone.ent">]><val>&rules;</val>' },
      /public\.ditaval/,
    ],
    [
      'a faulty branch filter',
      '<topicgroup><ditavalref href="b.ditaval"/></topicgroup>',
      { 'b.ditaval': '<val><prop val="x"/></val>' },
      /no action/,
    ],
    ['a missing scheme', SCHEME, {}, /subject scheme/],
    ['a scheme behind an undefined key', '<mapref keyref="scheme"/>', {}, /subject scheme/],
    ['a malformed scheme', SCHEME, scheme('<subjectdef>'), /subject scheme/],
    ['a misspelled subject', SCHEME, scheme(`<subjectdef keys="staff"><subjcet/></subjectdef>${binding}`), /subjcet/],
    ['an undefined subject', SCHEME, scheme(binding), /no scheme defines/],
  ])('such as %s shows nothing, and tells members why', async (_, reference, files, reason) => {
    const api = await published(`${reference}<topicref href="a.dita"/>`, { ...A, ...files });
    for (const address of ['.json', '/guide.json', '/guide/a.md', '/guide?view', '/guide.json?q=a', '/guide?sync']) {
      const response = await api.request(G + address);
      const text = await response.text();
      expect([response.status, /publishes nothing/.test(text), /xyzzy|staff/.test(text)]).toEqual([404, true, false]);
    }
    const { items } = await api.json(`${G}.json?diagnostics`, { token: true });
    expect(items).toContainEqual(
      expect.objectContaining({ code: 'nothing-published', message: expect.stringMatching(reason) }),
    );
  });

  it('is named in the answer to the PUT, and the view returns once it is mended', async () => {
    const api = await published('<topicref href="a.dita"/>', A);
    const put = async (source: string) => (await api.write('PUT', `${G}/filter/public.json`, source)).json();
    expect((await put('<val>\n<prop att="audience" val="staff"/></val>')).diagnostics).toMatchObject([
      { code: 'invalid-filter', severity: 'error', file: 'public.ditaval', line: 2 },
      { code: 'nothing-published' },
    ]);
    expect(await api.status(`${G}/guide/a.md`)).toBe(404);
    expect([(await put(STAFF)).diagnostics, await api.page('a.md')]).toEqual([[], '# A\n']);
  });

  it('is not assumed for a missing chapter, or a slip in a flag', async () => {
    const api = await published('<mapref href="gone.ditamap" type="map"/><topicref href="a.dita"/>', {
      ...A,
      ...rule('<prop att="audience" val="staff" action="exclude"/><prop att="product" val="a b" action="flag"/>'),
    });
    expect(await api.page('a.md')).toBe('# A\n');
  });
});
