import type { Node } from '../../xml/tree.js';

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
  const inText = escapeAll ?? escapeText;
  const inAttribute = escapeAll ?? escapeHtml;
  let html = '';
  const write = (node: Node): void => {
    if (node.type === 'text') {
      html += inText(node.value);
      return;
    }
    html += `<${node.name}`;
    for (const name in node.attributes) {
      const value = node.attributes[name];
      html += value || name === 'alt' ? ` ${name}="${inAttribute(value ?? '')}"` : ` ${name}`;
    }
    html += '>';
    if (VOID.has(node.name)) return;
    // A parser drops one line break after `<pre>`.
    if (node.name === 'pre' && startsWithLineBreak(node.children[0])) html += '\n';
    node.children.forEach(write);
    html += `</${node.name}>`;
  };
  nodes.forEach(write);
  return html;
}

function startsWithLineBreak(node: Node | undefined): boolean {
  return node?.type === 'text' && node.value.startsWith('\n');
}
