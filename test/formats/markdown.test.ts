import { describe, expect, it } from 'vitest';
import { elementsIn } from '../../src/xml/index.js';
import { body, dita, faults, load } from './helpers.js';

const schema = (type: string) => `---\n$schema: urn:oasis:names:tc:dita:xsd:${type}.xsd\n---\n`;

describe('Markdown DITA', () => {
  it.each([
    ['a hard break', 'oil  \nwater', '<p>oil\u2028water</p>'],
    ['a link to an element', '[Seal](b.md#pump/seal)', '<p><xref href="b.md#pump/seal" format="md">Seal</xref></p>'],
    ['a link within the file', '[Up](#x)\n\nHere {#x}', '<p><xref href="#t/x">Up</xref></p><p id="x">Here</p>'],
    ['brackets that name no key', '- [x] done [1] [a b] \\[c]', '<ul><li>[x] done [1] [a b] [c]</li></ul>'],
    ['a key with an element', '[pump/seal]', '<p><xref keyref="pump/seal"/></p>'],
    ['items with number signs', '1.  a\n    #. b\n    #. c', '<ol><li>a<ol><li>b</li><li>c</li></ol></li></ol>'],
    ['a definition', 'Oil\n: Thick.', '<dl><dlentry><dt>Oil</dt><dd><p>Thick.</p></dd></dlentry></dl>'],
    ['a struck phrase', '~~old~~ H~2~O', '<p><line-through>old</line-through> H<sub>2</sub>O</p>'],
    ['braces that are no attributes', 'GET /a/{id} \\{.b}', '<p>GET /a/{id} {.b}</p>'],
    ['a condition on a tight item', '- a {audience="x y"}', '<ul><li audience="x y">a</li></ul>'],
    ['a language', '```js\na\n```', '<codeblock outputclass="language-js" xml:space="preserve">a</codeblock>'],
    ['a heading in a list', '- # a', '<ul><li><p><b>a</b></p></li></ul>'],
    [
      'a note in a note',
      '!!! info\n\n    a\n\n    !!! tip\n        b\n\nc',
      '<note type="other" othertype="info"><p>a</p><note type="tip"><p>b</p></note></note><p>c</p>',
    ],
    [
      'DITA among Markdown',
      'Use <uicontrol>*On*</uicontrol>, <keyword keyref="k"/> and <span data-conref="b.md#b/c"></span>.',
      '<p>Use <uicontrol><i>On</i></uicontrol>, <keyword keyref="k"/> and <ph conref="b.md#b/c"/>.</p>',
    ],
    ['a block of DITA', '<sl><sli>a</sli></sl>', '<sl><sli>a</sli></sl>'],
    [
      'a block of HTML that is left open',
      '<figure>\n<img src="a.png">\n\nText\n\n<img src="b.png">\n</figure>',
      '<fig>\n<image href="a.png" placement="inline"/></fig><p>Text</p><image href="b.png" placement="break"/>',
    ],
    [
      'Markdown in a wrapper, and in the next one',
      '<div audience="x">\n\n*a*\n\n</div>\n<details><summary>S</summary>\n\n- b\n\n</details>\n\nc',
      '<div audience="x"><p><i>a</i></p></div><div><p>S</p><ul><li>b</li></ul></div><p>c</p>',
    ],
    [
      'code in DITA as it is written',
      '> <codeblock>*a*\n>   b<![CDATA[<b> &]]></codeblock>',
      '<lq><codeblock xml:space="preserve">*a*\n  b&lt;b&gt; &amp;</codeblock></lq>',
    ],
    ['a placeholder', 'Bearer <token> <your key> <b>a', '<p>Bearer &lt;token&gt; &lt;your key&gt; <b>a</b></p>'],
    [
      "GitHub's alerts",
      '> [!TIP]\n> a\n\n> [!NOTE]\n>\n> b',
      '<note type="tip"><p>a</p></note><note type="note"><p>b</p></note>',
    ],
    [
      'an image with a title in a link',
      '[![](a.png "T")](b.dita)',
      '<p><xref href="b.dita"><image href="a.png" placement="inline"/></xref></p>',
    ],
    ['scripts', '<script>a()</script>\n\n<p onclick="a()" style="b">c</p>', '<p>c</p>'],
  ])('reads %s', async (_, markdown, expected) => {
    expect(await body(markdown)).toBe(expected);
  });

  it('reads a table with alignment, spans and a caption', async () => {
    expect(await body('| a | b | c |\n|---|:-:|--:|\n| d | e ||\n| f | | g |\n[Sizes]')).toBe(
      '<table><title>Sizes</title><tgroup cols="3"><colspec colname="col1"/><colspec colname="col2"/><colspec colname="col3"/>' +
        '<thead><row><entry>a</entry><entry align="center">b</entry><entry align="right">c</entry></row></thead><tbody>' +
        '<row><entry>d</entry><entry align="center" namest="col2" nameend="col3">e</entry></row>' +
        '<row><entry>f</entry><entry align="center"/><entry align="right">g</entry></row></tbody></tgroup></table>',
    );
  });

  it('reads a table whose head has several rows', async () => {
    expect(await body('| *a* ||\n| b | c |\n|---|---|\n| d | e |')).toContain(
      '<thead><row><entry namest="col1" nameend="col2"><i>a</i></entry></row><row><entry>b</entry><entry>c</entry></row></thead>',
    );
  });

  it("gives a nested topic its parent's type, unless it names one", async () => {
    const types = (await dita('# A {.task}\n## B\n## C {.concept}\n### D\n# E')).match(/(?<=<)\w+ id="\w"/g);
    expect(types).toEqual(['task id="a"', 'task id="b"', 'concept id="c"', 'concept id="d"', 'topic id="e"']);
  });

  it("ends a task's section at the heading of its steps", async () => {
    expect(await dita('# T {.task}\n## Need {.prereq}\n1. Oil\n## Do {.steps}\n1. Pour')).toContain(
      '<ol><li>Oil</li></ol></prereq><steps><step><cmd>Pour</cmd></step></steps>',
    );
  });

  it("gives a command's condition to its step", async () => {
    expect(await dita('# T {.task}\n1. Pour {audience=x}\n\n   Slowly')).toContain(
      '<step audience="x"><cmd>Pour</cmd><info><p>Slowly</p></info></step>',
    );
  });

  it('makes topics, sections and examples of headings', async () => {
    expect(await dita('# A {#pump .big audience=x}\n## B {.section}\nb\n## C {.example}\n## D\n# E')).toBe(
      '<dita><topic id="pump" audience="x" outputclass="big"><title>A</title><body><section id="b"><title>B</title><p>b</p></section>' +
        '<example id="c"><title>C</title></example></body><topic id="d"><title>D</title><body/></topic></topic>' +
        '<topic id="e"><title>E</title><body/></topic></dita>',
    );
  });

  it('takes a missing title from the front matter, else from the name of the file', async () => {
    expect(await dita('---\ntitle: Oil\nid: o\n---\na')).toMatch(/^<topic id="o"><title>Oil<\/title>/);
    expect(await dita('a', 'markdown', 'x/cold_start.md')).toMatch(/^<topic id="cold-start"><title>cold start</);
  });

  it('puts the front matter in the prolog', async () => {
    const yaml = 'author: [A, B]\nkeyword:\n  - k\naudience: x\npermissions: all\nresourceid: r\nrelease: 1.10';
    expect(await dita(`---\n${yaml}\n---\n# T`)).toContain(
      '<prolog><author>A</author><author>B</author><permissions view="all"/><metadata><audience audience="x"/>' +
        '<keywords><keyword>k</keyword></keywords></metadata><resourceid appid="r" ux-source-priority="topic-and-map"/><data name="release" value="1.10"/></prolog>',
    );
  });

  it('takes the type of a topic from its schema', async () => {
    expect(await dita(`${schema('task')}# T\n\nShort.\n\nWhy.\n\n1. Do.\n\nDone.`)).toBe(
      '<task id="t"><title>T</title><shortdesc>Short.</shortdesc><taskbody><context><p>Why.</p></context>' +
        '<steps><step><cmd>Do.</cmd></step></steps><result><p>Done.</p></result></taskbody></task>',
    );
  });
});

