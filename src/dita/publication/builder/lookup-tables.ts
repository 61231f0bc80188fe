import { childElements, type Element } from '../../../xml/index.js';
import { type ElementTest, findById, is, isExternal, locate, splitKeyref, unpack } from '../../common/index.js';
import { isExcluded, topicsIn } from '../../load/summary/index.js';
import type { KeySpace, NodeDestination, Push } from '../model/index.js';
import type { BuildNode, BuildState } from './state.js';

/** The topics that the map refers to only where the conditions exclude it. A key definition does not count. */
export function excludedTopics(state: BuildState, keys: KeySpace, pages: readonly BuildNode[]): string[] {
  const { project, sources, nodes, removed } = state;
  if (removed.length === 0) return [];
  const published = new Set(pages.map(({ destination }) => destination.path));
  const referenced = new Set(
    nodes.map(({ inTable, destination }) => !inTable && destination.peer === undefined && destination.path),
  );
  const excluded = new Set<string>();
  const seen = new Set<Element>();
  const follow = (file: string, scope: number, keyref?: string, href?: string): NodeDestination => {
    const { key, element } = splitKeyref(keyref ?? '');
    const bound = nodes[keys.lookUp(scope, key) ?? -1]?.destination;
    if (bound?.peer !== undefined) return {};
    if (bound) return { path: bound.path, fragment: element ?? bound.fragment };
    return href && !isExternal(href) ? locate(project, file, href) : {};
  };
  const visit = (element: Element, file: string, scope: number, inResource: boolean): void => {
    if (seen.has(element) || is(element, 'map/reltable')) return;
    seen.add(element);
    const { href, keyref, conref, conkeyref, 'processing-role': role } = element.attributes;
    const isResource = role ? role === 'resource-only' : inResource;
    const destination = follow(file, scope, keyref, href);
    for (const { path = '', fragment } of [destination, follow(file, scope, conkeyref, conref)]) {
      const root = sources.documents.get(path)?.root;
      const brought = root && findById(root, { element: fragment?.split('/').at(-1) }, () => false);
      if (brought) visit(brought.element, path, scope, isResource);
    }
    const { path = '' } = destination;
    if (project.kindOf(path) === 'topic' && !(isResource ? referenced : published).has(path)) excluded.add(path);
    for (const child of childElements(element)) if (is(child, 'map/topicref')) visit(child, file, scope, isResource);
  };
  for (const { element, file, scope } of removed) visit(element, file, scope, false);
  return [...excluded];
}

/** A topic's pushes apply only if the map refers to it, even as `resource-only`. */
export function pushesOf({ project, nodes }: BuildState, keys: KeySpace): Push[] {
  const pushing = new Set(project.pushingPaths());
  const pushes = new Map<string, Push>();
  for (const { destination, inTable, excluded, scope, branch, index: node } of nodes) {
    const source = destination.path;
    if (!source || !pushing.has(source) || inTable || excluded || destination.peer !== undefined) continue;
    for (const [kind, address] of project.summaryOf(source)?.references ?? []) {
      if (kind !== 'push') continue;
      const via = address.startsWith('#') ? keys.lookUp(scope, address.slice(1)) : node;
      if (via === undefined) continue;
      const target = address.startsWith('#') ? nodes[via]?.destination.path : locate(project, source, address).path;
      if (target) pushes.set(JSON.stringify([target, source, scope, branch]), { target, source, node, via });
    }
  }
  return [...pushes.values()];
}

function resourceIdsAmong(elements: Element[], isShown: ElementTest = () => true): string[] {
  return elements.filter(isShown).flatMap((element) => {
    if (!is(element, 'topic/resourceid')) return resourceIdsAmong(childElements(element), isShown);
    const { appid, id, 'ux-context-string': context } = element.attributes;
    return [appid, context, id].flatMap((value) => value ?? []);
  });
}

/** The ids by which an application asks for help. Those in the map win over those in topics. */
export function resourceIdsOf({ project, nodes, branches }: BuildState): [string, number][] {
  const positions = new Map<string, number>();
  const claim = (ids: string[], { index }: BuildNode) => {
    for (const id of ids) if (!positions.has(id)) positions.set(id, index);
  };
  const pages = nodes.filter(({ page }) => page !== undefined);
  for (const page of pages) {
    for (let holder: BuildNode | undefined = page; holder; holder = holder.definition) {
      if (holder.meta) claim(resourceIdsAmong(holder.meta.map(unpack)), page);
    }
  }
  for (const page of pages.filter(({ lacksResourceIds }) => !lacksResourceIds)) {
    const summary = project.summaryOf(page.destination.path ?? '');
    const profile = branches.profileOf(page.branch);
    for (const { outline, conditions } of summary ? topicsIn(summary) : []) {
      if (!outline.resourceIds) continue;
      const isShown = ({ attributes }: Element) => !isExcluded([...conditions, attributes], profile, summary?.props);
      claim(resourceIdsAmong([unpack(outline.resourceIds)], isShown), page);
    }
  }
  return [...positions];
}
