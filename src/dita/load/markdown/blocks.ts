import type { Blockquote, Code, List, Paragraph, RootContent } from 'mdast';
import { type Element, type Node, text } from '../../../xml/index.js';
import {
  asBlocks,
  assign,
  type Content,
  isNamed,
  isSpace,
  LINE_BREAK,
  make,
  nodesOf,
  trimmed,
} from '../convert/nodes.js';
import type { Source } from '../convert/source.js';
import { quotation } from '../html/elements.js';
import { parseAttributes } from './attributes.js';
import { ADMONITION, type Container } from './containers.js';
import { blocksWithMarkup, preformattedIn, wrapperEnds } from './markup.js';
import { type Dialect, parseMarkdown } from './parse.js';
import { fill } from './phrasing.js';
import { MarkdownState, positionOf } from './state.js';
import { isHeadOf, tableOf } from './table.js';

const NOTE_TYPES = new Set(
  'note tip fastpath restriction important remember attention caution notice danger warning trouble'.split(' '),
);
const ALERT = /^\[!(NOTE|TIP|IMPORTANT|WARNING|CAUTION)\](?:[\n\u2028]|$)/;
const ABBREVIATIONS = /^(?:\*\[[^\]\n]+\]:.*(?:\n|$))+$/;
const INCLUDE = /^\{%\s*include\s+(\S+)\s*%\}$/;

const elementsOf = (content: Content): Element[] => nodesOf(content).filter((node) => node.type === 'element');

function paragraph(node: Paragraph, state: MarkdownState): Content {
  const at = positionOf(node);
  const source = state.dialect === 'commonmark' ? '' : state.sourceOf(node);
  if (ABBREVIATIONS.test(source)) return undefined;
  const included = INCLUDE.exec(source)?.[1];
  if (included) return make('required-cleanup', { conref: included }, [], at);
  const preformatted = preformattedIn(node, state);
  if (preformatted) return preformatted;
  const p = fill(make('p', {}, [], at), node.children, state);
  const [only, other] = p.children;
  if (other || Object.keys(p.attributes).length > 0) return p;
  // Markdown takes a block of DITA that is written on one line for a paragraph.
  return only && asBlocks([only], at);
}