describe('a Markdown map', () => {
  it('has references, headings, sequences, keys and relationship tables', async () => {
    const text = '# M\n\n- [A](a.md)\n  1. [b]\n- Head\n\n| [A](a.md) | |\n|-|-|\n| [C](c.dita) | |\n\n[b]: b.md';
    const xml = await dita(schema('map') + text);
    expect(xml.replace(/ (toc|processing-role)="[^"]*"/g, '')).toBe(
      '<map><title>M</title><topicref href="a.md" format="md" navtitle="A" collection-type="sequence">' +
        '<topicref keyref="b" collection-type="sequence"/></topicref><topichead navtitle="Head"/>' +
        '<reltable><relheader><relcolspec><topicref href="a.md" format="md"/></relcolspec><relcolspec/></relheader>' +
        '<relrow><relcell><topicref href="c.dita"/></relcell><relcell/></relrow></reltable>' +
        '<keydef keys="b" href="b.md" format="md"/></map>',
    );
  });

  it('puts entries below the heading before them', async () => {
    expect(await dita(`${schema('map')}# M\n## A {audience=x}\n### B\n- [b]\n## C\n- [c]`)).toBe(
      '<map><title>M</title><topichead navtitle="A" audience="x"><topichead navtitle="B"><topicref keyref="b"/></topichead>' +
        '</topichead><topichead navtitle="C"><topicref keyref="c"/></topichead></map>',
    );
  });

  it('is MDITA by its extension, and so are its topics', async () => {
    const xml = await dita(
      '# M\n\n1. [A](a.md)\n\n<div data-class="keydef" data-keys="p">Pump</div>',
      'mdita',
      'm.mditamap',
    );
    expect(xml).toContain('<topicref href="a.md" format="mdita" navtitle="A"/>');
    expect(xml).toMatch(/<keydef keys="p"[^>]*><topicmeta><keywords><keyword>Pump</);
  });
});

