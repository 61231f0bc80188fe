import type { Element, Node } from '../../xml/index.js';
import { memoize } from '../memoize.js';

const VOID = new Set(['area', 'br', 'col', 'hr', 'img', 'source', 'track']);
const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const PIECE_LENGTH = 8000;
const SPECIAL_IN_TEXT = /[&<>]/;
const SPECIAL = /[&<>"']/;

const reference = (character: string): string => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`;

/** Makes text safe as element content and as a quoted attribute value. */
export function escapeHtml(value: string): string {
  return SPECIAL.test(value) ? value.replace(/[&<>"']/g, reference) : value;
}

/** Escapes text for both HTML and Markdown. */
export function escapeMarkup(value: string): string {
  return value.replace(/[&<>"'\\`*_~|![\]$@:\r\n]|(?<=www)\./gi, reference);
}

const escapeSpecials = memoize((value) => value.replace(/[&<>]/g, reference));

/** The delimiters of markup names are texts of their own, and recur all the time. */
const escapeText = (value: string): string => {
  if (!SPECIAL_IN_TEXT.test(value)) return value;
  return value.length <= 2 ? escapeSpecials(value) : value.replace(/[&<>]/g, reference);
};

/** Element and attribute names are written as they are: they come from handlers and allow-lists, never from authors. */
export function toHtml(nodes: readonly Node[], escapeAll?: (value: string) => string): string {
  return appendNodes('', nodes, escapeAll);
}

/** Like `toHtml`, in pieces that end between tags. The many small strings of a long page then do not all live at once. */
export function writeHtml(nodes: readonly Node[], write: (piece: string) => void): void {
  write(appendNodes('', nodes, undefined, write));
}

function appendNodes(
  written: string,
  nodes: readonly Node[],
  escapeAll?: (value: string) => string,
  write?: (piece: string) => void,
): string {
  let html = written;
  for (const node of nodes) {
    if (node.type === 'text') {
      html += (escapeAll ?? escapeText)(node.value);
      continue;
    }
    if (write && html.length > PIECE_LENGTH) {
      write(html);
      html = '';
    }
    const tag = tagOf(node.name);
    html += startTag(node, tag, escapeAll ?? escapeHtml);
    // A parser drops one line break after `<pre>`.
    if (node.name === 'pre' && startsWithLineBreak(node.children[0])) html += '\n';
    html = appendNodes(html, node.children, escapeAll, write) + tag.end;
  }
  return html;
}

function startTag({ attributes }: Element, tag: Tag, escapeValue: (value: string) => string): string {
  let others = '';
  for (const name in attributes) {
    if (name === 'class') continue;
    const value = attributes[name] ?? '';
    others += value || name === 'alt' ? `${attributeStart(name)}${escapeValue(value)}"` : ` ${name}`;
  }
  const start = tag.start(attributes.class ?? '');
  return others ? `${start.open}${others}>` : start.closed;
}

interface Tag {
  start(className: string): { open: string; closed: string };
  end: string;
}

// Most of the cost of writing is in joining small strings, so the pieces that recur are made once.
const attributeStart = memoize((name) => ` ${name}="`);
const tagOf = memoize(
  (name): Tag => ({
    start: memoize((className) => {
      const pieces = className ? ['<', name, ' class="', escapeHtml(className), '"'] : ['<', name];
      return { open: pieces.join(''), closed: [...pieces, '>'].join('') };
    }),
    end: VOID.has(name) ? '' : `</${name}>`,
  }),
);

function startsWithLineBreak(node: Node | undefined): boolean {
  return node?.type === 'text' && node.value.startsWith('\n');
}
