import { describe, expect, it } from 'vitest';
import { directionOf, htmlDocument, renderHtml } from '../../src/render/index.js';
import { bareHtml, bodyHtml, load, pageHtml, parseHtml, topic, withoutClasses } from './helpers.js';

const headings = (html: string) => [...html.matchAll(/<(h\d)[^>]*>(.*?)</g)].map(([, tag, text]) => `${tag} ${text}`);

describe('topics', () => {
  it("uses DITA-OT's classes, and states the language", async () => {
    const html = await pageHtml(
      '<concept id="c" outputclass="wide"><title>T</title><shortdesc>S</shortdesc><conbody><p id="x">P</p></conbody></concept>',
    );
    expect(html).toBe(
      '<article class="topic concept nested0 wide" id="c" lang="en" dir="ltr"><h1 class="title topictitle1">T</h1>' +
        '<p class="shortdesc">S</p><div class="body conbody"><p class="p" id="c__x">P</p></div></article>',
    );
  });

  it('gives nested topics and sections the next heading level, skipping none', async () => {
    const html = await pageHtml(`<topic id="a"><title>A</title><body>
      <section><title>B</title><section><title>C</title></section></section>
      <section><section><title>D</title></section></section></body>
      <topic id="e"><title>E</title><body><example><title>F</title></example></body></topic></topic>`);
    expect(headings(html)).toEqual(['h1 A', 'h2 B', 'h3 C', 'h2 D', 'h2 E', 'h3 F']);
  });

  it('starts at the level that is asked for, and stops at six', async () => {
    const root = await load(topic('<section><title>S</title></section>'));
    expect(headings(renderHtml(root, { headingLevel: 3 }))).toEqual(['h3 Title', 'h4 S']);
    expect(headings(renderHtml(root, { headingLevel: 6 }))).toEqual(['h6 Title', 'h6 S']);
  });

  it('renders each topic of a container, in its language', async () => {
    const root = await load(
      '<dita xml:lang="he"><topic id="a"><title>A</title></topic><topic id="b" xml:lang="de"><title>B</title></topic></dita>',
    );
    const articles = parseHtml(renderHtml(root)).elements.filter(({ name }) => name === 'article');
    expect(articles.map(({ attributes: { id, lang, dir } }) => [id, lang, dir])).toEqual([
      ['a', 'he', 'rtl'],
      ['b', 'de', 'ltr'],
    ]);
  });

  it('leaves its input as it was', async () => {
    const root = await load(
      topic('<lines>\na\n b </lines><p>a<fn><p>b</p></fn><xref href="#t/f"/></p><fig id="f"><title>F</title></fig>'),
    );
    const before = structuredClone(root);
    renderHtml(root);
    expect(root).toEqual(before);
  });

  it('does not show metadata or notes between authors', async () => {
    const html = await pageHtml(`<topic id="t"><title>T<indexterm>no</indexterm></title>
      <titlealts><navtitle>no</navtitle></titlealts><prolog><author>no</author></prolog>
      <body><p><data>no</data><draft-comment>no</draft-comment><required-cleanup>no</required-cleanup></p></body></topic>`);
    expect(parseHtml(html).text.trim()).toBe('T');
  });

  it('labels the parts of a task, and goes on counting after a stepsection', async () => {
    const html = await pageHtml(`<task id="t"><title>T</title><taskbody><prereq>P</prereq><steps id="s">
      <step importance="optional"><cmd>A</cmd></step><stepsection>Then</stepsection><step><cmd>B</cmd><info>I</info></step>
      </steps><example><title>Own</title></example></taskbody></task>`);
    expect(headings(html)).toEqual(['h1 T', 'h2 Before you begin', 'h2 Procedure', 'h2 Own']);
    expect(withoutClasses(html)).toContain(
      '<ol id="t__s"><li><strong>Optional:</strong> <span>A</span></li></ol><div>Then</div>' +
        '<ol start="2"><li><span>B</span><div>I</div></li></ol>',
    );
  });

  it('shows the other forms of a glossary term as text, not headings', async () => {
    const html =
      await pageHtml(`<glossentry id="g"><glossterm>Global Positioning System</glossterm><glossdef>D</glossdef>
      <glossBody><glossAlt><glossAcronym>GPS</glossAcronym></glossAlt></glossBody></glossentry>`);
    expect(headings(html)).toEqual(['h1 Global Positioning System']);
    expect(parseHtml(html).text).toContain('Acronym: GPS');
  });
});

