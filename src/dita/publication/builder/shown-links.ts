import { append, remember } from '../../../util/index.js';
import { addressOf, type DitaAddress, locate, splitKeyref } from '../../common/index.js';
import type { Profile } from '../../conditions/profile.js';
import type { LinkNode, WrittenTarget } from '../../load/summary/index.js';
import type { KeySpace, Push } from '../model/index.js';
import type { BuildNode, BuildState } from './state.js';

/** Where a reference leads, and the definition of the key that it went by. */
export interface Reached extends DitaAddress {
  definition?: BuildNode;
}

/** A node of a link tree, with the nodes above it and those beside it. */
interface Found {
  node: LinkNode;
  above: LinkNode[];
  siblings: (LinkNode | string)[];
}

function* nodesIn(siblings: (LinkNode | string)[], above: LinkNode[] = []): Generator<Found> {
  for (const node of siblings) {
    if (typeof node === 'string') continue;
    yield { node, above, siblings };
    if (node.children) yield* nodesIn(node.children, [...above, node]);
  }
}

const nodesByTree = new WeakMap<object, Map<string, Found[]>>();

/** An empty `topic` stands for any. An empty `id` stands for a topic, since an address that names none means the first. */
const keyOf = (topic: string, id: string): string => `${topic}/${id}`;

function indexOf(tree: (LinkNode | string)[]): Map<string, Found[]> {
  return remember(nodesByTree, tree, () => {
    const index = new Map<string, Found[]>();
    for (const found of nodesIn(tree)) {
      const { id, isTopic } = found.node;
      if (isTopic) append(index, keyOf('', ''), found);
      if (id === undefined) continue;
      append(index, keyOf('', id), found);
      const topic = found.above.findLast((above) => above.isTopic)?.id;
      if (topic) append(index, keyOf(topic, id), found);
    }
    return index;
  });
}

/** Works out from summaries which links one page shows: its own, and those that reuse and pushes bring to it. */
export class ShownLinks {
  private readonly links: Reached[] = [];
  private readonly visited = new Set<LinkNode>();
  /** The hrefs of each file so far. A page may have the same one thousands of times. */
  private readonly followed = new Map<string, Set<string>>();
  private readonly reusedFiles = new Set<string>();
  private readonly replaced = new Map<string, Set<string | undefined>>();
  private readonly profile: Profile;

  constructor(
    private readonly state: BuildState,
    private readonly keys: KeySpace,
    private readonly pushes: ReadonlyMap<string, Push[]>,
    private readonly page: BuildNode,
  ) {
    this.profile = state.branches.profileOf(page.branch);
  }

  list(): Reached[] {
    const { path = '' } = this.page.destination;
    for (const { node, file } of this.pushedInto(path)) this.visit([node], file);
    this.visit(this.treeOf(path), path);
    // A link to an element of a file that is reused here leads to the copy.
    return this.links.filter((link) => link.element === undefined || !this.reusedFiles.has(link.path));
  }

  private treeOf(path: string): (LinkNode | string)[] {
    return this.state.project.summaryOf(path)?.links ?? [];
  }

  private hides(nodes: readonly LinkNode[], file: string): boolean {
    if (!nodes.some(({ conditions }) => conditions)) return false;
    const props = [file, this.page.destination.path ?? ''].flatMap(
      (path) => this.state.project.summaryOf(path)?.props ?? [],
    );
    return nodes.some(({ conditions }) => conditions && this.profile.excludes(conditions, props));
  }

  private follow(target: WrittenTarget, file: string): Reached | undefined {
    if (typeof target === 'string') return this.followHref(target, file);
    const { key, element } = splitKeyref(target[0]);
    const definition = this.state.nodes[this.keys.lookUp(this.page.scope, key) ?? -1];
    if (!definition) return target[1] === undefined ? undefined : this.followHref(target[1], file);
    const { path, fragment } = definition.destination;
    if (path === undefined) return undefined;
    const address = addressOf(path, fragment);
    return { path, topic: address.topic, element: element ?? address.element, definition };
  }

  private followHref(href: string, file: string): Reached | undefined {
    const location = locate(this.state.project, file, href);
    return location.found ? addressOf(location.path, location.fragment) : undefined;
  }

  private pushedInto(path: string): { node: LinkNode; file: string; id?: string }[] {
    const pushes = this.pushes.get(path);
    if (!pushes) return [];
    return [...new Set(pushes.map(({ source }) => source))].flatMap((file) =>
      [...nodesIn(this.treeOf(file))].flatMap(({ node, above }) => {
        const target = node.pushesTo && !this.hides([...above, node], file) && this.follow(node.pushesTo, file);
        return target && target.path === path ? { node, file, id: target.element ?? target.topic } : [];
      }),
    );
  }

  private isReplaced({ id }: LinkNode, file: string): boolean {
    if (id === undefined || !this.pushes.has(file)) return false;
    const find = () => new Set(this.pushedInto(file).flatMap((pushed) => (pushed.node.replaces ? pushed.id : [])));
    return remember(this.replaced, file, find).has(id);
  }

  private visit(nodes: readonly (LinkNode | string)[], file: string): void {
    for (const node of nodes) {
      if (typeof node === 'string') {
        this.addLink(node, file);
        continue;
      }
      if (this.visited.has(node) || (node.conditions && this.hides([node], file)) || this.isReplaced(node, file))
        continue;
      this.visited.add(node);
      if (node.link) this.addLink(node.link, file);
      if (node.reuses) this.visitReused(node.reuses, node.until, file);
      if (node.children) this.visit(node.children, file);
    }
  }

  private addLink(target: WrittenTarget, file: string): void {
    if (typeof target === 'string') {
      const followed = remember(this.followed, file, () => new Set<string>());
      if (followed.has(target)) return;
      followed.add(target);
    }
    const link = this.follow(target, file);
    if (link) this.links.push(link);
  }

  private visitReused(target: WrittenTarget, until: string | undefined, from: string): void {
    const { path, topic, element } = this.follow(target, from) ?? {};
    if (path === undefined) return;
    this.reusedFiles.add(path);
    const tree = this.treeOf(path);
    if (tree.length === 0) return;
    const key = element === undefined ? keyOf('', topic ?? '') : keyOf(topic === '.' ? '' : (topic ?? ''), element);
    const namesakes = indexOf(tree).get(key) ?? [];
    const found = namesakes.find((each) => !this.hides([...each.above, each.node], path));
    if (!found) return;
    const start = found.siblings.indexOf(found.node);
    const isEnd = (node: LinkNode | string, at: number) => at >= start && typeof node !== 'string' && node.id === until;
    const end = until === undefined ? start : Math.max(start, found.siblings.findIndex(isEnd));
    this.visit(found.siblings.slice(start, end + 1), path);
  }
}
