import type { RootContent, Table, TableRow } from 'mdast';
import { type Element, elementsIn } from '../../../xml/index.js';
import { assign, make } from '../convert/nodes.js';
import { exchangeTable, simpleTable } from '../convert/tables.js';
import { parseAttributes } from './attributes.js';
import { parseMarkdown } from './parse.js';
import { fill } from './phrasing.js';
import { MarkdownState, positionOf } from './state.js';

/** As in MultiMarkdown, a cell followed by `||` spans a further column. */
function rowOf(row: TableRow, { align }: Table, state: MarkdownState): Element {
  const cells: Element[] = [];
  for (const [column, cell] of row.children.entries()) {
    const last = cells.at(-1);
    if (last && state.dialect !== 'commonmark' && /^\|(?:\|\s*)?$/.test(state.sourceOf(cell))) {
      last.attributes.colspan = String(Number(last.attributes.colspan ?? 1) + 1);
    } else
      cells.push(fill(make('td', { align: align?.[column] ?? undefined }, [], positionOf(cell)), cell.children, state));
  }
  return make('tr', {}, cells, positionOf(row));
}

/** MultiMarkdown's head may have several rows. The parser takes all but the last for a paragraph. */
export function isHeadOf(table: RootContent | undefined, node: RootContent, state: MarkdownState): boolean {
  if (table?.type !== 'table' || node.type !== 'paragraph' || state.dialect === 'commonmark') return false;
  const isAdjacent = node.position?.end.line === (positionOf(table).line ?? 0) - 1;
  return (
    isAdjacent &&
    state
      .sourceOf(node)
      .split('\n')
      .every((line) => line.includes('|'))
  );
}

function upperRows(paragraph: RootContent, table: Table, state: MarkdownState): Element[] {
  const text = `|a|\n|-|\n${state.sourceOf(paragraph).replace(/^[ \t>]+/gm, '')}`;
  const own = new MarkdownState(text, parseMarkdown(text, state.dialect), state.dialect, state.blocks);
  const [parsed] = own.tree.children;
  const rows = (parsed?.type === 'table' ? parsed.children.slice(1) : []).map((row) => rowOf(row, table, own));
  for (const element of elementsIn(rows)) element.line = (element.line ?? 3) - 3 + (positionOf(paragraph).line ?? 1);
  return rows;
}

/** The lines right below a table may hold its `[caption]` and its `{attributes}`. The parser takes them for rows. */
export function tableOf(node: Table, before: RootContent | undefined, state: MarkdownState): Element[] {
  const table = make('table', {}, [], positionOf(node));
  const rows = [...node.children];
  const after: Element[] = [];
  let title: Element | undefined;
  for (let last = rows.at(-1); last && rows.length > 1 && state.dialect !== 'commonmark'; last = rows.at(-1)) {
    const line = state.sourceOf(last).trim();
    const [caption, attributes] = [/^\[([^[\]|]+)\]$/.exec(line)?.[1], parseAttributes(line)];
    if (caption) title = make('title', {}, caption, positionOf(last));
    else if (!attributes) break;
    else if (state.hasAttributes) assign(table, attributes);
    else after.unshift(make('p', {}, line, positionOf(last)));
    rows.pop();
  }
  const [head, ...body] = rows.map((row) => rowOf(row, node, state));
  const upper = before && isHeadOf(node, before, state) ? upperRows(before, node, state) : [];
  const grid = { table, title, head: head ? [...upper, head] : [], body };
  return [state.isLightweight ? simpleTable(grid) : exchangeTable(grid), ...after];
}
