import { describe, expect, it } from 'vitest';
import { textOf } from '../../src/xml/tree.js';
import { keydef } from '../support/api.js';
import { map, publish, topic } from './publish.js';

describe('pulled content', () => {
  it('reads the topic and what it reuses, each once', async () => {
    const { project, page } = await publish({
      'a.dita': topic(
        'a',
        '<p conref="lib.dita#lib/one"/><p conref="lib.dita#lib/one"/><p><xref href="other.dita"/></p>',
      ),
      'lib.dita': topic('lib', '<p id="one" conref="deep.dita#deep/x"/><p id="two" conref="other.dita#other/x"/>'),
      'deep.dita': topic('deep', '<p id="x">Deep</p>'),
      'other.dita': topic('other', '<p id="x">Other</p>'),
    });
    expect((await page('a')).texts('p')).toEqual(['Deep', 'Deep', 'other']);
    expect(project.reads).toEqual(['main.ditamap', 'a.dita', 'lib.dita', 'deep.dita']);
  });

  it('has ids that give way to those of the page, and links that follow them', async () => {
    const { page } = await publish({
      'a.dita': topic('a', '<div conref="lib.dita#lib/block"/><div conref="lib.dita#lib/block"/><p id="x">Own</p>'),
      'lib.dita': topic('lib', '<div id="block"><p id="x"><xref href="#lib/x">here</xref></p></div>'),
    });
    const a = await page('a');
    expect(a.values('p', 'id')).toEqual(['x-2', 'x-3', 'x']);
    expect(a.values('xref', 'href')).toEqual(['/page/a#a/x-2', '/page/a#a/x-3']);
    expect(a.codes).toEqual([]);
  });

  it('keeps its language, direction and images', async () => {
    const { page } = await publish({
      'a.dita': '<topic id="a" xml:lang="en"><title>a</title><body><p conref="he/lib.dita#lib/x"/></body></topic>',
      'he/lib.dita':
        '<topic id="lib" xml:lang="he" dir="rtl"><title>l</title><body><p id="x"><image href="a.png"/></p></body></topic>',
      'he/a.png': '',
    });
    const a = await page('a');
    expect(a.all('p')[0]?.attributes).toMatchObject({ 'xml:lang': 'he', dir: 'rtl' });
    expect([a.values('image', 'href'), a.assets]).toEqual([['/resource/he/a.png'], ['he/a.png']]);
  });

  it('resolves an href on the referencing element against its own file', async () => {
    const { page } = await publish({
      'x/a.dita': topic('a', '<image conref="../lib.dita#lib/i" href="own.png"/>'),
      'lib.dita': topic('lib', '<image id="i" href="gone.png"/>'),
      'x/own.png': '',
    });
    expect((await page('x/a')).values('image', 'href')).toEqual(['/resource/x/own.png']);
  });

  it('may be a whole topic, whose title then shows in the map', async () => {
    const { page, titles } = await publish({
      'a.dita': '<topic id="a" conref="lib.dita#lib"><title/></topic>',
      'lib.dita': topic('lib', '<p id="x"><xref href="#./x">self</xref></p>', 'Shared'),
    });
    expect(await titles()).toEqual(['Shared', 'Shared']);
    expect((await page('a')).values('xref', 'href')).toEqual(['/page/a#a/x']);
  });

  it('may be thousands of phrases from one file', async () => {
    const numbers = Array.from({ length: 2_000 }, (_, n) => String(n));
    const { page } = await publish({
      'a.dita': topic('a', numbers.map((n) => `<ph conref="lib.dita#lib/p${n}"/>`).join('')),
      'lib.dita': topic('lib', numbers.map((n) => `<ph id="p${n}">${n}</ph>`).join('')),
    });
    expect((await page('a')).texts('ph').join()).toBe(numbers.join());
  });
});

it('shows a pushed title in links and in the map', async () => {
  const { page, titles } = await publish({
    'a.dita': topic('a', '', 'Using <ph id="name">Old</ph>'),
    'b.dita': topic('b', '<p><xref href="a.dita"/><ph conaction="pushreplace" conref="a.dita#a/name">New</ph></p>'),
  });
  expect([await titles(), (await page('b')).texts('xref')]).toEqual([['Using New', 'b'], ['Using New']]);
});

it('keeps the language of pushed content, and the address of the element that it replaces', async () => {
  const { page } = await publish({
    'x/a.dita': topic('a', '<image id="i" href="a.png"/>'),
    'x/a.png': '',
    'b.dita': topic('b', '<p xml:lang="es"><image conaction="pushreplace" conref="x/a.dita#a/i" alt="Horno"/></p>'),
  });
  expect((await page('x/a')).all('image')).toMatchObject([
    { attributes: { id: 'i', href: '/resource/x/a.png', alt: 'Horno', 'xml:lang': 'es' } },
  ]);
});

it('copies a range that holds its own reference once', async () => {
  const body = '<ph id="x">1</ph><ph conref="#a/x" conrefend="#a/y"/><ph id="y">2</ph>';
  const a = await (await publish({ 'a.dita': topic('a', body) })).page('a');
  expect([a.texts('ph'), a.codes]).toEqual([['1', '1', '2', '2'], ['conref-cycle']]);
});