describe('choosing a handler', () => {
  it('takes the nearest ancestor that has one', async () => {
    expect(await bodyHtml('<shell class="+ topic/pre pr-d/codeblock my-d/shell ">ls</shell>')).toBe(
      '<pre class="pre codeblock shell"><code>ls</code></pre>',
    );
  });

  it('keeps the content of an unknown element', async () => {
    expect(await bodyHtml('<p><constructor>a</constructor></p><box><p>b</p></box>')).toBe(
      '<p class="p"><span class="constructor">a</span></p><div class="box"><p class="p">b</p></div>',
    );
  });
});

describe('blocks and phrases', () => {
  it.each([
    ['<p>a<ul><li>b</li></ul>c</p>', '<div>a<ul><li>b</li></ul>c</div>'],
    ['<p><b>a<note>b</note></b></p>', '<div><div>a<div role="note"><span>Note:</span> <div>b</div></div></div></div>'],
    ['<section><title>a<p>b</p></title></section>', '<section><h2>a<span>b</span> </h2></section>'],
    ['<ul>stray<li>a</li></ul><ul/><li>b</li>', '<ul><li><span>stray</span></li><li>a</li></ul><div>b</div>'],
    ['<sl><sli>a</sli></sl>', '<ul><li>a</li></ul>'],
    ['<parml><plentry><pt>a</pt><pd>b</pd></plentry></parml>', '<dl><dt>a</dt><dd>b</dd></dl>'],
    [
      '<dl><dlhead><dthd>A</dthd><ddhd>B</ddhd></dlhead><dlentry id="e"><dt>a</dt></dlentry></dl>',
      '<dl><div><dt>A</dt><dd><strong>B</strong></dd></div><div id="t__e"><dt>a</dt><dd></dd></div></dl>',
    ],
    ['<pre>\n a\n</pre>', '<pre>\n\n a\n</pre>'],
    ['<lines>\na\n  <b>b\nc</b>\n</lines>', '<p>a<br>\u00a0\u00a0<strong>b<br>c</strong></p>'],
    [
      '<lq reftitle="Book" href="https://example.com/">q</lq>',
      '<blockquote>q<p><a rel="external" href="https://example.com/"><cite>Book</cite></a></p></blockquote>',
    ],
    [
      '<menucascade><uicontrol>File</uicontrol> <uicontrol>Open</uicontrol></menucascade>',
      '<span><span>File</span><span> &gt; </span><span>Open</span></span>',
    ],
    ['<xmlelement>p</xmlelement><xmlatt>id</xmlatt>', '<code>&lt;p&gt;</code><code>@id</code>'],
    ['<tm tmtype="reg">Tern</tm><q>a</q><state name="n" value="v"/>', '<span>Tern®</span><q>a</q><span>n=v</span>'],
    [
      '<userinput>a</userinput><systemoutput>b</systemoutput><varname>c</varname>',
      '<kbd>a</kbd><samp>b</samp><var>c</var>',
    ],
    ['<equation-block><equation-number/>x</equation-block>', '<div>x<span> (1)</span></div>'],
    ['<p id="a"/><p id="a"/><p id="a b"/>', '<p id="t__a"></p><p id="t__a-2"></p><p id="t__a_b"></p>'],
    ['<p data-audience="admin" audience="admin" translate="no"/>', '<p data-audience="admin" translate="no"></p>'],
  ])('%s', async (body, expected) => expect(await bareHtml(body)).toBe(expected));

  it('marks a compact list, and the language of code', async () => {
    expect(await bodyHtml('<dl compact="yes"><dlentry><dt>a</dt><dd>b</dd></dlentry></dl>')).toContain(
      '<dl class="dl compact">',
    );
    expect(await bodyHtml('<codeblock outputclass="language-c++">  a &lt; b</codeblock>')).toBe(
      '<pre class="pre codeblock language-c++"><code class="language-c++">  a &lt; b</code></pre>',
    );
  });

  it.each([
    ['type="tip"', 'note tip note_tip', 'Tip:'],
    ['type="other" othertype="Legal"', 'note other note_other', 'Legal:'],
    ['type="constructor"', 'note note_note', 'Note:'],
  ])('titles a note with %s', async (attributes, className, title) => {
    expect(await bodyHtml(`<note ${attributes}>x</note>`)).toBe(
      `<div class="${className}" role="note"><span class="note__title">${title}</span> <div class="note__body">x</div></div>`,
    );
  });

  it('shows a hazard statement as a note, not a list', async () => {
    const html = await bareHtml(
      `<hazardstatement type="danger"><messagepanel><typeofhazard>Hot</typeofhazard><howtoavoid>Wait</howtoavoid></messagepanel></hazardstatement>`,
    );
    expect(html).toBe(
      '<div role="note"><span>Danger</span> <div><div><div><div><strong>Hot</strong></div><div>Wait</div></div></div></div></div>',
    );
  });

  it('writes a syntax diagram in the usual notation', async () => {
    const html = await bodyHtml(`<syntaxdiagram><groupseq><kwd>copy</kwd><kwd importance="optional">-f</kwd>
      <groupchoice><kwd>a</kwd><kwd>b</kwd></groupchoice><groupcomp><repsep>,</repsep><var>x</var><delim>=</delim></groupcomp></groupseq></syntaxdiagram>`);
    expect(parseHtml(html).text).toBe('copy [-f] {a | b} x= [, ...]');
  });
});

