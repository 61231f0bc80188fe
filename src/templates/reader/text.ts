import { collapse, revisionDateOf } from '../../dita/index.js';
import { slugOf } from '../../passages/index.js';
import { headOf, hrefTo, renderTree, writeHtml } from '../../render/index.js';
import { merged, UniqueNames } from '../../util/index.js';
import { childElements, type Element, element, type Node } from '../../xml/index.js';
import { Markup } from '../markup.js';
import type { OutlineItem, ReaderPage } from './model.js';

const SCROLLING = new Map([
  ['<table', '<div class="reader-scroll" tabindex="0"><table'],
  ['</table>', '</table></div>'],
  ['<pre', '<pre tabindex="0"'],
]);

const CONTAINERS = new Set(['article', 'section', 'div']);

/**
 * Takes the renderer's HTML, and lets its tables and code scroll, by keyboard too.
 * The renderer escapes every `<` of the text, so these are all tags.
 */
export function readerText(rendered: string): Markup {
  // Joining slices copies nothing, where each `replace` would copy the whole page.
  let source = '';
  let done = 0;
  for (const { 0: tag, index } of rendered.matchAll(/<table(?=[ >])|<\/table>|<pre(?=[ >])/g)) {
    source += rendered.slice(done, index) + SCROLLING.get(tag);
    done = index + tag.length;
  }
  return new Markup(source + rendered.slice(done));
}

/** Without the marks of footnotes. */
function wordsIn(node: Node): string {
  if (node.type === 'text') return node.value;
  return node.name === 'a' && childElements(node)[0]?.name === 'sup' ? '' : node.children.map(wordsIn).join('');
}

function holdsLink({ name, children }: Element): boolean {
  return name === 'a' || children.some((child) => child.type === 'element' && holdsLink(child));
}

/** Makes each heading below the title a link to its section, and lists them. */
function linkHeadings(nodes: readonly Node[], ids: UniqueNames, topicId = ''): OutlineItem[] {
  return nodes.flatMap((node): OutlineItem[] => {
    if (node.type === 'text' || !CONTAINERS.has(node.name)) return [];
    const heading = node.name === 'div' ? undefined : childElements(node).find(({ name }) => /^h[2-6]$/.test(name));
    const title = heading && collapse(wordsIn(heading));
    if (title) node.attributes.id ??= ids.take(`${topicId}__${slugOf(title)}`);
    const children = linkHeadings(node.children, ids, node.name === 'article' ? node.attributes.id : topicId);
    if (!heading || !title) return children;
    const href = hrefTo(node.attributes.id ?? '');
    if (!holdsLink(heading)) heading.children = [element('a', { class: 'reader-anchor', href }, heading.children)];
    return [{ title, href, children }];
  });
}

/** The parts of a page that come from its resolved topic. The title may be empty. */
export function topicParts(
  root: Element,
  options: Parameters<typeof renderTree>[1],
): Pick<ReaderPage, 'title' | 'meta' | 'outline' | 'modified'> & { body: Markup[] } {
  const { nodes, targets } = renderTree(root, options);
  const ids = new Set(Array.from(targets.values(), ({ id }) => id));
  const outline = linkHeadings(nodes, new UniqueNames('-', (id) => ids.has(id)));
  const revised = revisionDateOf(root) ?? '';
  const modified = /^\d{4}-\d\d-\d\d/.test(revised) ? Date.parse(revised.slice(0, 10)) : undefined;
  const body: Markup[] = [];
  writeHtml(nodes, (piece) => body.push(readerText(piece)));
  return merged(headOf(root), { body, outline, modified: modified || undefined });
}
