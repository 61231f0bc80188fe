import type { Element, Node } from '../../xml/tree.js';
import { memoize } from '../memoize.js';

const VOID = new Set(['area', 'br', 'col', 'hr', 'img', 'source', 'track']);
const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const SPECIAL_IN_TEXT = /[&<>]/;
const SPECIAL = /[&<>"']/;

const reference = (character: string): string => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`;

/** Makes text safe as element content and as a quoted attribute value. */
export function escapeHtml(value: string): string {
  return SPECIAL.test(value) ? value.replace(/[&<>"']/g, reference) : value;
}

/** Makes text mean nothing but itself in HTML and in Markdown alike. */
export function escapeMarkup(value: string): string {
  return value.replace(/[&<>"'\\`*_~|![\]$@:\r\n]|(?<=www)\./gi, reference);
}

const escapeText = (value: string): string =>
  SPECIAL_IN_TEXT.test(value) ? value.replace(/[&<>]/g, reference) : value;

/** Element and attribute names are written as they are: they come from handlers and allow-lists, never from authors. */
export function toHtml(nodes: readonly Node[], escapeAll?: (value: string) => string): string {
  let html = '';
  for (const node of nodes) {
    html += node.type === 'text' ? (escapeAll ?? escapeText)(node.value) : writeElement(node, escapeAll);
  }
  return html;
}

function writeElement({ name, attributes, children }: Element, escapeAll?: (value: string) => string): string {
  const tag = tagOf(name);
  let html = tag.start;
  for (const key in attributes) {
    const value = attributes[key] ?? '';
    if (key === 'class' && !escapeAll) html += classAttribute(value);
    else html += value || key === 'alt' ? ` ${key}="${(escapeAll ?? escapeHtml)(value)}"` : ` ${key}`;
  }
  // A parser drops one line break after `<pre>`.
  html += name === 'pre' && startsWithLineBreak(children[0]) ? '>\n' : '>';
  return html + toHtml(children, escapeAll) + tag.end;
}

// Most of the cost of writing is in joining small strings, so the pieces that recur are made once.
const tagOf = memoize((name) => ({ start: `<${name}`, end: VOID.has(name) ? '' : `</${name}>` }));
const classAttribute = memoize((value) => [' class="', escapeHtml(value), '"'].join(''));

function startsWithLineBreak(node: Node | undefined): boolean {
  return node?.type === 'text' && node.value.startsWith('\n');
}