describe('HDITA', () => {
  it('nests articles, and reads metadata, sections and tables', async () => {
    const html = `<html lang="de"><meta name="author" content="A"><article id="a" data-props="x"><h1>A</h1>
      <section><h2>S</h2><table><tr><th>h<tr><td>d</table></section><article><h2>B</h2><p>b</article></article>`;
    expect(await dita(html, 'hdita')).toBe(
      '<topic xml:lang="de" id="a" props="x"><title>A</title><prolog><author>A</author></prolog><body><section><title>S</title>' +
        '<simpletable><sthead><stentry><p>h</p></stentry></sthead><strow><stentry><p>d</p></stentry></strow></simpletable>' +
        '</section></body><topic id="b"><title>B</title><shortdesc>b</shortdesc><body/></topic></topic>',
    );
  });

  it('finds the title of a web page among its layout, and keeps the conditions around it', async () => {
    const html = `<nav><a href="/">Home</a></nav><main id="m" data-audience="x"><header class="h"><h1>A</h1></header><p>a
      <p hidden>b<section><h2>S</h2><b>c</b> <i>d</i></section></main>`;
    expect(await dita(html, 'hdita')).toMatch(
      /^<topic audience="x" id="a"><title>A<\/title><shortdesc>a\s*<\/shortdesc><body><section><title>S<\/title><p><b>c<\/b> <i>d<\/i><\/p><\/section><\/body>/,
    );
  });

  it('takes the type of a topic from its article', async () => {
    const html =
      '<article data-hd-class="task"><h1>A</h1><section data-hd-class="task/prereq"><p>p</section><ol><li>a</ol>';
    expect(await dita(html, 'hdita')).toBe(
      '<task id="a"><title>A</title><taskbody><prereq><p>p</p></prereq><steps><step><cmd>a</cmd></step></steps></taskbody></task>',
    );
  });

  it('is refused where misnested tags would multiply its elements', async () => {
    const open = Array.from({ length: 90 }, (_, at) => `<b a${at}>`).join('');
    expect(await faults(`<p>${open}${'<p>a'.repeat(400)}`, 'hdita')).toEqual(['too-large a.html:1:1']);
  });

  it('follows a declared charset', async () => {
    expect(await dita(Buffer.from('<meta charset="windows-1252"><h1>Öl</h1>', 'latin1'), 'hdita')).toContain('>Öl<');
  });
});

