/** The subset of xast (https://github.com/syntax-tree/xast) that every layer works on. */
export interface Element {
  type: 'element';
  name: string;
  attributes: Record<string, string>;
  children: Node[];
  /** Where the start tag stands in its file, from 1. Never serialized. */
  line?: number;
  column?: number;
}

/** Character data. CDATA sections are text too, and neighbours are merged. Trees share these nodes. */
export interface Text {
  type: 'text';
  readonly value: string;
}

export type Node = Element | Text;

/** It has every field, as a parsed one does. With one hidden class for all elements, V8 reads them much faster. */
export function element(name: string, attributes: Record<string, string> = {}, children: Node[] = []): Element {
  return { type: 'element', name, attributes, children, line: undefined, column: undefined };
}

/** Use this instead of a spread. It keeps that hidden class. */
export function changed(
  source: Element,
  changes: Partial<Pick<Element, 'name' | 'attributes' | 'children'>> = {},
): Element {
  const { name = source.name, attributes = source.attributes, children = source.children } = changes;
  return { type: 'element', name, attributes, children, line: source.line, column: source.column };
}

export function text(value: string): Text {
  return { type: 'text', value };
}

export function childElements(parent: Element): Element[] {
  return parent.children.filter((child) => child.type === 'element');
}

/** The elements among the nodes and all those in them, in document order. */
export function elementsIn(nodes: readonly Node[], found: Element[] = []): Element[] {
  for (const node of nodes) {
    if (node.type !== 'element') continue;
    found.push(node);
    elementsIn(node.children, found);
  }
  return found;
}

export function holdsElements({ children }: Element): boolean {
  return children.some((child) => child.type === 'element');
}

export function textOf(node: Node): string {
  return node.type === 'text' ? node.value : node.children.map(textOf).join('');
}
