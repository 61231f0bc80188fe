import { collapse } from '../dita/index.js';
import { merged } from '../util/index.js';
import { type Element, type Node, text } from '../xml/index.js';
import { Anchors, type AnchorTarget, type DeferredLink, hrefTo } from './anchors.js';
import { handlerOf } from './handlers/index.js';
import { toHtml } from './html/serialize.js';
import { flatText, isBlock } from './html/tree.js';
import type { LabelOverrides } from './labels/overrides.js';
import { languageTag } from './language.js';
import { toMarkdown } from './markdown/index.js';
import { type RenderSettings, State } from './state.js';

interface RenderOptions {
  /** The language of content that states none. Default: `en`. */
  lang?: string;
  /** The page's own URL as it stands in hrefs. Links to its fragments become `#…`. */
  pageUrl?: string;
  /** The level of the outermost topic's title. Default: 1. */
  headingLevel?: number;
  labelOverrides?: LabelOverrides;
}

interface PageTree {
  nodes: Node[];
  targets: ReadonlyMap<string, AnchorTarget>;
  /** The links that lead to other pages, or to this one as a whole. */
  references: DeferredLink[];
}

/** A resolved topic, or a `dita` container of them, as `article` elements to embed. */
export function renderHtml(root: Element, options: RenderOptions = {}): string {
  return toHtml(renderTree(root, options).nodes);
}

/** The same content as GitHub-flavoured Markdown. */
export function renderMarkdown(root: Element, options: RenderOptions = {}): string {
  return toMarkdown(renderTree(root, options).nodes);
}

/** The words that a reader sees, with a space between blocks. */
export function renderText(root: Element, options: RenderOptions = {}): string {
  const textIn = (node: Node): string => {
    if (node.type === 'text') return node.value;
    const inner = node.children.map(textIn).join('');
    return isBlock(node) || node.name === 'br' ? ` ${inner} ` : inner;
  };
  return renderTree(root, options).nodes.map(textIn).join('');
}

/** The same content as a tree, for a caller that writes only parts of it. */
export function renderTree(root: Element, { lang = 'en', headingLevel = 1, ...options }: RenderOptions): PageTree {
  return pageTree(root, merged(options, { anchors: new Anchors(), lang, headingLevel, inBook: false }));
}

/** The HTML tree from which both formats are written. The source is left as it is. */
export function pageTree(root: Element, settings: Omit<RenderSettings, 'handlerOf'>): PageTree {
  const lang = languageTag(root.attributes['xml:lang']) ?? settings.lang;
  const state = new State(root, merged(settings, { lang, handlerOf }));
  const content = root.name === 'dita' ? state.all(state.parts(root)) : state.one(root);
  const references = state.references.filter((reference) => !linkWithinPage(reference, state.targets));
  return { nodes: content.concat(state.footnotes.pending), targets: state.targets, references };
}

/** The target of a fragment; failing that its topic, since the element may be one that is not shown. */
export function findTarget(targets: ReadonlyMap<string, AnchorTarget>, fragment: string): AnchorTarget | undefined {
  return targets.get(fragment) ?? targets.get(fragment.split('/', 1)[0] ?? '');
}

function linkWithinPage({ link, page, fragment, labelHolder }: DeferredLink, targets: PageTree['targets']): boolean {
  const target = page === '' ? findTarget(targets, fragment) : undefined;
  if (!target) return false;
  link.attributes.href = hrefTo(target.id);
  if (labelHolder && target.label) {
    const title = collapse(flatText(labelHolder));
    if (labelHolder === link && title !== target.label && !title.includes('#')) link.attributes.title ??= title;
    labelHolder.children = [text(target.label)];
  }
  return true;
}
