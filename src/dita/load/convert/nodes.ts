import { type Element, type Node, text } from '../../../xml/index.js';
import type { Attributes } from '../../common/attributes.js';
import type { Positioned } from '../../common/diagnostic.js';
import { isExternal } from '../../common/locate.js';

export type Content = Node | string | undefined | false | readonly Content[];

/** Stands for a hard line break, for which DITA has no element. It is Unicode's line separator. */
export const LINE_BREAK = '\u2028';

const BLOCKS = new Set(
  `p ul ol dl sl parml pre codeblock lines screen msgblock lq note hazardstatement fig table simpletable div section example
  article blockquote h1 h2 h3 h4 h5 h6 equation-block equation-figure required-cleanup draft-comment keydef title
  prereq context steps steps-unordered steps-informal result postreq`.split(/\s+/),
);

function addContent(nodes: Node[], content: Content): Node[] {
  if (!content) return nodes;
  if (typeof content !== 'string' && !('type' in content)) for (const each of content) addContent(nodes, each);
  else if (typeof content !== 'string' && content.type === 'element') nodes.push(content);
  else {
    const last = nodes.at(-1);
    const value = typeof content === 'string' ? content : content.value;
    if (last?.type === 'text') nodes[nodes.length - 1] = text(last.value + value);
    else if (value) nodes.push(text(value));
  }
  return nodes;
}

/** Flattens the content, and merges neighbouring texts. */
export function nodesOf(content: Content): Node[] {
  return addContent([], content);
}

/** An element that has no `class` yet. Attributes without a value are left out. */
export function make(
  name: string,
  given: Record<string, string | undefined> = {},
  content: Content = [],
  at?: Positioned,
): Element {
  const attributes: Attributes = {};
  for (const key in given) if (given[key] !== undefined) attributes[key] = given[key];
  return { type: 'element', name, attributes, children: nodesOf(content), line: at?.line, column: at?.column };
}

export function isNamed(node: Node | undefined, ...names: string[]): boolean {
  return node?.type === 'element' && names.includes(node.name);
}

export function isSpace(node: Node): boolean {
  return node.type === 'text' && !/[^ \t\n]/.test(node.value);
}

/** Without the white space at either end. */
export function trimmed(nodes: readonly Node[]): Node[] {
  return nodesOf(
    nodes.map((node, at) => {
      if (node.type !== 'text') return node;
      const start = at === 0 ? node.value.trimStart() : node.value;
      return at === nodes.length - 1 ? start.trimEnd() : start;
    }),
  );
}

/** Wraps each run of text and phrases in a paragraph. An image that stands alone gets a line of its own instead. */
export function asBlocks(nodes: readonly Node[], at?: Positioned): Element[] {
  const blocks: Element[] = [];
  let run: Node[] = [];
  const endRun = (): void => {
    const elements = run.filter((node) => node.type === 'element');
    const standAlone = elements.every(({ name }) => ['image', 'svg-container', 'data'].includes(name));
    if (standAlone && run.every((node) => node.type === 'element' || isSpace(node))) {
      for (const image of elements) if (image.name === 'image') image.attributes.placement ??= 'break';
      for (const element of elements) blocks.push(element);
    } else blocks.push(make('p', {}, trimmed(run), elements[0] ?? at));
    run = [];
  };
  for (const node of nodes) {
    if (node.type === 'element' && BLOCKS.has(node.name)) {
      endRun();
      blocks.push(node);
    } else run.push(node);
  }
  endRun();
  return blocks;
}

/** A link's `format` follows from its extension. An absolute address is external. */
export function linkAttributes(href: string): Attributes {
  if (href === '' || href.startsWith('#')) return href ? { href } : {};
  if (/^mailto:/i.test(href)) return { href, format: 'email', scope: 'external' };
  const path = href.replace(/[?#].*/s, '').replace(/^(?:[a-z][\w+.-]*:)?\/\/[^/]*/i, '');
  const extension = /\.([a-z\d]+)$/i.exec(path)?.[1]?.toLowerCase() ?? 'html';
  return {
    href,
    ...(extension !== 'dita' && extension !== 'xml' && { format: extension }),
    ...((isExternal(href) || href.startsWith('/')) && { scope: 'external' }),
  };
}

/** Adds attributes to an element. Classes add up. */
export function assign(element: Element, attributes: Attributes): void {
  const classes = [element.attributes.outputclass, attributes.outputclass].filter(Boolean).join(' ');
  Object.assign(element.attributes, attributes, classes && { outputclass: classes });
}

/** The DITA name of an attribute that an author wrote, unless it is unfit for XML, or is a script or a style. */
export function attributeName(written: string): string | undefined {
  if (!/^(?:[a-z][\w.-]*|xml:lang|xml:space)$/i.test(written) || /^(?:on|style$|xmlns)/i.test(written))
    return undefined;
  if (written === 'class') return 'outputclass';
  if (written === 'lang') return 'xml:lang';
  return written.toLowerCase() === 'deliverytarget' ? 'deliveryTarget' : written;
}
