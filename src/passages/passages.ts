import { childrenOf, describeTopic, is } from '../dita/index.js';
import { type LabelOverrides, renderTree, toMarkdown } from '../render/index.js';
import { remember } from '../util/index.js';
import { type Element, elementsIn } from '../xml/index.js';
import { cutAt, detach } from './cut.js';
import { dividePage } from './divide.js';

/** A piece of a page that can be read without the rest. */
export interface Passage {
  /** `topic` or `topic/element`. */
  fragment: string;
  /** The titles of the topics and the section that it is in, outermost first. */
  headings: string[];
  /** The name of its topic's element. */
  type: string;
  lang: string;
  metadata: Record<string, unknown>;
  /** The HTML ids of the elements that it holds all or part of. */
  ids: ReadonlySet<string>;
  /** Written on request: a caller may want only a few passages of a long page. */
  markdown(): string;
}

export interface Rendering {
  /** For a page that states none. */
  lang: string;
  labelOverrides?: LabelOverrides;
}

/** They lead to other pages, and say nothing of this one. */
function removeRelatedLinks(topic: Element): void {
  topic.children = topic.children.filter((child) => !is(child, 'topic/related-links'));
  for (const nested of childrenOf(topic, 'topic/topic')) removeRelatedLinks(nested);
}

/** Takes a resolved page, and changes it. `pageUrl` is as its own links have it. */
export function passagesOf(root: Element, pageUrl: string, rendering: Rendering): Passage[] {
  removeRelatedLinks(root);
  const starts = dividePage(root);
  const { nodes, targets } = renderTree(root, { ...rendering, pageUrl });
  const pieces = cutAt(
    nodes,
    starts.map(({ fragment }) => targets.get(fragment)?.id),
  );
  const ids = new Map(
    [...pieces].map(([at, piece]) => [at, new Set(elementsIn(piece).flatMap(({ attributes }) => attributes.id ?? []))]),
  );
  detach([...pieces.values()].flat(), pageUrl);
  const descriptions = new Map<Element, ReturnType<typeof describeTopic>>();
  const describe = (topic: Element) => remember(descriptions, topic, () => describeTopic(topic));
  const page = describe(root);
  return starts.flatMap(({ fragment, headings, topic }, at) => {
    const piece = pieces.get(at);
    if (!piece) return [];
    const own = describe(topic);
    return {
      fragment,
      headings,
      type: topic.name,
      lang: own.lang ?? page.lang ?? rendering.lang,
      metadata: { ...page.metadata, ...own.metadata },
      ids: ids.get(at) ?? new Set<string>(),
      markdown: () => toMarkdown(piece),
    };
  });
}
