import { describe, expect, it } from 'vitest';
import { bareHtml, bodyHtml, bodyMarkdown } from './helpers.js';

const COLUMNS = '<colspec colname="a"/><colspec colname="b"/><colspec colname="c"/>';
const cals = (content: string, attributes = '') =>
  `<table ${attributes}><tgroup cols="3">${COLUMNS}${content}</tgroup></table>`;

const SPANS = cals(
  `<thead><row><entry>A</entry><entry namest="b" nameend="c">B</entry></row></thead>
   <tbody><row><entry morerows="1">1</entry><entry>2</entry><entry>3</entry></row><row><entry colname="c">4</entry></row></tbody>`,
  'rowheader="firstcol"',
);

describe('CALS tables', () => {
  it('has spans, header cells, and an empty cell for a skipped column', async () => {
    expect(await bareHtml(SPANS)).toBe(
      '<table><thead><tr><th scope="col">A</th><th scope="col" colspan="2">B</th></tr></thead><tbody>' +
        '<tr><th scope="row" rowspan="2">1</th><td>2</td><td>3</td></tr><tr><td></td><td>4</td></tr></tbody></table>',
    );
  });

  it('keeps spans inside the table, whatever they claim', async () => {
    const html = await bareHtml(
      cals(
        '<tbody><row><entry morerows="999999999">1</entry><entry namest="c" nameend="a" morerows="x">2</entry></row></tbody>',
      ),
    );
    expect(html).toBe('<table><tbody><tr><td>1</td><td></td><td>2</td></tr></tbody></table>');
  });

  it('takes widths, alignment and rules from the columns', async () => {
    const html =
      await bodyHtml(`<table frame="all" rowsep="1"><tgroup cols="3"><colspec colwidth="3*" align="right"/><colspec/><colspec colwidth="2cm"/>
      <tbody><row><entry>1</entry><entry rowsep="0">2</entry><entry/></row></tbody></tgroup></table>`);
    expect(html).toContain(
      '<table class="table frame-all"><colgroup><col style="width:75%"><col style="width:25%"><col style="width:2cm"></colgroup>',
    );
    expect(html).toContain('<td class="entry align-right rowsep-1">1</td><td class="entry rowsep-0">2</td>');
  });

  it('numbers the tables that have a title, and gives each tgroup a table', async () => {
    const group = '<tgroup cols="1"><tbody><row><entry>x</entry></row></tbody></tgroup>';
    const html = await bareHtml(
      `<table>${group}</table><table id="a"><title>T</title><desc>D</desc>${group}${group}</table>`,
    );
    const body = '<tbody><tr><td>x</td></tr></tbody></table>';
    expect(html).toBe(
      `<table>${body}<table id="t__a"><caption><span>Table 1. </span><span>T</span><div>D</div></caption>${body}<table>${body}`,
    );
  });

  it('makes no header of an empty cell', async () => {
    expect(await bareHtml(cals('<thead><row><entry> </entry><entry>A</entry></row></thead>'))).toContain(
      '<tr><td> </td><th scope="col">A</th>',
    );
  });

  it('ties a cell to the headers that it names', async () => {
    const html = await bareHtml(
      cals(
        '<thead><row><entry id="h">H</entry></row></thead><tbody><row><entry id="r">R</entry><entry headers="h r gone">1</entry></row></tbody>',
      ),
    );
    expect(html).toContain('<th id="t__r" scope="row">R</th><td headers="t__h t__r">1</td>');
  });
});

describe('simple tables', () => {
  it('makes the key column row headers', async () => {
    expect(
      await bareHtml(
        '<simpletable keycol="2" relcolwidth="1* 3*"><strow><stentry>a</stentry><stentry>b</stentry></strow></simpletable>',
      ),
    ).toBe(
      '<table><colgroup><col style="width:25%"><col style="width:75%"></colgroup><tbody><tr><td>a</td><th scope="row">b</th></tr></tbody></table>',
    );
  });

  it('gives a choice table its default headings', async () => {
    expect(
      await bodyMarkdown('<choicetable><chrow><choption>a</choption><chdesc>b</chdesc></chrow></choicetable>'),
    ).toBe('| Option | Description |\n| - | - |\n| **a** | b |');
  });

  it('lines up properties that leave cells out, and drops a column that none uses', async () => {
    const rows =
      '<property><proptype>a</proptype><propdesc>b</propdesc></property><property><propdesc>c</propdesc></property>';
    expect(await bodyMarkdown(`<properties>${rows}</properties>`)).toBe(
      '| Type | Description |\n| - | - |\n| a | b |\n| | c |',
    );
  });

  it('keeps a cell that the standard does not have', async () => {
    expect(
      await bareHtml('<properties><property><propname>a</propname><propdesc>b</propdesc></property></properties>'),
    ).toBe('<table><tbody><tr><td>a</td><td>b</td></tr></tbody></table>');
  });
});

describe('tables in Markdown', () => {
  it('keeps cells in their columns, and repeats one that spans rows', async () => {
    expect(await bodyMarkdown(SPANS)).toBe('| A | B | |\n| - | - | - |\n| **1** | 2 | 3 |\n| **1** | | 4 |');
  });

  it('puts the blocks of a cell on one line', async () => {
    const cell = '<p>a|b</p><ol><li>c</li></ol><codeblock>x\n  y|z</codeblock>';
    expect(await bodyMarkdown(`<simpletable><strow><stentry>${cell}</stentry></strow></simpletable>`)).toBe(
      '| |\n| - |\n| a\\|b<br>1. c<br>`x`<br>&nbsp;&nbsp;`y\\|z` |',
    );
  });

  it('writes a table that is too wide to pad as paragraphs', async () => {
    const markdown = await bodyMarkdown(
      `<simpletable><strow>${'<stentry>x</stentry>'.repeat(101)}</strow></simpletable>`,
    );
    expect(markdown.split('\n\n')).toEqual(Array(101).fill('x'));
  });
});
