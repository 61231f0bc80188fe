import { describe, expect, it } from 'vitest';
import { bareHtml, danglingAnchors, PAGE, pageHtml, parseHtml, topic, withoutClasses } from './helpers.js';

describe('cross-references', () => {
  it.each([
    ['<xref href="/other?x=1&amp;y=2#a/b">x<desc>D</desc></xref>', '<a href="/other?x=1&amp;y=2#a__b" title="D">x</a>'],
    [`<xref href="${PAGE}#t/caf%C3%A9">x</xref><p id="café"/>`, '<a href="#t__café">x</a><p id="t__café"></p>'],
    [`<xref href="${PAGE}#t/d">x</xref><data id="d"/>`, '<a href="#t">x</a>'],
    [
      '<xref href="https://example.com/#/a/b"/>',
      '<a rel="external" href="https://example.com/#/a/b">https://example.com/#/a/b</a>',
    ],
    ['<xref href="/file/a.html#b/c" format="html">x</xref>', '<a href="/file/a.html#b/c">x</a>'],
    ['<xref>unresolved</xref>', '<span>unresolved</span>'],
    ['<term href="/glossary#g">x</term>', '<a href="/glossary#g"><dfn>x</dfn></a>'],
    [
      '<xref href="/a"><keyword href="/b">x</keyword><xref href="/c">y</xref></xref>',
      '<a href="/a"><span>x</span><span>y</span></a>',
    ],
  ])('%s', async (body, expected) => expect(await bareHtml(body)).toBe(expected));

  it('names a figure by its number, unless the author wrote the text', async () => {
    const html =
      await bareHtml(`<xref href="${PAGE}#t/b" type="fig" generated-text="yes">B</xref><xref href="${PAGE}#t/b">this</xref>
      <fig><title>A</title></fig><fig/><fig id="b"><title>B</title></fig>`);
    expect(html).toContain('<a href="#t__b" title="B">Figure 2</a><a href="#t__b">this</a>');
    expect(html).toContain('<figure id="t__b"><figcaption><span>Figure 2. </span><span>B</span></figcaption></figure>');
  });
});

describe('footnotes', () => {
  it('numbers them, keeps callouts, and links both ways', async () => {
    const html = await pageHtml(topic('<p>a<fn>One</fn>b<fn callout="*">Star</fn>c<fn><p>Two</p></fn></p>'));
    const parsed = parseHtml(html);
    expect(parsed.text).toBe('Titlea1b*c21 One* Star2 Two');
    expect(parsed.links).toHaveLength(6);
    expect(danglingAnchors(parsed)).toEqual([]);
  });

  it('calls one with an id only where it is referred to', async () => {
    const call = `<xref href="${PAGE}#t/n" type="fn"/>`;
    const html = await bareHtml(`<p>a${call}<fn id="n">Note</fn>b${call}</p>`);
    const link = (id = '') => `<span><a ${id}href="#t__n" role="doc-noteref"><sup>1</sup></a></span>`;
    const note = '<div id="t__n"><a href="#fnsrc_1" role="doc-backlink"><sup>1</sup></a> Note</div>';
    expect(html).toBe(`<p>a${link('id="fnsrc_1" ')}b${link()}</p></div><div>${note}`);
  });

  it('does not nest its link in another', async () => {
    expect(await bareHtml('<xref href="/a">x<fn><xref href="/b">y</xref></fn></xref>')).toBe(
      '<a href="/a">x</a><a id="fnsrc_1" href="#fntarg_1" role="doc-noteref"><sup>1</sup></a></div>' +
        '<div><div id="fntarg_1"><a href="#fnsrc_1" role="doc-backlink"><sup>1</sup></a> <a href="/b">y</a></div>',
    );
  });
});

describe('related links', () => {
  const link = (name: string, attributes = '', desc = '') =>
    `<link href="/${name}" ${attributes}><linktext>${name}</linktext>${desc}</link>`;
  const related = async (links: string) => {
    const html = await pageHtml(`<topic id="t"><title>T</title><related-links>${links}</related-links></topic>`);
    return /<nav.*?>(.*)<\/nav>/s.exec(withoutClasses(html))?.[1];
  };

  it('lists children with their descriptions, numbered in a sequence', async () => {
    expect(
      await related(`<linkpool collection-type="sequence">${link('a', 'role="child"', '<desc>D</desc>')}</linkpool>`),
    ).toBe('<ol><li><strong><a href="/a">a</a></strong><div>D</div></li></ol>');
  });

  it('labels parent, previous and next', async () => {
    const html = await related(link('n', 'role="next"') + link('p', 'role="parent"'));
    expect(parseHtml(html ?? '').text).toBe('Parent topic: pNext topic: n');
  });

  it('groups the rest by type, once each', async () => {
    const html = await related(
      `${link('x')}<linkpool type="task">${link('y')}${link('y')}</linkpool>${link('z', 'importance="required"')}`,
    );
    expect(parseHtml(html ?? '').text).toBe('PrerequisiteszRelated tasksyRelated informationx');
  });

  it("keeps a link list's title and order", async () => {
    expect(
      await related(
        `<linklist><title>More</title>${link('b', 'type="task"')}${link('a')}<linkinfo>I</linkinfo></linklist>`,
      ),
    ).toBe(
      '<div><strong>More</strong><ul><li><a href="/b">b</a></li><li><a href="/a">a</a></li></ul><div>I</div></div>',
    );
  });

  it('leaves nothing when there is no link', async () => expect(await related('<linkpool/>')).toBeUndefined());
});