describe('images and media', () => {
  it.each([
    [
      '<image href="/a b.png" width="1in" height="20"><alt>A "b"</alt></image>',
      '<img src="/a%20b.png" alt="A &quot;b&quot;" width="96" height="20">',
    ],
    ['<image href="/a.png" placement="break" scale="50"/>', '<div><img src="/a.png" style="zoom:50%"></div>'],
    ['<image alt="Missing"/>', '<span>Missing</span>'],
    ['<object data="/a.pdf"><desc>Plan</desc></object>', '<span><a href="/a.pdf">Plan</a> </span>'],
    ['<object data="/a.svg"><desc>Plan</desc></object>', '<img src="/a.svg" alt="Plan">'],
    [
      '<object><param name="movie" value="/a.mp4"/></object>',
      '<video controls><source src="/a.mp4"><a href="/a.mp4">a.mp4</a> </video>',
    ],
    [
      '<video loop="true" autoplay="true"><fallback>No</fallback><video-poster href="/p.png"/><media-source href="/a.webm"/><media-track href="/a.vtt" kind="captions" srclang="en"/></video>',
      '<video controls loop poster="/p.png"><source src="/a.webm"><track src="/a.vtt" kind="captions" srclang="en"><a href="/a.webm">a.webm</a> <span>No</span></video>',
    ],
    [
      '<imagemap><image href="/m.png" alt="Map"/><area><shape>circle</shape><coords>5, 5, 2</coords><xref href="/x#a/b">X</xref></area></imagemap>',
      '<div><img src="/m.png" alt="Map" usemap="#imagemap"><map name="imagemap"><area shape="circle" coords="5,5,2" alt="X" href="/x#a__b"></map></div>',
    ],
  ])('%s', async (body, expected) => expect(await bareHtml(body)).toBe(expected));
});

