import type { Element, Node } from '../xml/tree.js';

const NO_TYPES: readonly string[] = [];
const MAX_REMEMBERED = 4096;
const typesByClass = new Map<string, readonly string[]>();

/** The types in a `class` value, most general first: `['topic/ph', 'hi-d/b']`. */
export function typesIn(classValue: string | undefined): readonly string[] {
  if (classValue === undefined) return NO_TYPES;
  let types = typesByClass.get(classValue);
  if (!types) {
    if (typesByClass.size >= MAX_REMEMBERED) typesByClass.clear();
    types = classValue.split(/\s+/).filter((token) => token.includes('/'));
    typesByClass.set(classValue, types);
  }
  return types;
}

/** Whether the node is an element of that type, such as `topic/p`, or of a specialization of it. */
export function is(node: Node, type: string): boolean {
  return node.type === 'element' && typesIn(node.attributes.class).includes(type);
}

export function isAny(node: Node, types: readonly string[]): boolean {
  return node.type === 'element' && typesIn(node.attributes.class).some((type) => types.includes(type));
}

/** The type that the element is specialized from: `topic/li` for a `step`. */
export function baseTypeOf(element: Element): string | undefined {
  return typesIn(element.attributes.class)[0];
}

export function childOf(parent: Element | undefined, type: string): Element | undefined {
  return parent?.children.find((child): child is Element => is(child, type));
}

export function childrenOf(parent: Element | undefined, type: string): Element[] {
  return parent?.children.filter((child): child is Element => is(child, type)) ?? [];
}

/** In document order, without `parent` itself. */
export function descendantsOf(parent: Element, type: string, found: Element[] = []): Element[] {
  for (const child of parent.children) {
    if (child.type !== 'element') continue;
    if (is(child, type)) found.push(child);
    descendantsOf(child, type, found);
  }
  return found;
}

/** A new element of an unspecialized type, such as `topic/link`. */
export function create(type: string, attributes: Record<string, string> = {}, children: Node[] = []): Element {
  const name = type.slice(type.indexOf('/') + 1);
  return { type: 'element', name, attributes: { class: `- ${type} `, ...attributes }, children };
}
