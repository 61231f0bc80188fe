import { childOf, is } from '../../dita/index.js';
import { merged } from '../../util/index.js';
import { changed, type Element, element, type Node, text } from '../../xml/index.js';
import { fit, labelled } from '../html/tree.js';
import type { Label } from '../labels/en.js';
import { as, type Handler, type Handlers, type State } from '../state.js';
import { anchorFor, describe } from './links.js';

/** What a link takes from the pools and lists around it. */
const CASCADING = ['role', 'type', 'scope', 'format', 'importance', 'collection-type', 'mapkeyref'];
const FAMILY = ['parent', 'previous', 'next'] as const;
const HIERARCHY = new Set<string | undefined>([...FAMILY, 'child', 'descendant', 'ancestor', 'sibling', 'cousin']);
const GROUPS: readonly { label: Label; className: string; type?: string }[] = [
  { label: 'prerequisites', className: 'relprereqs' },
  { label: 'relatedConcepts', className: 'relconcepts', type: 'concept' },
  { label: 'relatedTasks', className: 'reltasks', type: 'task' },
  { label: 'relatedReference', className: 'relref', type: 'reference' },
  { label: 'relatedInformation', className: 'relinfo' },
];

/** The processor puts the links that it derives from the map in pools with `mapkeyref`. */
const isFromMap = (link: Element): boolean => link.attributes.mapkeyref !== undefined;

/** What the reader must have read before, as in DITA-OT. */
function isPrerequisite({ attributes: { importance, role = 'friend' } }: Element): boolean {
  return importance === 'required' && ['friend', 'sibling', 'cousin', 'previous'].includes(role);
}

function inherit(node: Element, parent: Element): Element {
  if (!CASCADING.some((name) => parent.attributes[name])) return node;
  const attributes = merged(node.attributes, {});
  for (const name of CASCADING) {
    const value = parent.attributes[name];
    if (value) attributes[name] ??= value;
  }
  return changed(node, { attributes });
}

/** The links and link lists of a container, out of their pools, which only carry attributes. */
function unpool(container: Element, state: State): Element[] {
  return state.parts(container).flatMap((part) => {
    const member = inherit(part, container);
    return is(part, 'topic/linkpool') ? unpool(member, state) : member;
  });
}

const anchor: Handler = (node, state) => anchorFor(node, childOf(node, 'topic/linktext')?.children ?? [], state);
const describedAnchor: Handler = (node, state) =>
  describe(anchorFor(node, childOf(node, 'topic/linktext')?.children ?? [], state), childOf(node, 'topic/desc'));

function childList(links: Element[], state: State): Node[] {
  if (links.length === 0) return [];
  const tag = links.every((link) => link.attributes['collection-type'] === 'sequence') ? 'ol' : 'ul';
  const items = links.map((link) => {
    const desc = childOf(link, 'topic/desc');
    const title = fit('strong', {}, state.one(link, anchor));
    return element('li', { class: `link ${tag}childlink` }, [title, ...(desc ? state.one(desc) : [])]);
  });
  return [element(tag, { class: `${tag}links` }, items)];
}

function familyLinks(links: Element[], state: State): Node[] {
  const { labels } = state;
  const rows = FAMILY.flatMap((role) =>
    distinct(links.filter((link) => link.attributes.role === role)).map((link) => {
      const label = element('strong', {}, [text(labels[role] + labels.colon)]);
      return element('div', { class: isFromMap(link) ? `${role}link maplink` : `${role}link` }, [
        label,
        text(' '),
        ...state.one(link, describedAnchor),
      ]);
    }),
  );
  return rows.length > 0 ? [element('div', { class: 'familylinks' }, rows)] : [];
}

function groupOf(link: Element): Label {
  if (isPrerequisite(link)) return 'prerequisites';
  const { type } = link.attributes;
  return (type && GROUPS.find((group) => group.type === type)?.label) || 'relatedInformation';
}

function groupedLinks(links: Element[], state: State): Node[] {
  return GROUPS.flatMap(({ label, className }) => {
    const members = links.filter((link) => groupOf(link) === label);
    if (members.length === 0) return [];
    const title = labelled('strong', 'linklist__title', state.labels[label]);
    const classes = [...new Set(['linklist', 'relinfo', className])].join(' ');
    return element('div', { class: classes }, [title, listOf(members, state)]);
  });
}

function listOf(members: Element[], state: State): Element {
  const items = members.map((member) => element('li', { class: 'linklist' }, state.one(member)));
  return element('ul', { class: 'linklist' }, items);
}

/** The first link to each target. */
function distinct(links: Element[]): Element[] {
  const seen = new Set<string>();
  return links.filter(({ attributes: { href } }) => !href || (!seen.has(href) && seen.add(href)));
}

/** A `linklist` keeps its author's order and title. */
const linkList: Handler = (node, state) => {
  const parts = unpool(node, state);
  const ofType = (type: string): Element[] => parts.filter((part) => is(part, type));
  const members = parts.filter(
    (part) => !['topic/title', 'topic/desc', 'topic/linkinfo'].some((type) => is(part, type)),
  );
  return state.wrap('div', node, [
    ...ofType('topic/title').flatMap((title) => state.one(title, as('strong', 'linklist__title'))),
    ...state.all(ofType('topic/desc')),
    ...(members.length > 0 ? [listOf(members, state)] : []),
    ...state.all(ofType('topic/linkinfo')),
  ]);
};

const relatedLinks: Handler = (node, state) => {
  const { inBook } = state.settings;
  const parts = unpool(node, state);
  // In a book the map's hierarchy is the order of the text itself.
  const isImplied = (link: Element): boolean =>
    inBook && isFromMap(link) && HIERARCHY.has(link.attributes.role) && !isPrerequisite(link);
  const links = parts.filter((part) => is(part, 'topic/link') && !isImplied(part));
  const isChild = ({ attributes: { role } }: Element): boolean => role === 'child' || role === 'descendant';
  const isFamily = (link: Element): boolean =>
    FAMILY.some((name) => name === link.attributes.role) && !isPrerequisite(link);
  const content = [
    ...childList(distinct(links.filter(isChild)), state),
    ...familyLinks(links.filter(isFamily), state),
    ...groupedLinks(distinct(links.filter((link) => !isChild(link) && !isFamily(link))), state),
    ...state.all(parts.filter((part) => !is(part, 'topic/link'))),
  ];
  if (content.length === 0) return [];
  // Landmarks must be few and distinct, so only the first on a page is one.
  if (inBook || state.settings.anchors.nextNumber('landmark') > 1) return state.wrap('div', node, content);
  const nav = state.wrap('nav', node, content);
  nav.attributes['aria-label'] = state.labels.relatedInformation;
  return nav;
};

export const relatedLinkHandlers: Handlers = {
  'topic/related-links': relatedLinks,
  'topic/linklist': linkList,
  'topic/link': describedAnchor,
  'topic/linkinfo': as('div'),
};
