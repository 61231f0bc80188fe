import { describe, expect, it } from 'vitest';
import { keydef } from '../support/api.js';
import { linker, map, publish, topic } from './publish.js';

const filtered = (rules: string, files: Record<string, string>) =>
  publish({ ...files, 'f.ditaval': `<val>${rules}</val>` }, { filters: ['f.ditaval'] });

describe('excluded text', () => {
  const secret = (name = 'ph') => `<${name} audience="staff">SECRET</${name}>`;
  const files = {
    'a.dita': topic(
      'a',
      `<p>${secret()}<ph keyref="text"/><ph keyref="gone"/><ph conref="lib.dita#lib/x"/><ph conref="root.dita#root/x"/></p>
      <p audience="staff"><xref href="SECRET.dita"/></p>
      ${['b.dita', 'b.dita#b/fig', 'b.dita#b/reused', 'root.dita', 'listed.dita', 'deep.dita', 'keyed.dita'].map((href) => `<xref href="${href}"/>`).join('')}`,
    ),
    'b.dita': topic(
      'b',
      `<div audience="staff"><fig id="fig"><title>SECRET</title></fig></div><fig id="reused" conref="root.dita#root/fig"/>`,
      `B${secret()}`,
      `<titlealts audience="staff"><navtitle>SECRET</navtitle></titlealts>${secret('shortdesc')}`,
    ),
    'lib.dita': topic('lib', '<p audience="staff"><ph id="x">SECRET</ph></p>'),
    'root.dita': `<topic id="root" audience="staff"><title>SECRET</title><body><ph id="x">SECRET</ph>
      <fig id="fig"><title>SECRET</title></fig><p conaction="pushreplace" conref="b.dita#b/reused">SECRET</p></body></topic>`,
    'listed.dita': topic('listed', '', 'SECRET'),
    'deep.dita': topic('deep', '', 'SECRET'),
    'keyed.dita': topic('keyed', '', 'SECRET'),
    'sub.ditamap': map('<topicref href="deep.dita"/>'),
    'main.ditamap': map(`<title>Map${secret()}</title><topicmeta>${secret('author')}</topicmeta>
      ${keydef('text', `Word${secret('text')}`)}${keydef('gone', 'SECRET', 'audience="staff"')}
      <keydef keys="keyed" href="keyed.dita"/>
      <topicref href="a.dita" collection-type="family"><topicref href="b.dita"/>
        <topicref href="root.dita" navtitle="SECRET" locktitle="yes"/><topicref href="listed.dita" audience="staff"/>
        <topicref keyref="keyed" audience="staff"/><mapref href="sub.ditamap" audience="staff"/></topicref>
      <reltable><relrow><relcell><topicref href="a.dita"/></relcell><relcell><topicref href="listed.dita"/></relcell></relrow></reltable>`),
  };

  async function everything(when: Record<string, string[]>) {
    const { publication, data } = await publish(files, { when });
    const entries = publication.pages.flatMap((page) => publication.entryOf(page) ?? []);
    return JSON.stringify([
      data,
      await publication.title(),
      await publication.diagnostics(),
      await publication.resolveMap(linker),
      ...(await Promise.all([
        ...entries.flatMap((entry) => [publication.titleOf(entry), publication.shortdescOf(entry)]),
        ...Object.keys(files).flatMap((path) => [
          publication.titleOfFile(path),
          publication.resolve({ path, name: path.replace('.dita', '') }, linker),
        ]),
      ])),
    ]);
  }

  it('appears in no view', async () => {
    expect(await everything({})).toContain('SECRET');
    expect(await everything({ audience: ['buyer'] })).not.toContain('SECRET');
  });

  it('is no target for a link that has no text of its own', async () => {
    const { page } = await publish(files, { when: { audience: ['buyer'] } });
    expect((await page('a')).values('xref', 'href')).toEqual(['/page/b', ...Array(6).fill(undefined)]);
  });
});

it('excludes the topics of a branch that only an excluded reference brings in', async () => {
  const { publication } = await publish(
    {
      ...Object.fromEntries(['a', 'b', 'c'].map((name) => [`${name}.dita`, topic(name)])),
      'parts.ditamap': map(['a', 'b', 'c'].map((name) => `<topicref id="${name}" href="${name}.dita"/>`).join('')),
      'main.ditamap': map(`<mapref href="parts.ditamap#a"/><mapref href="parts.ditamap#b" audience="staff"/>
        <topicref conref="parts.ditamap#c" audience="staff"/>`),
    },
    { when: { audience: ['buyer'] } },
  );
  const titles = await Promise.all(['a.dita', 'b.dita', 'c.dita'].map((path) => publication.titleOfFile(path)));
  expect(titles).toEqual(['a', undefined, undefined]);
});

