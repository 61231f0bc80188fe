import { merged } from '../../../util/index.js';
import type { Element, Node } from '../../../xml/index.js';
import { isDitaFormat } from '../../common/address.js';
import { type Attributes, USE_TARGET } from '../../common/attributes.js';
import { is } from '../../common/classes.js';
import { markerOf } from '../../common/conref.js';
import { isExternal } from '../../common/locate.js';
import { conditionsOn } from './conditions.js';
import { isInclude, isMedia } from './references.js';
import { hasTag, type Tags } from './tags.js';

/** A reference as written: an href with its fragment, a key with its element, or a key and an href to fall back on. */
export type WrittenTarget = string | [keyref: string, href?: string];

/**
 * An element that decides which links a page shows. A topic's tree has its links, its content references, and the
 * conditions and ids around them. It holds no text, so that editing text leaves it alone.
 */
export interface LinkNode {
  id?: string;
  isTopic?: true;
  conditions?: Attributes;
  link?: WrittenTarget;
  reuses?: WrittenTarget;
  /** The id that ends the range which it reuses. */
  until?: string;
  pushesTo?: WrittenTarget;
  replaces?: true;
  /** A bare href stands for a link that has nothing else to it. */
  children?: (LinkNode | string)[];
}

/** These address or lay out. A filter could name them, but would not be hiding anything. */
const NO_CONDITIONS = new Set(
  [
    'href keyref conref conkeyref conrefend conaction format scope',
    'cols colname frame colsep rowsep namest nameend morerows relcolwidth keycol',
  ].flatMap((names) => names.split(' ')),
);
/** On a link, `type` only repeats what its target is. */
const NO_CONDITIONS_OF_LINKS = new Set([...NO_CONDITIONS, 'type']);

function targetOf(href: string | undefined, keyref: string | undefined): WrittenTarget | undefined {
  const local = href?.trim() && href !== USE_TARGET && !isExternal(href) ? href.trim() : undefined;
  if (!keyref?.trim() || keyref === USE_TARGET) return local;
  return local ? [keyref, local] : [keyref];
}

