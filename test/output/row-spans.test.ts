import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { childrenOf, plainText } from '../../src/dita/index.js';
import { publish } from '../dita/publish.js';
import { excluding, topic } from '../support/api.js';
import { DOCS, manual } from './helpers.js';

describe('cells that span rows', () => {
  const row = (attributes: string, ...cells: string[]) =>
    `<row ${attributes}>${cells.map((cell) => cell.replace(/^(\w*)(?:\+(\d))?$/, (_, text, more) => `<entry${more ? ` morerows="${more}"` : ''}>${text}</entry>`)).join('')}</row>`;
  const table = (id: string, ...rows: string[]) =>
    topic(id, id, `<table><tgroup cols="2"><tbody>${rows.join('')}</tbody></tgroup></table>`);
  const pushed = (...cells: string[]) =>
    table('push', row('conaction="mark" conref="a.dita#a/r"', ''), row('conaction="pushafter"', ...cells));
  const PRO = 'audience="pro"';
  const RELAYS = row('', 'Relays', 'R1');

  it.each([
    [
      'a row within it goes',
      [row('', 'Fuses+2', 'F1'), row(PRO, 'F2'), row('', 'F3'), RELAYS],
      '',
      'Fuses+1 F1|F3|Relays R1',
    ],
    ['its last row goes', [row('', 'Fuses+1', 'F1'), row(PRO, 'F2'), RELAYS], '', 'Fuses F1|Relays R1'],
    ['its first row goes', [row(PRO, 'Fuses+2', 'F1'), row('', 'F2'), row('', 'F3'), RELAYS], '', '+1 F2|F3|Relays R1'],
    ['its first row goes, in the last column', [row(PRO, 'F1', 'Fuses+1'), row('', 'F2'), RELAYS], '', 'F2 |Relays R1'],
    [
      'the author counted on the filter',
      [row('', 'Fuses+1', 'F1'), row(PRO, 'F2'), row('', 'F3'), RELAYS],
      '',
      'Fuses+1 F1|F3|Relays R1',
    ],
    [
      'a row is pushed into it',
      [row('id="r"', 'Fuses+1', 'F1'), row('', 'F3'), RELAYS],
      pushed('F2'),
      'Fuses+2 F1|F2|F3|Relays R1',
    ],
    [
      'a row is pushed to its end',
      [row('', 'Fuses+1', 'F1'), row('id="r"', 'F2'), RELAYS],
      pushed('F3'),
      'Fuses+2 F1|F2|F3|Relays R1',
    ],
    [
      'a whole row is pushed into it',
      [row('id="r"', 'Fuses+1', 'F1'), row('', 'F2')],
      pushed('Lamps', 'L1'),
      'Fuses F1|Lamps L1| F2',
    ],
  ])('keep every value in its column when %s', async (_, rows, pusher, expected) => {
    const { xml } = await manual({ 'a.dita': table('a', ...rows), ...(pusher && { 'push.dita': pusher }) });
    const cellsOf = (content: string) =>
      Array.from(
        content.matchAll(/<entry(?: morerows="(\d)")?(?:\/>|>(\w*)<)/g),
        ([, more, text = '']) => text + (more ? `+${more}` : ''),
      );
    expect((await xml('a', 'row', '&filter=home')).map((content) => cellsOf(content).join(' ')).join('|')).toBe(
      expected,
    );
  });

  it("follow a limited caller's own conditions, and do so in a simple table", async () => {
    const simple = `<simpletable><strow><stentry rowspan="2">Fuses</stentry><stentry>F1</stentry></strow><strow ${PRO}><stentry>F2</stentry></strow><strow><stentry>Relays</stentry><stentry>R1</stentry></strow></simpletable>`;
    const { api, markdown } = await manual({ 'a.dita': topic('a', 'A', simple) });
    await api.write('PUT', DOCS, { visibility: 'published', map: 'm' });
    expect(await markdown('a', '?when.audience=home')).toBe('| | |\n| - | - |\n| Fuses | F1 |\n| Relays | R1 |');
  });
});

const COLUMNS = 3;

/** For each row, whether it is filtered out, and for each column, whether the cell above it spans it. */
const tables = fc.array(
  fc.record({ isHidden: fc.boolean(), spanned: fc.array(fc.boolean(), { minLength: COLUMNS, maxLength: COLUMNS }) }),
  { minLength: 2, maxLength: 7 },
);

it('keeps each cell in its column, whichever rows are filtered out', async () => {
  const property = fc.asyncProperty(tables, async (rows) => {
    const written = rows.map(({ isHidden, spanned }, row) => {
      const cells = spanned.map((isSpanned, column) => {
        const more = [...rows.slice(row + 1), undefined].findIndex((below) => !below?.spanned[column]);
        return row > 0 && isSpanned ? '' : `<entry morerows="${more}">${column}</entry>`;
      });
      return `<row${isHidden ? ' audience="pro"' : ''}>${cells.join('')}</row>`;
    });
    const table = `<table><tgroup cols="${COLUMNS}"><tbody>${written.join('')}</tbody></tgroup></table>`;
    const files = { 'a.dita': topic('a', 'A', table), 'home.ditaval': excluding('audience', 'pro') };
    const shown = (await (await publish(files, { filters: ['home.ditaval'] })).page('a')).all('row');

    const freeFrom = Array<number>(COLUMNS).fill(0);
    for (const [index, row] of shown.entries()) {
      const free = [...freeFrom.keys()].filter((column) => freeFrom[column] <= index);
      const cells = childrenOf(row, 'topic/entry');
      expect(cells.map((cell, at) => Number(plainText(cell) || free[at]))).toEqual(free);
      for (const [at, cell] of cells.entries()) freeFrom[free[at]] = index + 1 + Number(cell.attributes.morerows ?? 0);
    }
    expect(freeFrom).toEqual(freeFrom.map(() => shown.length));
  });
  await fc.assert(property, { seed: 13, numRuns: 300 });
});