it('renders Lightweight DITA', async () => {
  const html = await pageHtml(`<!DOCTYPE topic PUBLIC "-//OASIS//DTD LIGHTWEIGHT DITA Topic//EN" "lw-topic.dtd">
    <topic id="t"><title>T</title><body><p><em>a</em></p><video><desc>D</desc><video-poster value="/p.png"/>
    <media-controls/><media-loop/><media-source value="/a.mp4"/></video></body></topic>`);
  expect(withoutClasses(html)).toContain(
    '<p><em>a</em></p><video controls loop aria-label="D" poster="/p.png"><source src="/a.mp4">',
  );
});

describe('flags', () => {
  const start = (content: string) =>
    `<ditaval-startprop class="+ topic/foreign ditaot-d/ditaval-startprop ">${content}</ditaval-startprop>`;
  const NEW = start('<prop action="flag"><startflag><alt-text>New</alt-text></startflag></prop>');

  it('styles the element, and marks its start and end', async () => {
    const html = await bareHtml(
      `<p>${start('<prop color="red" backcolor="#eee" style="bold double-underline"><startflag imageref="/s.png"><alt-text>S</alt-text></startflag></prop>')}x<ditaval-endprop class="+ topic/foreign ditaot-d/ditaval-endprop "><revprop><endflag><alt-text>E</alt-text></endflag></revprop></ditaval-endprop></p>`,
    );
    expect(html).toBe(
      '<p style="color:red;background-color:#eee;font-weight:bold;text-decoration:underline double"><img src="/s.png" alt="S"> x <span>E</span></p>',
    );
  });

  it.each([
    [`<ul>${NEW}<li>a</li></ul>`, '<span>New</span> <ul><li>a</li></ul>'],
    [
      `<simpletable><strow>${NEW}<stentry>a</stentry></strow></simpletable>`,
      '<table><tbody><tr><td><span>New</span> a</td></tr></tbody></table>',
    ],
    [`<dl><dlentry>${NEW}<dt>a</dt><dd>b</dd></dlentry></dl>`, '<dl><dt><span>New</span> a</dt><dd>b</dd></dl>'],
    [`<image href="/a.png">${NEW}</image>`, '<span>New</span> <img src="/a.png">'],
  ])('puts the mark where HTML allows text (%#)', async (body, expected) =>
    expect(await bareHtml(body)).toBe(expected),
  );
});

describe('languages', () => {
  it.each([
    ['es-MX', 'Advertencia:'],
    ['DE_de', 'Warnung:'],
    ['fr', 'Avertissement\u00a0:'],
    ['it', 'Avvertenza:'],
    ['pt-BR', 'Atenção:'],
    ['ja', '警告：'],
    ['zh-CN', '警告：'],
    ['he', 'אזהרה:'],
    ['ar', 'تحذير:'],
    ['fi', 'Varoitus:'],
    ['sw', 'Warning:'],
  ])('labels follow xml:lang="%s"', async (lang, label) => {
    expect(parseHtml(await bodyHtml(`<note xml:lang="${lang}" type="warning"/><note/>`)).text).toBe(`${label} Note: `);
  });

  it('falls back to the given language, and keeps code left to right', async () => {
    const html = renderHtml(await load(topic('<codeblock>a()</codeblock><note/>')), { lang: 'he' });
    expect(withoutClasses(html)).toMatch(/^<article id="t" lang="he" dir="rtl">.*<pre dir="ltr">.*הערה/);
  });

  it('knows the direction of a language', () => {
    expect(['ar-EG', 'HE', 'az-Arab', 'ks-Deva', 'arn', ''].map(directionOf)).toEqual([
      'rtl',
      'rtl',
      'rtl',
      'ltr',
      'ltr',
      'ltr',
    ]);
  });

  it('makes a document that escapes its title and checks its language', () => {
    expect(htmlDocument({ title: '</title>', lang: 'he', body: '<p>x</p>' })).toMatch(
      /<html lang="he" dir="rtl">.*<title>&lt;\/title&gt;<\/title>.*<p>x<\/p>/s,
    );
    expect(htmlDocument({ title: '', lang: '"><b>', body: '' })).toContain('<html lang="en" dir="ltr">');
  });
});