describe('files as people save them', () => {
  const text = '---\nauthor: Zoë\n---\n# Öl\n\n-\tone\n\n\ttwo\n\n!!! note\n\tthree\n';
  it.each([
    ['with a byte-order mark', `\uFEFF${text}`],
    ['with a no-break space in a heading', text.replace('# ', '#\u00a0')],
    ['with CRLF', text.replaceAll('\n', '\r\n')],
    ['in UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['with spaces for tabs', text.replace('-\t', '-   ').replaceAll('\t', '    ')],
  ])('read the same %s', async (_, saved) => {
    expect(await dita(saved)).toBe(await dita(text));
  });
});

describe('a fault', () => {
  const aliases = Array.from({ length: 30 }, (_, at) => `a${at + 1}: &a${at + 1} [*a${at}, *a${at}]`).join('\n');
  it.each([
    ['bad-encoding a.md:2:2', Buffer.from('# A\nZ\xf6e', 'latin1')],
    ['too-large a.md:1:1', 'a'.repeat(512 * 1024 + 1)],
    ['too-large a.md:10001:1', '- a\n'.repeat(20_000)],
    ['too-large a.md:25001:1', `~~~\n${'a\n'.repeat(30_000)}`],
    ['too-large a.md:2:1', `# A\n${'<b>a</b>'.repeat(20_000)}`],
    ['too-large a.md:9:1', `${'*a '.repeat(1000)}\n\n`.repeat(9)],
    ['too-large a.md:3:1', `# A\n\n${'*a '.repeat(5000)}`],
    ['too-deep a.md:2:1', `# A\n${'> '.repeat(200)}a`],
    ['too-deep a.md:1:496', '<div>'.repeat(5000)],
    ['too-deep a.md:2:4', `---\na: ${'['.repeat(5000)}\n---\n`],
    ['alias-limit a.md:20:18', `---\na0: &a0 x\n${aliases}\n---\n`],
    ['alias-limit a.md:2:8', '---\na: &a [*a]\n---\n'],
  ])('refuses the file with %s', async (expected, source) => {
    expect(await faults(source)).toEqual([expected]);
    expect((await load(source)).root).toBeUndefined();
  });

  it.each([
    ['markdown', '# T\n\nOne\ntwo <keyword keyref="k"/> <xref href="gone.dita"/>', '4:27'],
    ['markdown', '- <div>\n  <image href="a.png"/><xref href="gone.dita"/></div>', '2:24'],
    ['hdita', '<h1>T</h1>\n<span data-keyref="k"/><a href="gone.dita">a</a>', '2:24'],
  ] as const)('in markup can be found in %s: %j', async (format, source, expected) => {
    const link = elementsIn([(await load(source, format)).root]).find(({ name }) => name === 'xref');
    expect(`${link.line}:${link.column}`).toBe(expected);
  });

  it('is a condition that a blank line cuts short', async () => {
    expect(await faults('# T\n\n<div audience="x">\n\n## Secret\n\n</div>')).toEqual(['unclosed-element a.md:3:1']);
    expect(await faults('<div align="center">\n\n# T\n\n</div>\n\n<ul audience="x"><li product="y">a</ul>')).toEqual(
      [],
    );
  });

  it('in the front matter leaves the rest readable', async () => {
    const source = '---\na: b\nc: d: e\n---\n# T';
    expect(await faults(source)).toEqual(['malformed-yaml a.md:3:4']);
    expect(await dita(source)).toBe('<topic id="t"><title>T</title><body/></topic>');
  });
});