function linkOf(element: Element, { scope = 'local', format }: Attributes): WrittenTarget | undefined {
  const { href, keyref } = element.attributes;
  if ((href ?? keyref) === undefined || isMedia(element) || isInclude(element)) return undefined;
  const leadsOut = scope === 'local' && isDitaFormat(format) && !href?.trim().startsWith('#');
  // Which element it names makes no difference, so many links to one topic come to one.
  return targetOf(leadsOut ? href?.replace(/(#[^/]*\/).+/, '$1*') : undefined, keyref);
}

const NO_NODES: readonly (LinkNode | string)[] = [];

function mayRefer({ href, keyref, conref, conkeyref, conaction }: Attributes): boolean {
  return (href ?? keyref ?? conref ?? conkeyref ?? conaction) !== undefined;
}

const reusedBy = ({ attributes }: Element) => targetOf(attributes.conref, attributes.conkeyref);

function referencesOf(element: Element, nodes: readonly Node[], inherited: Attributes): LinkNode {
  const { conaction, conrefend } = element.attributes;
  const link = linkOf(element, inherited);
  const node: LinkNode = link ? { link } : {};
  if (conaction?.startsWith('push')) {
    const siblings = nodes.filter((each) => each.type === 'element');
    const marker = markerOf(siblings, siblings.indexOf(element), conaction);
    const pushesTo = marker && reusedBy(marker);
    if (pushesTo) node.pushesTo = pushesTo;
    if (conaction === 'pushreplace') node.replaces = true;
    return node;
  }
  const reuses = conaction === 'mark' ? undefined : reusedBy(element);
  const until = reuses && conrefend?.trim().split(/[#/]/).at(-1);
  if (reuses) node.reuses = reuses;
  if (until) node.until = until;
  return node;
}

/** A range of reuse takes all between two ids, so a node is dropped only for its equal since the last id. */
function withoutRepeats(nodes: (LinkNode | string)[]): (LinkNode | string)[] {
  const [hrefs, others] = [new Set<string>(), new Set<string>()];
  const isNew = (seen: Set<string>, written: string) => !seen.has(written) && seen.add(written);
  return nodes.filter((node) => {
    if (typeof node === 'string') return isNew(hrefs, node);
    if (node.id === undefined) return node.children || isNew(others, JSON.stringify(node));
    hrefs.clear();
    others.clear();
    return true;
  });
}

function countIds(tags: Tags): Map<string, number> {
  const counts = new Map<string, number>();
  for (const [{ id }, count] of tags) if (id) counts.set(id, (counts.get(id) ?? 0) + count);
  return counts;
}

/** What a start tag adds to the tree, under the `scope` and `format` that stand `around` it. */
interface LinkTag {
  around: Attributes;
  inherited: Attributes;
  /** Without its children. Nothing, if that leaves it empty. */
  node?: LinkNode | string;
  refers: boolean;
  hidesContent: boolean;
}

function linkTagOf(element: Element, siblings: readonly Node[], around: Attributes): LinkTag {
  const { id, scope, format } = element.attributes;
  const inherited = (scope ?? format) ? { ...around, ...(scope && { scope }), ...(format && { format }) } : around;
  const references = mayRefer(element.attributes) ? referencesOf(element, siblings, inherited) : undefined;
  const conditions = conditionsOn(element, references?.link === undefined ? NO_CONDITIONS : NO_CONDITIONS_OF_LINKS);
  const node: LinkNode = {};
  if (id) node.id = id;
  if (is(element, 'topic/topic')) node.isTopic = true;
  if (conditions) node.conditions = conditions;
  const size = Object.keys(Object.assign(node, references)).length;
  return {
    around,
    inherited,
    node: size === 0 ? undefined : size === 1 && typeof node.link === 'string' ? node.link : node,
    refers: references !== undefined && Object.keys(references).length > 0,
    hidesContent: Boolean(references?.reuses) || is(element, 'topic/foreign'),
  };
}

/** What a topic file holds of links and of reuse. Nothing, if it has neither. */
export function linkTreeOf(root: Element, tags: Tags): LinkNode['children'] {
  if (!hasTag(tags, mayRefer)) return undefined;
  const counts = countIds(tags);
  const known = new Map<Attributes, LinkTag>();
  let hasReferences = false;
  const tagOf = (element: Element, siblings: readonly Node[], around: Attributes): LinkTag => {
    const { attributes } = element;
    let tag = known.get(attributes);
    if (tag?.around === around) return tag;
    tag = linkTagOf(element, siblings, around);
    // The target of a push depends on its siblings.
    if (tags.get(attributes) !== 1 && !attributes.conaction) known.set(attributes, tag);
    return tag;
  };
  const nodesOf = (element: Element, siblings: readonly Node[], around: Attributes): readonly (LinkNode | string)[] => {
    const { inherited, node, refers, hidesContent } = tagOf(element, siblings, around);
    const children = hidesContent ? NO_NODES : nodesAmong(element.children, inherited);
    hasReferences ||= refers;
    if (node === undefined) return children;
    if (typeof node === 'string') return children.length > 0 ? [node, ...children] : [node];
    if (children.length > 0) return [merged(node, { children: [...children] })];
    // Of elements that share an id, the conditions may choose the one without links.
    return refers || (node.id && counts.get(node.id) !== 1) ? [node] : NO_NODES;
  };
  // Most elements have nothing to keep, and cost no allocation.
  const nodesAmong = (siblings: readonly Node[], inherited: Attributes): readonly (LinkNode | string)[] => {
    let kept: (LinkNode | string)[] | undefined;
    let hasNodes = false;
    for (const sibling of siblings) {
      if (sibling.type !== 'element') continue;
      const own = nodesOf(sibling, siblings, inherited);
      const { id } = sibling.attributes;
      if (own.length === 0 && !id) continue;
      hasNodes ||= own.length > 0;
      kept ??= [];
      // A range of reuse may start or end at any sibling that has an id.
      if (own.length === 0) kept.push({ id });
      for (const node of own) kept.push(node);
    }
    if (!kept || !hasNodes) return NO_NODES;
    return kept.length > 1 ? withoutRepeats(kept) : kept;
  };
  const tree = nodesAmong([root], {});
  return hasReferences ? [...tree] : undefined;
}
