import type { Element, Node } from '../../../xml/index.js';
import {
  baseTypeOf,
  CONDITIONAL_ATTRIBUTES,
  childOf,
  create,
  hasTitleRole,
  is,
  isAny,
  mergeValues,
  topicTypes,
  unpack,
  unpackTag,
} from '../../common/index.js';
import type { MapMetadata, TopicUsage } from '../../publication/model/index.js';
import { contextOfMetadata, insertAfter, resolveMetadata, type WalkContext } from '../state/index.js';

/** The content models, in order. */
const TOPIC = topicTypes('title titlealts shortdesc abstract prolog');
const PROLOG = topicTypes(
  'titlealt author source publisher copyright critdates permissions metadata resourceid data data-about foreign unknown',
);
const METADATA = topicTypes('audience category keywords prodinfo othermeta');
const TITLEALTS = topicTypes('navtitle searchtitle');
const SINGLE = topicTypes('source publisher critdates permissions');

function insertInOrder(parent: Element, child: Element, order: string[]): Element {
  const rank = (node: Node) => (node.type === 'element' ? order.indexOf(baseTypeOf(node) ?? '') : -1);
  return insertAfter(parent, child, (sibling) => rank(sibling) !== -1 && rank(sibling) <= rank(child));
}

function ensure(parent: Element, type: string, order: string[]): Element {
  return childOf(parent, type) ?? insertInOrder(parent, create(type), order);
}

function replaceOrInsert(parent: Element, child: Element, type: string, order: string[]): void {
  parent.children = parent.children.filter((sibling) => !is(sibling, type));
  insertInOrder(parent, child, order);
}

/** Where a prolog allows only one such element, the reference's wins, then the topic's, then an ancestor's. */
function addToProlog(topic: Element, element: Element, overrides: boolean): void {
  const type = baseTypeOf(element) ?? '';
  const prolog = ensure(topic, 'topic/prolog', TOPIC);
  if (METADATA.includes(type)) insertInOrder(ensure(prolog, 'topic/metadata', PROLOG), element, METADATA);
  else if (!SINGLE.includes(type)) insertInOrder(prolog, element, PROLOG);
  else if (overrides || !childOf(prolog, type)) replaceOrInsert(prolog, element, type, PROLOG);
}

function belongsInProlog(element: Element): boolean {
  return is(element, 'topic/titlealt')
    ? hasTitleRole(element, 'search')
    : isAny(element, PROLOG) || isAny(element, METADATA);
}

function addAll(topic: Element, sources: MapMetadata[], overrides: boolean, context: WalkContext): void {
  for (const metadata of sources) {
    for (const packed of metadata.elements) {
      if (!belongsInProlog(unpackTag(packed))) continue;
      const resolved = contextOfMetadata(context.state, metadata, context).resolve(unpack(packed));
      if (resolved) addToProlog(topic, resolved, overrides);
    }
  }
}

/** "Reconciling topic and map metadata elements". With `lockmeta="no"`, what the topic has is not replaced. */
export function addMapMetadata(topic: Element, usage: TopicUsage, context: WalkContext): void {
  const overrides = usage.attributes.lockmeta !== 'no';
  addAll(topic, usage.own.toReversed(), overrides, context);
  addAll(topic, usage.inherited, false, context);
  for (const name of [...CONDITIONAL_ATTRIBUTES, ...context.props]) {
    const value = usage.attributes[name];
    if (value) topic.attributes[name] = mergeValues(value, topic.attributes[name] ?? '');
  }
  const flags = context.profile.decorates && context.profile.decorationOf(usage.attributes, context.props)?.flags;
  if (flags) context.state.decorate(topic, { flags, passthrough: {} });
  if (!overrides || usage.own.length === 0) return;
  const isSearchtitle = (element: Element) => isAny(element, ['map/searchtitle', 'topic/searchtitle']);
  const searchtitle = resolveMetadata(context.state, usage.own, isSearchtitle, context);
  if (!searchtitle) return;
  const replacement = create('topic/searchtitle', {}, searchtitle.children);
  replaceOrInsert(ensure(topic, 'topic/titlealts', TOPIC), replacement, 'topic/searchtitle', TITLEALTS);
}
