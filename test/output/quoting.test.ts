import { describe, expect, it } from 'vitest';
import { plainText } from '../../src/dita/index.js';
import { load } from '../render/helpers.js';
import { map, topic } from '../support/api.js';
import { DOCS, manual } from './helpers.js';

const MENU = '<menucascade><uicontrol>File</uicontrol><uicontrol>Save</uicontrol></menucascade>';
const files = {
  'm.ditamap': map(
    'Guide',
    '<topicref href="p.dita"><topicref href="a.dita"/></topicref><topicref href="b.dita"/><glossref keys="sqm" href="g.dita"/>',
  ),
  'p.dita': topic('p', 'Parent'),
  'a.dita': `<topic id="a"><title>After 10<sup id="s">6</sup> cycles<fn>Tested.</fn></title><shortdesc>Choose ${MENU} at 10<sup>3</sup> hours.</shortdesc></topic>`,
  'b.dita': topic(
    'b',
    'B',
    `<p><draft-comment><abbreviated-form keyref="sqm"/></draft-comment><indexterm><abbreviated-form keyref="sqm"/></indexterm>Per
    <abbreviated-form keyref="sqm"/>, <abbreviated-form keyref="sqm"/>: <xref href="a.dita"/></p>`.replace(/\s+/g, ' '),
  ),
  'g.dita': `<glossentry id="g"><glossterm>square metre</glossterm><glossdef>10<sup>4</sup> cm<sup>2</sup>.</glossdef><glossBody>
    <glossSurfaceForm>square metre (m<sup>2</sup>)</glossSurfaceForm><glossAlt><glossAcronym>m<sup>2</sup></glossAcronym></glossAlt></glossBody></glossentry>`,
};

describe('quoted text', () => {
  it('keeps its markup in links and previews, without ids and footnotes', async () => {
    const { xml, markdown } = await manual(files);
    expect(await xml('p', 'linktext')).toEqual(['After 10<sup>6</sup> cycles']);
    expect(await markdown('p')).toBe(
      '- **[After 10<sup>6</sup> cycles](a.md)**\n\n  Choose **File** > **Save** at 10<sup>3</sup> hours.',
    );
  });

  it('keeps it in glossary forms, whose first use is the first that a reader sees, and its meaning in tooltips', async () => {
    const term = (form: string) => `<a href="g.html"><dfn title="10⁴ cm².">${form}</dfn></a>`;
    expect(await (await manual(files)).html('b')).toBe(
      `<div><p>Per ${term('square metre (m<sup>2</sup>)')}, ${term('m<sup>2</sup>')}: ` +
        '<a href="a.html" title="Choose File &gt; Save at 10³ hours.">After 10<sup>6</sup> cycles</a></p></div>',
    );
  });

  it('keeps its meaning in contents, titles, llms.txt and search', async () => {
    const { api, get } = await manual(files);
    const TITLE = 'After 10⁶ cycles';
    expect((await api.json(`${DOCS}/m.json`)).items[1].title).toBe(TITLE);
    expect(await api.json(`${DOCS}/m/a.json`)).toMatchObject({
      title: TITLE,
      shortdesc: 'Choose File > Save at 10³ hours.',
    });
    expect((await api.json(`${DOCS}/m.json?q=cycles`)).items[0].title).toBe(TITLE);
    expect((await api.json(`${DOCS}/m.json?q=hours`)).items[0].snippet).toBe('Choose File > Save at 10³ hours.');
    expect(await get('m/a.html')).toContain(`<title>${TITLE}</title>`);
    expect(await get('m/llms.txt')).toMatch(/\[After 10⁶ cycles\]\(.*\): Choose File > Save at 10³ hours\./);
  });

  it.each([
    ['H<sub>2</sub>O at 10<sup>-3</sup>', 'H₂O at 10⁻³'],
    ['x<sup>1/2</sup> V<sub>DD</sub> Tern<sup>®</sup>', 'x^(1/2) V_(DD) Tern®'],
    ['Press <image alt="OK"/> for <q>yes</q>', 'Press OK for “yes”'],
    ['<mathml><math><mi>m</mi><msup><mi>c</mi><mn>2</mn></msup></math></mathml>', 'mc²'],
  ])('reads %s as plain text', async (content, expected) => {
    expect(plainText((await load(topic('t', content))).children[0])).toBe(expected);
  });

  it('keeps it in a book, in code and in a cell that Markdown repeats', async () => {
    const table =
      '<simpletable><strow><stentry rowspan="2">10<sup>6</sup></stentry><stentry>a</stentry></strow><strow><stentry>b</stentry></strow></simpletable>';
    const { get, markdown } = await manual({
      'a.dita': topic('a', 'A', `<p><xref href="b.dita#b/s"/> <codeph>2<sup>32</sup></codeph></p>${table}`),
      'b.dita': topic('b', 'B', '<section id="s"><title>CO<sub>2</sub></title></section>'),
    });
    expect(await get('m.md?deep')).toContain('[CO<sub>2</sub>](#b__s) `2³²`');
    expect((await markdown('a')).split('\n').slice(-2)).toEqual(['| 10<sup>6</sup> | a |', '| 10⁶ | b |']);
  });

  it('is the title that a push or reuse gives a figure', async () => {
    const { xml } = await manual({
      'a.dita': topic('a', 'A', '<fig id="f"><title id="t">Old</title></fig><div conref="lib.dita#lib/d"/>'),
      'b.dita': topic('b', 'B', '<p><xref href="a.dita#a/f"/><xref href="a.dita#a/g"/></p>'),
      'lib.dita': topic(
        'lib',
        'L',
        '<div id="d"><fig id="g"><title>CO<sub>2</sub></title></fig></div><fig><title conaction="pushreplace" conref="a.dita#a/t">New</title></fig>',
      ),
    });
    expect(await xml('b', 'xref')).toEqual(['New', 'CO<sub>2</sub>']);
  });
});
