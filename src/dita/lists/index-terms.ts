import { merged } from '../../util/index.js';
import { changed, type Element, holdsElements } from '../../xml/index.js';
import { baseTypeOf, childOf, childrenOf, firstTopic, isAny, topicTypes } from '../common/classes.js';
import { plainText } from '../common/text.js';

const INDEXTERM = 'topic/indexterm';
/** Each by its type in DITA 1.3, then in 2.0. */
const SEE = ['indexing-d/index-see', 'topic/index-see'];
const SEE_ALSO = ['indexing-d/index-see-also', 'topic/index-see-also'];
const INDEX_SORT_AS = 'indexing-d/index-sort-as';
const SORT_AS = 'ut-d/sort-as';

/** No reader sees these, or their text is quoted from another page. */
const UNINDEXED = new Set(topicTypes('draft-comment required-cleanup data data-about foreign unknown related-links'));
/** An id on one of these is a place that a browser can scroll to. */
const ANCHORS = new Set(topicTypes('section example fig table simpletable p li sli dt dd note lq pre lines ul ol dl'));

/** One level of an index entry. */
export interface IndexLevel {
  text: string;
  sortAs?: string;
}

/** A place in a page. */
export interface PagePosition {
  /** Of the topic that holds it. */
  title: string;
  /** That topic's id. */
  topic?: string;
  /** Set unless that is the first topic of the page. */
  isNested?: true;
  /** The id of the nearest element around it that has one. */
  element?: string;
}

/** An innermost `indexterm`, with the terms around it. */
export interface IndexTerm extends PagePosition {
  /** Outermost first. Empty for the end of a range. */
  levels: IndexLevel[];
  /** The entries to read instead, each as the texts of its levels. */
  see?: string[][];
  seeAlso?: string[][];
  /** The name of the range that it starts, or ends. */
  start?: string;
  end?: string;
  /** It stands for its whole topic. */
  inProlog?: true;
}

type Context = PagePosition & Pick<IndexTerm, 'inProlog'>;

/** The value of an element's own `sort-as`. */
export function sortAsOf(element: Element | undefined): string | undefined {
  const sortAs = childrenOf(element, INDEX_SORT_AS).at(-1) ?? childOf(element, SORT_AS);
  return (sortAs?.attributes.value?.trim() || plainText(sortAs)).normalize() || undefined;
}

function ownText(term: Element): string {
  const children = term.children.filter((child) => !isAny(child, [INDEXTERM, ...SEE, ...SEE_ALSO, INDEX_SORT_AS]));
  return plainText(changed(term, { children })).normalize();
}

/** `<index-see>a<indexterm>b</indexterm></index-see>` names the subentry b of a. */
function entriesNamedBy(reference: Element): string[][] {
  const own = [ownText(reference)].filter(Boolean);
  const below = childrenOf(reference, INDEXTERM).flatMap(entriesNamedBy);
  return below.length > 0 ? below.map((rest) => [...own, ...rest]) : [own].filter(({ length }) => length > 0);
}

function referencesIn(term: Element, types: readonly string[]): string[][] | undefined {
  const found = term.children.flatMap((child) =>
    child.type === 'element' && isAny(child, types) ? entriesNamedBy(child) : [],
  );
  return found.length > 0 ? found : undefined;
}

/** Only an innermost term has a place, a range or references. Those around it give its higher levels. */
function readTerm(term: Element, above: IndexLevel[], context: Context, found: IndexTerm[]): void {
  const text = ownText(term);
  const levels = text ? [...above, { text, sortAs: sortAsOf(term) }] : above;
  const below = childrenOf(term, INDEXTERM);
  for (const child of below) readTerm(child, levels, context, found);
  if (below.length > 0) return;
  const { start, end } = term.attributes;
  const [see, seeAlso] = [referencesIn(term, SEE), referencesIn(term, SEE_ALSO)];
  if (levels.length > 0 && (start || !end))
    found.push(merged(context, { levels, see, seeAlso, start: start || undefined }));
  if (end) found.push({ ...context, levels: [], end });
}

export function positionOfTopic(topic: Element, first: Element): PagePosition {
  const title = plainText(childOf(topic, 'topic/title'));
  return { title, topic: topic.attributes.id, isNested: topic !== first || undefined };
}

/** The index terms of a resolved page, in document order. Those that the map gives it stand in its prolog. */
export function indexTermsOf(root: Element): IndexTerm[] {
  const found: IndexTerm[] = [];
  const first = firstTopic(root);
  const read = (parent: Element, type: string, around: Context): void => {
    const { id } = parent.attributes;
    let context = around;
    if (type === 'topic/topic') context = positionOfTopic(parent, first);
    else if (type === 'topic/prolog') context = merged(around, { inProlog: true });
    else if (id && ANCHORS.has(type)) context = merged(around, { element: id });
    for (const child of parent.children) {
      if (child.type !== 'element') continue;
      const own = baseTypeOf(child) ?? '';
      if (own === INDEXTERM) readTerm(child, [], context, found);
      else if (holdsElements(child) && !UNINDEXED.has(own) && !child.attributes['generated-text'])
        read(child, own, context);
    }
  };
  read(root, baseTypeOf(root) ?? '', { title: '' });
  return found;
}
