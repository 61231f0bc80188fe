import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { escapeHtml, renderHtml, renderMarkdown } from '../../src/render/index.js';
import { effort } from '../support/thorough.js';
import { bareHtml, load, type Parsed, parseHtml, parseMarkdown, topic } from './helpers.js';

const ACTIVE_ELEMENTS =
  /^(script|style|iframe|object|embed|form|base|meta|link|foreignObject|animate|set|annotation-xml)$/i;
const URL_ATTRIBUTES = ['href', 'src', 'poster'];

/** All in the output that could run script or load a style. */
function dangers({ elements }: Parsed) {
  const isActive = (name: string, value: string) =>
    name.startsWith('on') ||
    (name === 'style' && /url|expression|position/.test(value)) ||
    (URL_ATTRIBUTES.includes(name) && /^(javascript|vbscript|data):/.test(protocolOf(value)));
  return elements.flatMap(({ name, attributes }) => [
    ...(ACTIVE_ELEMENTS.test(name) ? [name] : []),
    ...Object.entries(attributes).filter(([key, value]) => isActive(key, value)),
  ]);
}

const protocolOf = (url: string) =>
  URL.canParse(url, 'https://a.test') ? new URL(url, 'https://a.test').protocol : '';

async function bothFormats(body: string) {
  const root = await load(topic(body));
  return [parseHtml(renderHtml(root)), parseMarkdown(renderMarkdown(root))];
}

const svg = (content: string) =>
  `<svg-container><svg xmlns:xlink="http://www.w3.org/1999/xlink">${content}</svg></svg-container>`;
const flag = (property: string) =>
  `<p><ditaval-startprop class="+ topic/foreign ditaot-d/ditaval-startprop ">${property}</ditaval-startprop>x</p>`;
const BREAKOUT = '&quot;&gt;&lt;script&gt;x()&lt;/script&gt;';

describe('hostile content', () => {
  it('is recognized by this test', () => {
    expect(dangers(parseHtml('<a href=" java\tscript:x" onclick="x"><script></script>'))).toHaveLength(3);
    expect(dangers(parseMarkdown('[a](javascript:x) <img src=x onerror=x>'))).toHaveLength(2);
  });

  it.each([
    'javascript:x()',
    ' JaVaScRiPt:x()',
    'java&#9;script:x()',
    'java&#10;script:x()',
    'javascript&amp;colon;x()',
    '&amp;#106;avascript:x()',
    'vbscript:x',
    'data:text/html,x',
    'data:image/svg+xml;base64,AAAA',
  ])('lets the URL %s through nowhere', async (url) => {
    const body = `<p><xref href="${url}">a</xref><xref href="${url}" scope="external" format="html"/><keyword href="${url}">b</keyword></p>
      <image href="${url}"><longdescref href="${url}"/></image><lq href="${url}">c</lq><object data="${url}"/>
      <video href="${url}" poster="${url}"><media-source href="/a.mp4"/><media-track href="${url}"/></video>
      <imagemap><image href="/a.png"/><area><shape/><coords/><xref href="${url}"/></area></imagemap>
      ${svg(`<a xlink:href="${url}"><image href="${url}"/><use href="${url}"/></a>`)}
      <mathml><math href="${url}"/></mathml><foreign><a href="${url}"><img src="${url}"/></a></foreign>
      ${flag(`<prop><startflag imageref="${url}"/></prop>`)}`;
    expect((await bothFormats(body)).flatMap(dangers)).toEqual([]);
  });

  it.each([
    '<script>x()</script><p onclick="x()" style="position:fixed">a</p>',
    `<p id="${BREAKOUT}" outputclass="${BREAKOUT}" xml:lang="${BREAKOUT}" dir="${BREAKOUT}" data-a="${BREAKOUT}">a</p>`,
    `<note type="other" othertype="${BREAKOUT}"/><p><fn callout="${BREAKOUT}">a</fn></p><x class="- a/${BREAKOUT} "/>`,
    `<codeblock outputclass="language-${BREAKOUT}">\`\`\`\n${BREAKOUT}</codeblock>`,
    '<image href="/a.png" width="1;position:fixed" scale="1;position:fixed"/>',
    '<table><tgroup cols="1"><colspec colwidth="1px;position:fixed"/></tgroup></table>',
    '<foreign><script>x()</script><STYLE>a{}</STYLE><iframe src="/a"/><form><div onclick="x()">a</div></form></foreign>',
    svg(
      '<script>x()</script><style>*{}</style><foreignObject><iframe/></foreignObject><set attributeName="href"/><g onload="x()"/>',
    ),
    svg(`<title><script>x()</script></title><text>[a](javascript:x)\n\n${BREAKOUT}</text>`),
    '<mathml><math><mtext><style>x</style></mtext><annotation-xml encoding="text/html"><script/></annotation-xml></math></mathml>',
    flag('<prop color="red;position:fixed" backcolor="url(/a)" style="position:fixed" changebar="url(/a)"/>'),
    '<simpletable><strow><stentry><codeph>a\\|&lt;script>x()&lt;/script></codeph></stentry><stentry/></strow></simpletable>',
  ])('is harmless: %s', async (body) => expect((await bothFormats(body)).flatMap(dangers)).toEqual([]));
});

