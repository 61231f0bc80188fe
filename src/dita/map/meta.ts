import { type Element, type Node, text } from '../../xml/tree.js';
import { rebase } from '../address.js';
import { baseTypeOf, create, is } from '../classes.js';
import { type Packed, pack } from '../packed.js';
import { isBlank } from '../text.js';
import { followInMap } from './reuse.js';
import type { Frame, Workspace } from './workspace.js';

export interface Meta {
  elements: Packed[];
  lockmeta?: string;
}

/** Copies what the conditions keep, to be read in `frame.file`. */
function keptOf(work: Workspace, nodes: Node[], from: string, frame: Frame): Node[] {
  const profile = work.branches.profileOf(frame.branch);
  return nodes.flatMap((node): Node | [] => {
    if (node.type === 'text') return node;
    if (profile.excludes(node.attributes, frame.props)) return [];
    const attributes = { ...node.attributes };
    for (const name of from === frame.file ? [] : ['href', 'conref', 'conrefend']) {
      if (attributes[name]) attributes[name] = rebase(attributes[name], from, frame.file);
    }
    const children = keptOf(work, node.children, from, frame);
    return {
      ...node,
      attributes,
      children: is(node, 'topic/keywords') ? children.filter((n) => !isBlank(n)) : children,
    };
  });
}

/** The title and metadata of a map's element. Titles given as attributes become elements. */
export function metaOf(work: Workspace, element: Element, frame: Frame): Meta {
  let nodes: Node[] = [];
  let lockmeta: string | undefined;
  for (const child of element.children) {
    if (child.type !== 'element') continue;
    const type = baseTypeOf(child);
    if (type?.startsWith('topic/')) nodes = nodes.concat(keptOf(work, [child], frame.file, frame));
    if (type !== 'map/topicmeta' || work.branches.profileOf(frame.branch).excludes(child.attributes, frame.props))
      continue;
    const holder = followInMap(work, { element: child, file: frame.file }, frame);
    if (holder) nodes = nodes.concat(keptOf(work, holder.element.children, holder.file, frame));
    lockmeta ??= holder?.element.attributes.lockmeta;
  }
  const elements = nodes.filter((node) => node.type === 'element');
  for (const name of ['title', 'navtitle']) {
    const value = element.attributes[name];
    if (value && !elements.some((found) => is(found, `topic/${name}`))) {
      elements.unshift(create(`topic/${name}`, {}, [text(value)]));
    }
  }
  return { elements: elements.map(pack), lockmeta };
}
