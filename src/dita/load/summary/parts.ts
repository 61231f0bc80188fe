import { changed, type Element, elementsIn, type Node } from '../../../xml/index.js';
import { isContentReference, significantAttributes } from '../../common/attributes.js';
import { create, type ElementTest, is, isAny } from '../../common/classes.js';
import { type Packed, pack, unpack } from '../../common/packed.js';
import { asQuote, quote } from '../../common/quote.js';
import { isNavtitle, plainText } from '../../common/text.js';

/** Plain text; a finished quotation, where there is markup and nothing to resolve; or else the source. */
export type Phrase = string | Packed;

/** The types of the elements that hold a source and a quotation. No subject scheme can name, and so exclude, them. */
export const SOURCE = 'topic/#source';
const QUOTATION = 'topic/#quotation';

/** A piece of a topic that other documents show or look up. */
export type TopicPart = 'title' | 'navtitle' | 'shortdesc' | 'surfaceForm' | 'acronym' | 'resourceIds';

interface PartRule {
  matches(element: Element): boolean;
  /** The elements that may stand between the topic and the part. */
  containers: readonly string[];
}

const GLOSSARY_CONTAINERS = ['glossentry/glossBody', 'glossentry/glossAlt'];
const ABBREVIATIONS = ['glossentry/glossAcronym', 'glossentry/glossAbbreviation'];

const PARTS: Record<TopicPart, PartRule> = {
  title: { matches: (element) => is(element, 'topic/title'), containers: [] },
  navtitle: { matches: isNavtitle, containers: ['topic/titlealts', 'topic/prolog'] },
  shortdesc: {
    matches: (element) => isAny(element, ['topic/shortdesc', 'glossentry/glossdef']),
    containers: ['topic/abstract'],
  },
  surfaceForm: { matches: (element) => is(element, 'glossentry/glossSurfaceForm'), containers: GLOSSARY_CONTAINERS },
  acronym: { matches: (element) => isAny(element, ABBREVIATIONS), containers: GLOSSARY_CONTAINERS },
  resourceIds: { matches: (element) => is(element, 'topic/resourceid'), containers: ['topic/prolog'] },
};

/** The elements among the children of `holder`, or in their containers, that make up a part. */
function elementsOfPart(holder: Element, part: TopicPart, found: Element[] = []): Element[] {
  const { matches, containers } = PARTS[part];
  for (const child of holder.children) {
    if (child.type !== 'element') continue;
    if (matches(child)) found.push(child);
    else if (isAny(child, containers)) elementsOfPart(child, part, found);
  }
  return found;
}

export function textOfPart(holder: Element, part: TopicPart): string {
  const texts = elementsOfPart(holder, part).map(plainText).filter(Boolean);
  return part === 'shortdesc' ? texts.join(' ') : (texts[0] ?? '');
}

/** Like `textOfPart`, with markup. */
export function quoteOfPart(holder: Element, part: TopicPart, keepsLink?: ElementTest): Node[] {
  const elements = elementsOfPart(holder, part).filter(plainText);
  return quote(part === 'shortdesc' ? elements : elements.slice(0, 1), keepsLink);
}

/** The children of `holder`, cut down to the part and the containers that hold it or may pull it in. */
export function pruneToPart(holder: Element, part: TopicPart): Element[] {
  const { matches, containers } = PARTS[part];
  const kept: Element[] = [];
  for (const child of holder.children) {
    if (child.type !== 'element') continue;
    if (matches(child)) kept.push(child);
    else if (isAny(child, containers)) {
      const children = pruneToPart(child, part);
      if (children.length > 0 || isContentReference(child.attributes)) kept.push(changed(child, { children }));
    }
  }
  return kept;
}

/** Packs elements under one holder, so that `textOfPart` can read them once they are resolved. */
export function packParts(children: Element[]): Packed {
  return [SOURCE, ...children.map(pack)];
}

/**
 * Keys, reuse and conditions act through attributes, and a subject scheme's defaults through elements' names. So the
 * source is dropped only where it has no attributes, and `sourceOfPhrase` can restore all its elements.
 */
export function phraseOf(holder: Element, part: TopicPart): Phrase | undefined {
  const pruned = pruneToPart(holder, part);
  const [first, ...markup] = elementsIn(pruned);
  if (!first) return undefined;
  const hasAttributes = [first, ...markup].some(({ attributes }) => significantAttributes(attributes));
  if (hasAttributes || (part !== 'title' && first.name !== 'shortdesc')) return packParts(pruned);
  if (markup.length === 0) return textOfPart(holder, part) || undefined;
  const quoted = quoteOfPart(holder, part);
  return elementsIn(quoted).length === markup.length ? pack(create(QUOTATION, {}, quoted)) : packParts(pruned);
}

/** Nothing, if the phrase must be resolved first. */
export function quotationOfPhrase(phrase: Phrase): Node[] | undefined {
  if (typeof phrase === 'string') return asQuote(phrase);
  return phrase[0] === QUOTATION ? unpack(phrase).children : undefined;
}

export function sourceOfPhrase(phrase: Phrase, part: TopicPart): Element {
  const quoted = quotationOfPhrase(phrase);
  return quoted ? create(SOURCE, {}, [create(`topic/${part}`, {}, quoted)]) : unpack(phrase as Packed);
}