describe('a filter that cannot be read', () => {
  it.each([
    ['malformed', { 'f.ditaval': '<val><prop></val>' }],
    ['missing', {}],
  ])('shows nothing when it is %s', async (_, filter) => {
    const { publication, codes } = await publish({ 'a.dita': topic('a'), ...filter }, { filters: ['f.ditaval'] });
    expect(publication.pages).toEqual([]);
    expect(await publication.resolve({ path: 'a.dita', name: 'a' }, linker)).toBeUndefined();
    expect(await codes()).toContain('invalid-filter');
  });

  it('drops its branch', async () => {
    const { names, codes, page } = await publish({
      'a.dita': topic('a'),
      'b.dita': topic('b'),
      'main.ditamap': map(
        '<topicref href="a.dita"><ditavalref href="gone.ditaval"/></topicref><topicref href="b.dita"/>',
      ),
    });
    expect([names(), await codes()]).toEqual([['b'], ['invalid-filter']]);
    await expect(page('a')).rejects.toThrow('does not resolve');
  });

  it('excludes where an action is misspelled', async () => {
    const { page, codes } = await filtered('<prop att="audience" val="staff" action="exlcude"/>', {
      'a.dita': topic('a', '<p audience="staff">Hidden</p>'),
    });
    expect([(await page('a')).texts('p'), await codes()]).toEqual([[], ['invalid-filter']]);
  });
});

it('acts on any attribute that a rule names, and by default only on conditions', async () => {
  const { page } = await filtered('<prop action="exclude"/><prop att="status" val="deleted" action="exclude"/>', {
    'a.dita': `<topic id="a" domains="a(props region)"><title>a</title><body><p status="deleted">1</p><p status="new">2</p>
      <p region="north">3</p><p outputclass="wide">4</p><p constructor="x">5</p></body></topic>`,
  });
  expect((await page('a')).texts('p')).toEqual(['2', '4', '5']);
});

it('keeps content under when.* that has no such attribute, or one of the values', async () => {
  const body =
    '<p>1</p><p product="a b">2</p><p product="c">3</p><p product="db(c) os(a)">4</p><p props="product(c)">5</p>';
  const { page } = await publish({ 'a.dita': topic('a', body) }, { when: { product: ['a'] } });
  expect((await page('a')).texts('p')).toEqual(['1', '2', '4']);
});

it('marks flagged content at both ends, and passes values through', async () => {
  const { page } = await filtered(
    `<style-conflict foreground-conflict-color="black"/>
    <prop att="audience" val="staff" action="flag" color="red"><startflag imageref="i/on.png"><alt-text>Staff</alt-text></startflag></prop>
    <revprop val="2" action="flag" color="blue" changebar="|"/><prop att="platform" val="mac" action="passthrough"/>`,
    { 'a.dita': topic('a', '<xref href="a.dita" audience="staff" rev="2" platform="mac pc"/>'), 'i/on.png': '' },
  );
  const a = await page('a');
  const marker = {
    name: 'startflag',
    attributes: { imageref: '/resource/i/on.png' },
    children: [{ name: 'alt-text' }],
  };
  expect(a.all('xref')).toMatchObject([
    {
      attributes: { 'data-platform': 'mac' },
      children: [
        {
          name: 'ditaval-startprop',
          children: [
            { name: 'prop', attributes: { action: 'flag', color: 'black' }, children: [marker] },
            { name: 'revprop', attributes: { changebar: '|' } },
          ],
        },
        { value: 'a' },
        { name: 'ditaval-endprop' },
      ],
    },
  ]);
  expect(a.assets).toEqual(['i/on.png']);
});

it('warns of values that a subject scheme does not allow', async () => {
  const { page } = await publish({
    'a.dita': topic('a', '<p platform="gas wood"/><p audience="any"/>'),
    'scheme.ditamap': `<subjectScheme><subjectdef keys="fuel"><subjectdef keys="gas"/></subjectdef>
      <enumerationdef><attributedef name="platform"/><subjectdef keyref="fuel"/></enumerationdef></subjectScheme>`,
    'main.ditamap': map('<mapref href="scheme.ditamap"/><topicref href="a.dita"/>'),
  });
  expect((await page('a')).diagnostics).toMatchObject([
    { code: 'uncontrolled-value', message: expect.stringContaining('wood') },
  ]);
});