function code(node: Code, state: MarkdownState): Element {
  const [, language, rest = ''] = /^([^\s{]*)(.*)$/s.exec([node.lang, node.meta].filter(Boolean).join(' ')) ?? [];
  const attributes = { outputclass: language ? `language-${language}` : undefined, 'xml:space': 'preserve' };
  const block = state.isLightweight
    ? make('pre', attributes, make('tt', {}, node.value), positionOf(node))
    : make('codeblock', attributes, node.value, positionOf(node));
  assign(block, parseAttributes(rest) ?? {});
  return block;
}

/** The paragraphs of a tight item are no elements. The first gives its attributes to the item. */
function listItem(node: RootContent, isTight: boolean, state: MarkdownState): Element {
  const item = make('li', {}, [], positionOf(node));
  const blocks = blocksOf('children' in node ? node.children : [], state);
  const unwrap = (block: Element, at: number): Content => {
    if (block.name !== 'p' || (at > 0 && Object.keys(block.attributes).length > 0)) return block;
    assign(item, block.attributes);
    return [at > 0 && '\n', block.children];
  };
  item.children = isTight && !state.isLightweight ? nodesOf(blocks.map(unwrap)) : blocks;
  return item;
}

function list(node: List, state: MarkdownState): Element {
  const isTight = !node.spread && !node.children.some((item) => item.spread);
  const items = node.children.map((item) => listItem(item, isTight, state));
  return make(node.ordered ? 'ol' : 'ul', {}, items, positionOf(node));
}

function admonition(node: Container, state: MarkdownState): Element {
  const [, written = '', title] = ADMONITION.exec(node.marker) ?? [];
  const type = written.toLowerCase();
  const attributes = NOTE_TYPES.has(type) ? { type } : { type: 'other', othertype: type };
  return make('note', attributes, [title && make('p', {}, title), blocksOf(node.children, state)], positionOf(node));
}

/** A quotation that starts with `[!WARNING]` or the like is a note, as on GitHub. */
function blockquote(node: Blockquote, state: MarkdownState): Element {
  const blocks = blocksOf(node.children, state);
  const [lead] = blocks[0]?.name === 'p' ? blocks[0].children : [];
  const [marker, type] = (lead?.type === 'text' && ALERT.exec(lead.value)) || [];
  if (!marker || lead?.type !== 'text')
    return quotation(make('blockquote', {}, blocks, positionOf(node)), state.isLightweight);
  blocks[0]?.children.splice(0, 1, text(lead.value.slice(marker.length)));
  const content = blocks[0]?.children.every(isSpace) ? blocks.slice(1) : blocks;
  return make('note', { type: type?.toLowerCase() }, content, positionOf(node));
}

/** Each line of the paragraph before a definition is a term. */
function termsOf(p: Element): Element[] {
  const lines: Node[][] = [[]];
  for (const child of p.children) {
    const pieces = child.type === 'text' ? child.value.split(new RegExp(`[\n${LINE_BREAK}]`)) : [child];
    for (const [at, piece] of pieces.entries()) {
      if (at > 0) lines.push([]);
      lines.at(-1)?.push(...nodesOf(piece));
    }
  }
  return lines.map((line) => make('dt', {}, trimmed(line), p));
}

function addDefinition(blocks: Element[], node: Container, state: MarkdownState): void {
  const at = positionOf(node);
  const definition = make('dd', {}, blocksOf(node.children, state), at);
  const term = blocks.at(-1)?.name === 'p' ? blocks.pop() : undefined;
  if (blocks.at(-1)?.name !== 'dl') blocks.push(make('dl', {}, [], term ?? at));
  const entries = blocks.at(-1)?.children ?? [];
  const last = entries.at(-1);
  if (!term && last?.type === 'element') last.children.push(definition);
  else entries.push(make('dlentry', term?.attributes, [term ? termsOf(term) : make('dt'), definition], term ?? at));
}

function addContainer(blocks: Element[], node: Container, before: RootContent | undefined, state: MarkdownState): void {
  if (node.marker === ':') addDefinition(blocks, node, state);
  else if (node.marker !== '#.') blocks.push(admonition(node, state));
  else {
    const goesOn = before?.type === 'list' || (before?.type === 'container' && before.marker === node.marker);
    if (!goesOn || !isNamed(blocks.at(-1), 'ol')) blocks.push(make('ol', {}, [], positionOf(node)));
    const isTight = node.children.filter(({ type }) => type === 'paragraph').length < 2;
    blocks.at(-1)?.children.push(listItem(node, isTight, state));
  }
}

function convert(node: RootContent, before: RootContent | undefined, state: MarkdownState): Content {
  switch (node.type) {
    case 'paragraph':
      return paragraph(node, state);
    case 'heading':
      return fill(make(`h${node.depth}`, {}, [], positionOf(node)), node.children, state);
    case 'blockquote':
      return blockquote(node, state);
    case 'list':
      return list(node, state);
    case 'code':
      return code(node, state);
    case 'table':
      return tableOf(node, before, state);
    default:
      return undefined;
  }
}

/** An admonition's text may follow on the next line without being indented. */
function isLazyContent(node: RootContent, before: RootContent | undefined): boolean {
  const isEmpty = before?.type === 'container' && before.children.length === 0 && ADMONITION.test(before.marker);
  return isEmpty && node.type === 'paragraph' && positionOf(node).line === (positionOf(before).line ?? 0) + 1;
}

export function blocksOf(nodes: readonly RootContent[], state: MarkdownState): Element[] {
  const blocks: Element[] = [];
  const ends = wrapperEnds(nodes);
  let end = -1;
  for (const [index, node] of nodes.entries()) {
    if (index <= end || isHeadOf(nodes[index + 1], node, state)) continue;
    // The markup that closes one wrapper may open the next.
    end = index;
    for (let at = index; at <= end; at++) end = Math.max(end, ends.get(at) ?? 0);
    const [before, last] = [nodes[index - 1], blocks.at(-1)];
    // A paragraph of nothing but attributes gives them to the block before it.
    const attributes = node.type === 'paragraph' && state.hasAttributes && parseAttributes(state.sourceOf(node));
    if (attributes && last) assign(last, attributes);
    else if (node.type === 'container') addContainer(blocks, node, before, state);
    else {
      const converted =
        node.type === 'html' ? blocksWithMarkup(nodes.slice(index, end + 1), state) : convert(node, before, state);
      const target = last && isLazyContent(node, before) ? last.children : blocks;
      for (const block of elementsOf(converted)) target.push(block);
    }
  }
  return blocks;
}

export function openMarkdown(text: string, dialect: Dialect, source: Source): MarkdownState {
  return new MarkdownState(text, parseMarkdown(text, dialect), dialect, blocksOf, source);
}