describe('included files', () => {
  const code = 'one\r\n// start\r\nthree\r\n// end\r\nfive\r\n';

  it.each([
    ['', 'one\n// start\nthree\n// end\nfive'],
    ['#line=2,3', 'three'],
    ['#line=4,', 'five'],
    ['#line=2', 'three'],
    ['#line-range(1,2)', 'one\n// start'],
    ['#token=start,end', 'three'],
  ])('give the lines of code that "%s" selects', async (fragment, expected) => {
    const { page } = await publish({
      'a.dita': topic('a', `<codeblock><coderef href="a.txt${fragment}"/></codeblock>`),
      'a.txt': code,
    });
    expect((await page('a')).all('pre').map(textOf)).toEqual([expected]);
  });

  it.each([
    ['bytes that are not UTF-8', Uint8Array.of(0x63, 0xe9), ['bad-encoding']],
    ['a replacement character that the author wrote', 'c\ufffd', []],
  ])('warn only of what is misread, given %s', async (_, file, codes) => {
    const { page } = await publish({
      'a.dita': topic('a', '<codeblock><coderef href="a.txt"/></codeblock>'),
      'a.txt': file,
    });
    const { all, diagnostics } = await page('a');
    expect([all('pre').map(textOf), diagnostics.map(({ code }) => code)]).toEqual([['c\ufffd'], codes]);
  });

  it('are decoded by the charset that is given, and may be named by a key', async () => {
    const { page } = await publish({
      'a.dita': topic('a', '<codeblock><coderef keyref="code"/></codeblock>'),
      'a.txt': Uint8Array.of(0xc4, 0xe0, 0),
      'main.ditamap': map(
        '<keydef keys="code" href="a.txt" format="txt; charset=windows-1251"/><topicref href="a.dita"/>',
      ),
    });
    expect((await page('a')).all('pre').map(textOf)).toEqual(['Да\ufffd']);
  });

  it('put SVG and MathML in place of their references', async () => {
    const { page } = await publish({
      'a.dita': topic(
        'a',
        '<svg-container><svgref href="a.svg"/></svg-container><mathml><mathmlref href="a.mml#b"/></mathml>',
      ),
      'a.svg': '<svg xmlns="http://www.w3.org/2000/svg"><title>Dot</title></svg>',
      'a.mml': '<all xmlns:m="urn:m"><m:math id="a">1</m:math><m:math id="b">2</m:math></all>',
    });
    expect((await page('a')).all('foreign').flatMap(({ children }) => children)).toMatchObject([
      { name: 'svg', children: [{ name: 'title' }] },
      { name: 'm:math', attributes: { 'xmlns:m': 'urn:m' }, children: [{ value: '2' }] },
    ]);
  });

  it('give way to their fallback when they are missing', async () => {
    const { page } = await publish({
      'a.dita': topic('a', '<p><include href="gone.txt"><fallback>Sorry</fallback></include></p>'),
    });
    const a = await page('a');
    expect([a.texts('p'), a.codes]).toEqual([['Sorry'], ['missing-target']]);
  });
});

describe('faults in reuse', () => {
  it.each([
    ['missing-target', '<p conref="gone.dita#a/b">Kept</p>'],
    ['missing-target', '<p conref="#a/constructor">Kept</p>'],
    ['missing-target', '<p conref="https://example.com/a.dita#a/b">Kept</p>'],
    ['undefined-key', '<p conkeyref="nothing/b">Kept</p>'],
    ['conref-cycle', '<p id="x" conref="#a/x">Kept</p>'],
    ['conref-cycle', '<div id="x"><div conref="#a/x"><p>Kept</p></div></div>'],
    ['invalid-push', '<p conaction="pushafter">Kept</p>'],
    ['duplicate-id', '<p id="x">Kept<ph id="x"/></p>'],
  ])('report %s at its line, and keep what is written', async (code, body) => {
    const a = await (await publish({ 'a.dita': topic('a', `\n${body}`) })).page('a');
    expect(a.diagnostics).toMatchObject([{ code, file: 'a.dita', line: 2 }]);
    expect(a.texts('p')).toEqual(['Kept']);
  });

  it('end content references that multiply', async () => {
    const levels = Array.from(
      { length: 40 },
      (_, n) => `<ph id="p${n}">${`<ph conref="#a/p${n + 1}"/>`.repeat(2)}</ph>`,
    );
    const { page } = await publish({
      'a.dita': topic('a', `${levels.join('')}<ph id="p40">x</ph><p><ph conref="#a/p40"/></p>`),
    });
    const a = await page('a');
    expect([a.codes, a.texts('p')]).toEqual([['expansion-limit'], ['x']]);
  });

  it('end key text that multiplies or refers to itself', async () => {
    const keys = Array.from({ length: 40 }, (_, n) => keydef(`k${n}`, `<keyword keyref="k${n + 1}"/>`.repeat(2)));
    const { page } = await publish({
      'a.dita': topic('a', '<ph keyref="k0"/>'),
      'b.dita': topic('b', '<ph keyref="loop"/>'),
      'main.ditamap': map(keys.join('') + keydef('k40', 'x') + keydef('loop', 'a<keyword keyref="loop"/>')),
    });
    expect([(await page('a')).codes, (await page('b')).codes]).toEqual([['expansion-limit'], ['key-cycle']]);
  });

  it('end titles that quote one another, in a ring or in a long chain', async () => {
    const quoting = (length: number) =>
      Object.fromEntries(
        Array.from({ length }, (_, n) => [
          `t${n}.dita`,
          topic('t', '', `<ph>x<xref href="t${(n + 1) % length}.dita"/></ph>`),
        ]),
      );
    expect(await (await publish(quoting(2))).titles()).toEqual(['xx', 'xx']);
    expect((await (await publish(quoting(60))).page('t0')).codes).toEqual(['expansion-limit']);
  });
});
