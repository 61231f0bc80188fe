import { changed, childElements, type Element, element } from '../../../xml/index.js';
import { only } from '../../common/attributes.js';
import { childrenOf, is, isAny } from '../../common/classes.js';
import type { WalkContext } from '../state/context.js';
import { isRow, rowsBelow } from '../state/nodes.js';

/** A row of the table as its author wrote it, whether it is shown or omitted, or one that was pushed in later. */
interface Row {
  element: Element;
  kind: 'shown' | 'omitted' | 'pushed';
}

/** A cell in its columns. */
interface Span {
  written: Element;
  start: number;
  width: number;
  isPushed: boolean;
  /** How many more rows it covers as written. */
  left: number;
  /** The cell that shows it at present, and how many rows that covers so far. */
  shown?: { cell: Element; rows: number };
}

interface Columns {
  count: number;
  byName: Map<string | undefined, number>;
}

const PLACEMENT = ['class', 'colname', 'namest', 'nameend', 'colspan'];

const widthOf = (spans: readonly Span[]): number => spans.reduce((sum, { width }) => sum + width, 0);

function columnsByName(table: Element): Columns['byName'] {
  const byName: Columns['byName'] = new Map();
  let column = -1;
  for (const { attributes } of childrenOf(table, 'topic/colspec')) {
    column = Math.max(column + 1, Number(attributes.colnum) - 1 || 0);
    if (attributes.colname) byName.set(attributes.colname, column);
  }
  return byName;
}

/** Gives each cell of a row the column that it names, or else the next that nothing covers. */
function place({ element: row, kind }: Row, covering: readonly Span[], byName: Columns['byName']): Span[] {
  const covered = new Map(covering.map(({ start, width }) => [start, width]));
  let column = 0;
  return childElements(row)
    .filter((cell) => isAny(cell, ['topic/entry', 'topic/stentry']))
    .map((written) => {
      const { colname, namest, nameend, colspan } = written.attributes;
      let start = Math.max(byName.get(namest) ?? byName.get(colname) ?? 0, column);
      for (let taken = covered.get(start); taken; taken = covered.get(start)) start += taken;
      const width = Math.max((byName.get(nameend) ?? -1) - start + 1, Math.trunc(Number(colspan)) || 1, 1);
      column = start + width;
      return { written, start, width, isPushed: kind === 'pushed', left: rowsBelow(written) };
    });
}

/** The spans that go on below a row. */
function advance(covering: readonly Span[], cells: readonly Span[]): Span[] {
  for (const span of covering) span.left--;
  return [...covering, ...cells].filter(({ left }) => left > 0);
}

/** Whether each row has every column once, and no span runs past the last. */
function fitsExactly(rows: readonly Row[], { count, byName }: Columns): boolean {
  let open: Span[] = [];
  for (const row of rows) {
    const cells = place(row, open, byName);
    if (widthOf(open) + widthOf(cells) !== count) return false;
    open = advance(open, cells);
  }
  return open.length === 0;
}

function show(span: Span, cell: Element, rows: number): void {
  const name = is(cell, 'topic/entry') ? 'morerows' : 'rowspan';
  if (rows > 1) cell.attributes[name] = String(name === 'morerows' ? rows - 1 : rows);
  else delete cell.attributes[name];
  span.shown = { cell, rows };
}

/** A span whose cell is gone goes on as an empty cell: what the cell said was excluded with its row. */
function extend(covering: readonly Span[], row: Element, cells: readonly Span[]): void {
  for (const span of covering.toSorted((a, b) => a.start - b.start)) {
    if (span.shown) {
      show(span, span.shown.cell, span.shown.rows + 1);
      continue;
    }
    const { name, attributes } = span.written;
    const empty = element(name, only(attributes, PLACEMENT));
    const next = cells.find(({ start }) => start > span.start);
    row.children.splice(next ? row.children.indexOf(next.written) : row.children.length, 0, empty);
    show(span, empty, 1);
  }
}

/** A pushed row joins the spans around it, and those that end above it, if it leaves their columns free. */
function joinedBy(row: Row, open: Span[], ended: Span[], { count, byName }: Columns): Span[] {
  const own = open.filter(({ isPushed }) => isPushed);
  const free = count - widthOf(place(row, [], byName)) - widthOf(open);
  if (free >= 0) return free === widthOf(ended) ? [...open, ...ended] : open;
  for (const span of open) if (!span.isPushed) span.shown = undefined;
  return own;
}

function mend(rows: readonly Row[], columns: Columns): void {
  let open: Span[] = [];
  let ended: Span[] = [];
  for (const row of rows) {
    const isPushed = row.kind === 'pushed';
    // Each span counts rows of its own kind.
    const counted = open.filter((span) => span.isPushed === isPushed);
    const covering = isPushed ? joinedBy(row, open, ended, columns) : counted;
    const cells = place(row, covering, columns.byName);
    if (row.kind !== 'omitted') {
      extend(covering, row.element, cells);
      for (const span of cells) if (span.left > 0) show(span, span.written, 1);
    }
    open = [...(isPushed ? open.filter((span) => !span.isPushed) : []), ...advance(counted, cells)];
    if (!isPushed) ended = counted.filter(({ left }) => left === 0);
  }
}

/** A limited caller's own conditions remove their rows later, so those count as omitted here. */
function rowsOf({ children }: Element, { state, profile }: WalkContext): Row[] {
  const omitted = state.omittedRows.get(children) ?? [];
  const present = children.flatMap((node, index): [number, Row][] => {
    if (!isRow(node)) return [];
    const isRemoved = profile.narrowing?.excludes(node.attributes, []);
    if (state.pushedRows.has(node)) return isRemoved ? [] : [[index, { element: node, kind: 'pushed' }]];
    return [[index, { element: node, kind: isRemoved ? 'omitted' : 'shown' }]];
  });
  const absent = omitted.map(({ index, row }): [number, Row] => {
    const cells = childElements(row).filter((cell) => !profile.excludes(cell.attributes, []));
    return [index, { element: changed(row, { children: cells }), kind: 'omitted' }];
  });
  return [...absent, ...present].sort(([a], [b]) => a - b).map(([, row]) => row);
}

/** Keeps every value in its column where rows of a `tgroup` or `simpletable` were filtered out or pushed in. */
export function mendRowSpans(table: Element, context: WalkContext): void {
  const { state, profile } = context;
  if (state.omittedRows.size + state.pushedRows.size === 0 && !profile.narrowing) return;
  const byName = columnsByName(table);
  for (const section of is(table, 'topic/tgroup') ? childElements(table) : [table]) {
    const rows = rowsOf(section, context);
    const first = rows.find(({ kind }) => kind !== 'pushed');
    if (!first || rows.every(({ kind }) => kind === 'shown')) continue;
    const columns = { byName, count: Number(table.attributes.cols) || widthOf(place(first, [], byName)) };
    const fitsWithout = (left: Row['kind']) =>
      fitsExactly(
        rows.filter(({ kind }) => kind !== left),
        columns,
      );
    // If it fits as published but not as written, its author has counted on the change.
    if (fitsWithout('pushed') || !fitsWithout('omitted')) mend(rows, columns);
  }
}
