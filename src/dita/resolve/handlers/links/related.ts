import { append } from '../../../../util/index.js';
import { childElements, type Element, type Node, text } from '../../../../xml/index.js';
import { childOf, create, descendantsOf, fileNameOf, is, plainText } from '../../../common/index.js';
import type { LinkGroup, Topicref } from '../../../publication/model/index.js';
import { insertAfter, lacksText, resolveMetadata, type WalkContext, type WalkState } from '../../state/index.js';
import { giveGeneratedText } from './content.js';
import { navigationTitle } from './titles.js';
import { describeFromMap, pointAtTopicref } from './topicref.js';

function linkTo(topicref: Topicref, role: string | undefined, context: WalkContext): Element {
  const { importance } = topicref.attributes;
  const link = create('topic/link', role ? { role } : {});
  if (importance) link.attributes.importance = importance;
  describeFromMap(link, topicref, context);
  pointAtTopicref(link, 'href', topicref, context);
  context.state.completeLinks();
  if (lacksText(link) && topicref.path) giveGeneratedText(link, fileNameOf(topicref.path));
  return link;
}

function titleOf({ heading }: LinkGroup, context: WalkContext): string {
  const written =
    heading && resolveMetadata(context.state, heading.metadata, (element) => is(element, 'topic/title'), context);
  return plainText(written) || (heading?.reference ? navigationTitle(context.state, heading.reference) : '');
}

function containerFor({ collectionType }: LinkGroup, title: string, links: Element[]): Element {
  if (title) return create('topic/linklist', {}, [create('topic/title', {}, [text(title)]), ...links]);
  return create(
    'topic/linkpool',
    { mapkeyref: 'map', ...(collectionType && { 'collection-type': collectionType }) },
    links,
  );
}

function identityOf({ attributes: { role = 'friend', href } }: Element): string {
  return `${role} ${href}`;
}

function leadsToItself({ page }: WalkState, link: Topicref, { topic }: LinkGroup): boolean {
  return link.path === page?.path && link.page === page?.name && link.fragment === topic;
}

function addToTopic(topic: Element, groups: LinkGroup[], context: WalkContext): void {
  let related = childOf(topic, 'topic/related-links');
  const known = new Set(related && descendantsOf(related, 'topic/link').map(identityOf));
  const precedesLinks = (child: Node) => child.type === 'element' && !is(child, 'topic/topic');
  const lists = new Map<string, Element>();
  for (const group of groups) {
    const links: Element[] = [];
    for (const { reference: topicref, role } of group.links) {
      const link = leadsToItself(context.state, topicref, group) ? undefined : linkTo(topicref, role, context);
      if (link?.attributes.href === undefined || known.has(identityOf(link))) continue;
      known.add(identityOf(link));
      links.push(link);
    }
    if (links.length === 0) continue;
    related ??= insertAfter(topic, create('topic/related-links'), precedesLinks);
    // The links of all rows under one heading make one list.
    const title = titleOf(group, context);
    const earlier = lists.get(title);
    if (earlier) earlier.children.push(...links);
    else {
      const container = containerFor(group, title, links);
      related.children.push(container);
      if (title) lists.set(title, container);
    }
  }
}

/** Takes out written links that lead nowhere and say nothing, and the lists that this leaves empty. */
function pruneLinks(list: Element): void {
  for (const child of childElements(list)) if (!is(child, 'topic/link')) pruneLinks(child);
  list.children = list.children.filter((child) => {
    if (child.type === 'text') return true;
    if (is(child, 'topic/link')) return child.attributes.href !== undefined || !lacksText(child);
    return !is(child, 'topic/linkpool') || childElements(child).length > 0;
  });
}

/** Adds the links from the map to those that the topics of a page have written in them. */
export function addRelatedLinks(groups: LinkGroup[], context: WalkContext): void {
  for (const { output } of context.state.ids.hosts) {
    const related = childOf(output, 'topic/related-links');
    if (related) pruneLinks(related);
  }
  const byTopic = new Map<Element, LinkGroup[]>();
  for (const group of groups) {
    const topic = context.state.ids.topic(group.topic)?.output;
    if (topic) append(byTopic, topic, group);
  }
  for (const [topic, own] of byTopic) addToTopic(topic, own, context);
}
