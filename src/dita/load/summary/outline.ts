import { changed, childElements, type Element } from '../../../xml/index.js';
import { type Attributes, isContentReference, significantAttributes } from '../../common/attributes.js';
import { baseNameOf, baseTypeOf, childOf, childrenOf, create, is, isAny } from '../../common/classes.js';
import type { Packed } from '../../common/packed.js';
import { conditionsOn } from './conditions.js';
import { type Phrase, packParts, phraseOf, pruneToPart, textOfPart } from './parts.js';

/** What a link to an element needs to know beyond its type. */
interface ElementDetail {
  title?: Phrase;
  /** The attributes of its ancestors within the topic, then its own, wherever there are any. */
  conditions?: Attributes[];
  /** Its `conref` and `conkeyref`. */
  reuses?: Attributes;
  /** Set where a link may give its number, which only its resolved page can tell. */
  isNumbered?: true;
}

/** An element with an id. Its type is the unspecialized name: `li` for a step. */
export type ElementSummary = [id: string, type: string, detail?: ElementDetail];

/** A topic as other documents see it. */
export interface TopicOutline {
  /** The element's name. */
  type: string;
  id?: string;
  /** The title as written: plain text, with no reference resolved and no filter applied. */
  title: string;
  /** Present where the title is more than plain text. */
  markedTitle?: Packed;
  navtitle?: Phrase;
  shortdesc?: Phrase;
  surfaceForm?: Phrase;
  acronym?: Phrase;
  resourceIds?: Packed;
  /** The topic element's own conditions and content reference. */
  attributes?: Attributes;
  targets?: ElementSummary[];
  /** Set when it pulls in blocks, which may bring ids that `targets` lacks. */
  pullsBlocks?: true;
  topics?: TopicOutline[];
}

/** Attributes that shape a table or address a resource are on many ancestors, and are no conditions. */
const NO_CONDITIONS = new Set(['conref', 'conkeyref', 'conrefend', 'href', 'keyref', 'cols', 'colname', 'frame']);
const NUMBERED = ['topic/fn', 'equation-d/equation-block', 'equation-d/equation-number', 'equation-d/equation-figure'];
const PHRASES = new Set(['topic/ph', 'topic/keyword', 'topic/term', 'topic/text', 'topic/title', 'topic/xref']);

function withoutGaps<T extends object>(record: T): T {
  const rest: Partial<T> = {};
  for (const name in record) if (record[name] !== undefined) rest[name] = record[name];
  return rest as T;
}

function titleOfTarget(element: Element): Phrase | undefined {
  const isTitle = is(element, 'topic/dt') || is(element, 'topic/title');
  const term = isTitle ? element : is(element, 'topic/dlentry') ? childOf(element, 'topic/dt') : undefined;
  if (!term) return phraseOf(element, 'title');
  const title = changed(term, { name: 'title', attributes: { ...term.attributes, class: '- topic/title ' } });
  return phraseOf(create('topic/ph', {}, [title]), 'title');
}

function targetOf(element: Element, id: string, conditions: Attributes[] | undefined, parent: Element): ElementSummary {
  const { conref, conkeyref } = element.attributes;
  const reuses = conref || conkeyref ? { ...(conref && { conref }), ...(conkeyref && { conkeyref }) } : undefined;
  const detail = withoutGaps({
    conditions,
    isNumbered: is(parent, 'topic/ol') || isAny(element, NUMBERED) || undefined,
    title: titleOfTarget(element) ?? element.attributes.spectitle,
    reuses,
  });
  const type = baseNameOf(element);
  return Object.keys(detail).length > 0 ? [id, type, detail] : [id, type];
}

/** An element of a topic. Few have an id at or below them, so its conditions are worked out only when asked for. */
interface Ancestor {
  element: Element;
  above: Ancestor | undefined;
  conditions: Attributes[] | undefined;
}

function conditionsDownTo(ancestor: Ancestor): Attributes[] {
  if (ancestor.conditions) return ancestor.conditions;
  const inherited = ancestor.above ? conditionsDownTo(ancestor.above) : [];
  const own = conditionsOn(ancestor.element, NO_CONDITIONS);
  ancestor.conditions = own ? [...inherited, own] : inherited;
  return ancestor.conditions;
}

function summarizeContent(topic: Element): Pick<TopicOutline, 'targets' | 'pullsBlocks'> {
  const targets: ElementSummary[] = [];
  let pullsBlocks: true | undefined;
  const visit = (parent: Element, above: Ancestor | undefined): void => {
    for (const child of parent.children) {
      if (child.type !== 'element') continue;
      const type = baseTypeOf(child) ?? '';
      if (type === 'topic/topic') continue;
      const own: Ancestor = { element: child, above, conditions: undefined };
      const { id } = child.attributes;
      if (id) {
        const conditions = conditionsDownTo(own);
        targets.push(targetOf(child, id, conditions.length > 0 ? conditions : undefined, parent));
      }
      if (!pullsBlocks && isContentReference(child.attributes) && !PHRASES.has(type)) pullsBlocks = true;
      if (type !== 'topic/foreign') visit(child, own);
    }
  };
  visit(topic, undefined);
  return { targets: targets.length > 0 ? targets : undefined, pullsBlocks };
}

export function outlineOf(topic: Element): TopicOutline {
  const title = phraseOf(topic, 'title');
  const resourceIds = pruneToPart(topic, 'resourceIds').filter((prolog) => childElements(prolog).length > 0);
  const topics = childrenOf(topic, 'topic/topic').map(outlineOf);
  return withoutGaps({
    type: topic.name,
    id: topic.attributes.id,
    title: typeof title === 'string' ? title : textOfPart(topic, 'title'),
    markedTitle: typeof title === 'string' ? undefined : title,
    navtitle: phraseOf(topic, 'navtitle'),
    shortdesc: phraseOf(topic, 'shortdesc'),
    surfaceForm: phraseOf(topic, 'surfaceForm'),
    acronym: phraseOf(topic, 'acronym'),
    resourceIds: resourceIds.length > 0 ? packParts(resourceIds) : undefined,
    attributes: significantAttributes(topic.attributes),
    ...summarizeContent(topic),
    topics: topics.length > 0 ? topics : undefined,
  });
}
