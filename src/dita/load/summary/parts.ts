import { changed, type Element, type Node } from '../../../xml/index.js';
import { isContentReference, significantAttributes } from '../../common/attributes.js';
import { type ElementTest, is, isAny } from '../../common/classes.js';
import { type Packed, pack } from '../../common/packed.js';
import { quote } from '../../common/quote.js';
import { isNavtitle, plainText } from '../../common/text.js';

/** Plain text, or else the source, which must be resolved first. */
export type Phrase = string | Packed;

/** The type of the element that holds a part. No subject scheme can name it, and so exclude it. */
export const HOLDER = 'topic/#part';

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

/** A subject scheme's default may exclude an element by its name, so only a name that goes without saying is dropped. */
function isBareText(element: Element): boolean {
  const { name, attributes, children } = element;
  const hasKnownName = name === 'shortdesc' || is(element, 'topic/title');
  return hasKnownName && !significantAttributes(attributes) && children.every(({ type }) => type === 'text');
}

/** Packs elements under one holder, so that `textOfPart` can read them once they are resolved. */
export function packParts(children: Element[]): Packed {
  return [HOLDER, ...children.map(pack)];
}

/** The source of a short description that is plain text. */
export function packShortdesc(value: string): Packed {
  return [HOLDER, ['topic/shortdesc', value]];
}

export function phraseOf(holder: Element, part: TopicPart): Phrase | undefined {
  const pruned = pruneToPart(holder, part);
  return pruned.every(isBareText) ? textOfPart(holder, part) || undefined : packParts(pruned);
}
