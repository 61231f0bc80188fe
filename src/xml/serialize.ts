import { FORBIDDEN } from './characters.js';
import type { Element, Node } from './tree.js';

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

const LONE_SURROGATE = '[\\uD800-\\uDBFF](?![\\uDC00-\\uDFFF])|(?<![\\uD800-\\uDBFF])[\\uDC00-\\uDFFF]';
const UNSAFE_IN_TEXT = new RegExp(`[&<>\\r]|${FORBIDDEN}|${LONE_SURROGATE}`, 'g');
const UNSAFE_IN_ATTRIBUTE = new RegExp(`[&<>"\\t\\n\\r]|${FORBIDDEN}|${LONE_SURROGATE}`, 'g');

const ESCAPES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};

/** The prefixes that DITA's grammars bind, so that documents need not. */
const USUAL_NAMESPACES = new Map([
  ['ditaarch', 'http://dita.oasis-open.org/architecture/2005/'],
  ['m', 'http://www.w3.org/1998/Math/MathML'],
  ['mml', 'http://www.w3.org/1998/Math/MathML'],
  ['svg', 'http://www.w3.org/2000/svg'],
  ['xlink', 'http://www.w3.org/1999/xlink'],
  ['xsi', 'http://www.w3.org/2001/XMLSchema-instance'],
]);

const NOTHING_BOUND = { added: [], declarations: '' };

function escapeCharacter(character: string): string {
  return ESCAPES[character] ?? '\uFFFD';
}

/** Characters that XML cannot hold become U+FFFD. */
export function escapeText(value: string): string {
  return value.replace(UNSAFE_IN_TEXT, escapeCharacter);
}

/** For a value between double quotes. Tabs and line breaks survive a parser's normalization. */
export function escapeAttribute(value: string): string {
  return value.replace(UNSAFE_IN_ATTRIBUTE, escapeCharacter);
}

/** Well-formed XML, without a declaration. A prefix that a DTD bound, or that reuse took out of scope, is declared. */
export function toXml(node: Node): string {
  return write(node, new Set(['xml', 'xmlns']));
}

function write(node: Node, bound: Set<string>): string {
  if (node.type === 'text') return escapeText(node.value);
  let xml = `<${node.name}`;
  let prefixed = node.name.includes(':');
  for (const name in node.attributes) {
    const value = node.attributes[name];
    if (value === undefined) continue;
    xml += ` ${name}="${escapeAttribute(value)}"`;
    prefixed ||= name.includes(':') && !name.startsWith('xml:');
  }
  const { added, declarations } = prefixed ? bindPrefixes(node, bound) : NOTHING_BOUND;
  let content = '';
  for (const child of node.children) content += write(child, bound);
  for (const prefix of added) bound.delete(prefix);
  return node.children.length === 0 ? `${xml}${declarations}/>` : `${xml}${declarations}>${content}</${node.name}>`;
}

/** Adds the element's prefixes to `bound`, and declares those that it uses without binding them. */
function bindPrefixes(node: Element, bound: Set<string>): { added: string[]; declarations: string } {
  const declared = declaredPrefixes(node).filter((prefix) => !bound.has(prefix));
  for (const prefix of declared) bound.add(prefix);
  const unbound = [...usedPrefixes(node)].filter((prefix) => !bound.has(prefix));
  for (const prefix of unbound) bound.add(prefix);
  return { added: [...declared, ...unbound], declarations: unbound.map(declaration).join('') };
}

function declaredPrefixes(node: Element): string[] {
  return Object.keys(node.attributes).flatMap((name) => (name.startsWith('xmlns:') ? name.slice(6) : []));
}

function usedPrefixes(node: Element): Set<string> {
  const names = [node.name, ...Object.keys(node.attributes)].filter((name) => name.indexOf(':') > 0);
  return new Set(names.map((name) => name.slice(0, name.indexOf(':'))));
}

function declaration(prefix: string): string {
  return ` xmlns:${prefix}="${USUAL_NAMESPACES.get(prefix) ?? `urn:undeclared:${encodeURIComponent(prefix)}`}"`;
}

/** A copy with nothing but xast's own fields. */
export function toXast(node: Node): Node {
  if (node.type === 'text') return { type: 'text', value: node.value };
  return { type: 'element', name: node.name, attributes: { ...node.attributes }, children: node.children.map(toXast) };
}
