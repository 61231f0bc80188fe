import { isBlank } from '../dita/index.js';
import { hrefTo } from '../render/index.js';
import { append } from '../util/index.js';
import { changed, childElements, type Element, elementsIn, type Node } from '../xml/index.js';

/** These say what the content beside them is, so each piece of their parent gets them. */
const HEADS = /^(h[1-6]|caption|colgroup|thead)$/;

function isHead(node: Node): boolean {
  return node.type === 'element' && HEADS.test(node.name);
}

function hasContent(node: Node): boolean {
  if (node.type === 'text') return !isBlank(node);
  return !isHead(node) && (node.name === 'img' || node.name === 'svg' || node.children.some(hasContent));
}

function isFootnoteList(node: Node): node is Element {
  return node.type === 'element' && node.attributes.class === 'footnotes';
}

/** Shares out a tree among pieces. An element that several pieces have part of is repeated in each. */
class Cutter {
  readonly footnotes: Element[] = [];
  readonly #pieceAt: ReadonlyMap<string, number>;
  #piece = 0;

  constructor(ids: readonly (string | undefined)[]) {
    this.#pieceAt = new Map(ids.flatMap((id, piece) => (id === undefined ? [] : [[id, piece]])));
  }

  share(nodes: readonly Node[]): Map<number, Node[]> {
    const shares = new Map<number, Node[]>();
    for (const node of nodes) {
      if (isFootnoteList(node)) this.footnotes.push(...childElements(node));
      else if (node.type === 'text') append(shares, this.#piece, node);
      else for (const [piece, part] of this.#partsOf(node)) append(shares, piece, part);
    }
    return shares;
  }

  #partsOf(whole: Element): [piece: number, part: Element][] {
    this.#piece = this.#pieceAt.get(whole.attributes.id ?? '') ?? this.#piece;
    const first = this.#piece;
    const heads = whole.children.filter(isHead);
    const shares = this.share(whole.children.filter((child) => !isHead(child)));
    const isWhole = this.#piece === first && !whole.children.some(isFootnoteList);
    if (isWhole || !shares.size) return [[first, whole]];
    let start = Number(whole.attributes.start ?? 1);
    return [...shares].flatMap(([piece, children]) => {
      const attributes = whole.name === 'ol' ? { ...whole.attributes, start: String(start) } : whole.attributes;
      start += children.filter((child) => child.type === 'element').length;
      const isKept = shares.size === 1 || children.some(hasContent);
      return isKept ? [[piece, changed(whole, { attributes, children: [...heads, ...children] })]] : [];
    });
  }
}

/**
 * Cuts a page's HTML tree before the elements that have these ids, and gives each piece by its position among them.
 * A piece stands alone: it has the headings above it, its table's header, its steps' numbers and its footnotes.
 */
export function cutAt(nodes: readonly Node[], ids: readonly (string | undefined)[]): Map<number, Node[]> {
  const cutter = new Cutter(ids);
  const pieces = cutter.share(nodes);
  for (const piece of cutter.footnotes.length ? pieces.values() : []) {
    const hrefs = new Set(elementsIn(piece).map(({ attributes }) => attributes.href));
    piece.push(...cutter.footnotes.filter(({ attributes: { id = '' } }) => hrefs.has(hrefTo(id))));
  }
  return pieces;
}

/** For text that is read away from its page: links within the page get its URL, and anchors go. */
export function detach(nodes: readonly Node[], pageUrl: string): void {
  const elements = elementsIn(nodes);
  const calls = elements.filter(({ attributes }) => attributes.role === 'doc-noteref');
  const footnotes = new Set(calls.map(({ attributes }) => attributes.href));
  for (const { attributes } of elements) {
    const { id, href } = attributes;
    if (href?.startsWith('#') && !footnotes.has(href)) attributes.href = pageUrl + href;
    if (id !== undefined && !footnotes.has(hrefTo(id))) delete attributes.id;
  }
}