describe('what is kept', () => {
  it.each([
    ['myapp://open/settings', true],
    ['com.example.app:/help', true],
    ['blob:https://example.com/1', false],
    ['view-source:javascript:x', false],
    ['FILE:///notes.txt', false],
  ])('links to %s: %s', async (url, isKept) => {
    expect((await bareHtml(`<xref href="${url}" scope="external" format="html">a</xref>`)).includes(url)).toBe(isKept);
    expect(await bareHtml(`<image href="${url}"/>`)).not.toContain('src=');
  });

  it("turns a drawing's styles into attributes, and keeps its ids to itself", async () => {
    const drawing = svg(
      `<style>@media print{.a{fill:red}} /* } */ .a,.b{fill:url(#g);position:fixed}</style><linearGradient id="g"/><rect class="a" style="stroke: blue" filter="url(https://example.com/#f)"/><use xlink:href="#g"/>`,
    );
    const expected = (n: number) =>
      `<span><svg><linearGradient id="svg${n}-g"></linearGradient><rect fill="url(#svg${n}-g)" stroke="blue"></rect><use href="#svg${n}-g"></use></svg></span>`;
    expect(await bareHtml(drawing + drawing)).toBe(expected(1) + expected(2));
  });

  it('writes MathML as browsers read it', async () => {
    expect(
      await bareHtml(
        '<mathml><m:math xmlns:m="urn:m" display="block"><m:mfenced><m:mi>a</m:mi><m:mn>1</m:mn></m:mfenced></m:math></mathml>',
      ),
    ).toBe('<span><math display="block"><mrow><mo>(</mo><mi>a</mi><mo>,</mo><mn>1</mn><mo>)</mo></mrow></math></span>');
  });

  it('keeps plain HTML, and the text of other vocabularies', async () => {
    expect(await bareHtml('<foreign><div class="x"><a href="/a">a</a><chem>H2O</chem></div></foreign>')).toBe(
      '<div><div><a href="/a">a</a>H2O</div></div>',
    );
  });
});

it("keeps authors' text as text, in any mix of elements", async () => {
  const token = fc.constantFrom(
    ...'` `` * _ ~ \\ | [ ] ( ) ! # - 1. &amp; <i> </a> <!-- a é : [^1] $'.split(' '),
    ' ',
    '\n',
    '\n\n',
  );
  const words = fc.array(token, { maxLength: 5 }).map((tokens) => escapeHtml(tokens.join('')));
  const phrase = fc.constantFrom('b', 'i', 'codeph', 'sup', 'line-through', 'ph id="a"', 'xref href="/a" scope="peer"');
  const wrap = (tag: string, content: string) => `<${tag}>${content}</${tag.split(' ')[0]}>`;
  // A code span holds no markup, so a superscript in one is rewritten on purpose, as in 10⁶.
  const contentFor = (tag: string, inner: string) =>
    tag === 'codeph' ? inner.replace(/<\/?sup>/g, '') : tag.startsWith('xref') ? `a${inner}` : inner;
  const { run } = fc.letrec<{ run: string }>((tie) => ({
    run: fc.oneof(
      { maxDepth: 3 },
      words,
      fc
        .array(fc.tuple(words, phrase, tie('run')), { maxLength: 3 })
        .map((parts) => parts.map(([before, tag, inner]) => before + wrap(tag, contentFor(tag, inner))).join('')),
    ),
  }));
  const places = [
    '<p>%</p>',
    '<lines>%</lines>',
    '<section><title>%</title></section>',
    '<simpletable><strow><stentry>%</stentry></strow></simpletable>',
  ];
  const squeeze = (value: string) => value.replace(/\s/g, '');
  await fc.assert(
    fc.asyncProperty(run, fc.constantFrom(...places), async (content, place) => {
      const expected = `Title${squeeze(parseHtml(content.replace(/<[^>]*>/g, '')).text)}`;
      for (const { text } of await bothFormats(place.replace('%', () => content))) expect(squeeze(text)).toBe(expected);
    }),
    { seed: 5, numRuns: effort(50, 400) },
  );
});
