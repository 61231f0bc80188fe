import { merged } from '../../../../util/index.js';
import { childElements, type Element, type Node } from '../../../../xml/index.js';
import type { DitaAddress } from '../../../common/address.js';
import { type Attributes, isContentReference } from '../../../common/attributes.js';
import { create, type ElementTest } from '../../../common/classes.js';
import { findById } from '../../../common/id-index.js';
import { clip } from '../../../common/quote.js';
import { plainText } from '../../../common/text.js';
import {
  type Phrase,
  pruneToPart,
  quotationOfPhrase,
  quoteOfPart,
  SOURCE,
  sourceOfPhrase,
  type TopicPart,
  textOfPart,
} from '../../../load/summary/parts.js';
import { nestedReuse, type WalkContext } from '../../state/context.js';
import type { ElementInfo, TextPart } from '../../state/queries.js';
import type { WalkState } from '../../state/state.js';
import { pushesInto } from '../conref/push.js';
import { conrefAddress } from '../conref/target.js';
import type { TargetTopic } from './content.js';

type ReusedTopic = TargetTopic & { address: DitaAddress };

/** A quotation, or an element that holds the resolved part. */
type Resolved = Node[] | Element;

/** Titles may quote titles, and topics reuse topics. Past this many in a row it is taken for a cycle. */
const MAX_HOPS = 24;

function contextOf(state: WalkState, { path, info }: TargetTopic): WalkContext {
  const topic = info.outline?.id;
  const host = { file: path, topic, ids: new Map<string, Element>() };
  return state.contextIn(path, info, {
    props: info.props ?? [],
    topic,
    host,
    isTextOnly: true,
    reuse: nestedReuse({}),
  });
}

function readResolved(holder: Element, part: TopicPart, context: WalkContext, identity: string): Resolved {
  if (context.state.open.has(identity) || !context.mayReuse(holder)) return [];
  context.state.open.add(identity);
  const resolved = context.resolve(holder);
  context.state.open.delete(identity);
  // Of several glossary forms the first is shown, so removing one would uncover another.
  if (part !== 'surfaceForm' && part !== 'acronym') context.state.narrow(resolved);
  return resolved ?? [];
}

function readPhrase(
  state: WalkState,
  phrase: Phrase | undefined,
  part: TopicPart,
  target: TargetTopic,
  name: string,
): Resolved {
  if (!phrase) return [];
  const quoted = quotationOfPhrase(phrase);
  if (quoted && !state.queries.profileOf(target.info.branch).controlled.hasDefaults) return quoted;
  const context = contextOf(state, target);
  return readResolved(sourceOfPhrase(phrase, part), part, context, `${name} ${context.topic} ${target.path}`);
}

/** A push may replace what the summary holds, so this one case opens the topic. */
function readPushedInto(state: WalkState, target: TargetTopic, part: TopicPart): Resolved {
  const context = contextOf(state, target);
  const root = state.document(target.path)?.root;
  const topic = root && findById(root, { topic: context.topic }, context.profile.exclusionTest(context.props))?.element;
  if (!root || !topic) return [];
  const pushes = pushesInto(state, target.path, root, context);
  const replaced = childElements(topic).filter((child) => pushes?.has(child));
  const holder = create(SOURCE, {}, [...new Set([...pruneToPart(topic, part), ...replaced])]);
  return readResolved(holder, part, context.with({ pushes }), `${part} ${context.topic} ${target.path}`);
}

/** Where a content reference in a summary leads. The content is still resolved in the context of the first topic. */
function follow(state: WalkState, target: TargetTopic, reference: Attributes): ReusedTopic | undefined {
  const address = conrefAddress(create('topic/ph', reference), contextOf(state, target));
  if (!address) return undefined;
  const { scope, branch, outline } = target.info;
  const topic = (address.topic === '.' ? outline?.id : address.topic) ?? '';
  const info = state.queries.ask('topic', address.path, topic, '', branch);
  return { path: address.path, info: { ...info, scope, branch }, address };
}

function readPart(state: WalkState, first: TargetTopic, part: TextPart): Resolved {
  let target = first;
  for (let hop = 0; hop < MAX_HOPS; hop++) {
    const attributes = target.info.outline?.attributes ?? {};
    const reused =
      isContentReference(attributes) && !attributes.conaction ? follow(state, target, attributes) : undefined;
    if (!reused?.info.outline) break;
    if (reused.info.isHidden) return [];
    target = reused;
  }
  const { outline, isPushedInto } = target.info;
  if (isPushedInto) return readPushedInto(state, target, part);
  const phrase = outline && state.queries.ask('wording', target.path, part, ...outline.foundBy);
  return readPhrase(state, phrase, part, target, part);
}

function quoteOf(resolved: Resolved, part: TopicPart, keepsLink?: ElementTest): Node[] {
  return Array.isArray(resolved) ? resolved : quoteOfPart(resolved, part, keepsLink);
}

/** A part of a topic as plain text, with its keys, reuse and conditions applied. */
export function topicText(state: WalkState, target: TargetTopic, part: TextPart): string {
  const resolved = readPart(state, target, part);
  return Array.isArray(resolved) ? plainText(create('topic/ph', {}, resolved)) : clip(textOfPart(resolved, part));
}

/** The same with its markup. */
export function topicQuote(state: WalkState, target: TargetTopic, part: TextPart, keepsLink?: ElementTest): Node[] {
  return quoteOf(readPart(state, target, part), part, keepsLink);
}

type FoundElement = Omit<ElementInfo, 'title'> & { title(): Node[] };

/** An element of another topic, after any content references. */
export function findElement(
  state: WalkState,
  target: TargetTopic,
  id: string,
  hop = 0,
): FoundElement | 'unknown' | undefined {
  const { outline, branch } = target.info;
  const info = state.queries.ask('element', target.path, outline?.id ?? '', id, branch);
  if (typeof info !== 'object') return info;
  const reused = info.reuses && !info.isExcluded && hop < MAX_HOPS ? follow(state, target, info.reuses) : undefined;
  const original = reused?.address.element && findElement(state, reused, reused.address.element, hop + 1);
  if (original && original !== 'unknown') {
    return { ...info, isExcluded: original.isExcluded || reused.info.isHidden, title: original.title };
  }
  return merged(info, { title: () => quoteOf(readPhrase(state, info.title, 'title', target, `#${id}`), 'title') });
}
