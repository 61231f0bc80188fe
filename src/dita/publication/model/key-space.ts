import { append } from '../../../util/index.js';
import { tokensOf } from '../../common/index.js';
import type { KeyScope } from './data.js';

interface Space {
  scope: KeyScope;
  /** This scope and those around it, from the root down. */
  lineage: Space[];
  keys: Map<string, number>;
  children: Map<string, Space[]>;
}

/** The keys of every scope. A qualified name is worked out when it is asked for, so no scope copies another's keys. */
export class KeySpace {
  private readonly spaces: Space[] = [];

  /** `depthOf` gives the number of map references above a node. */
  constructor(
    scopes: readonly KeyScope[],
    private readonly depthOf: (node: number) => number,
  ) {
    for (const scope of scopes) {
      const parent = this.spaces[scope.parent];
      const outer = parent && !scope.isolated ? [...parent.lineage] : [];
      const space: Space = { scope, lineage: outer, keys: new Map(), children: new Map() };
      space.lineage.push(space);
      if (parent) for (const name of scope.names) append(parent.children, name, space);
      this.spaces.push(space);
    }
  }

  define(scope: number, keys: string, node: number): void {
    const defined = this.spaces[scope]?.keys;
    for (const key of tokensOf(keys)) if (this.precedes(node, defined?.get(key))) defined?.set(key, node);
  }

  /** The node of the effective definition. Those of an outer scope win over those of an inner one. */
  lookUp(scope: number, key: string): number | undefined {
    const lineage = this.spaces[scope]?.lineage ?? [];
    for (const space of lineage) {
      const node = this.within(space, key);
      if (node !== undefined) return node;
    }
    const root = lineage[0];
    const rootName = root?.scope.names.find((name) => key.startsWith(`${name}.`));
    return root && rootName ? this.within(root, key.slice(rootName.length + 1)) : undefined;
  }

  /** Whether the key is qualified by the scope of a peer map. */
  isInPeer(scope: number, key: string): boolean {
    const reaches = (space: Space, name: string): boolean =>
      qualifiers(space, name).some(([child, rest]) => child.scope.peer || reaches(child, rest));
    return this.spaces[scope]?.lineage.some((space) => reaches(space, key)) ?? false;
  }

  /** A qualified key counts as defined where its scope opens ("How key scopes affect key precedence"). */
  private within(space: Space, key: string): number | undefined {
    let node = space.keys.get(key);
    if (space.children.size === 0) return node;
    let position = node;
    for (const [child, rest] of qualifiers(space, key)) {
      const inner = this.precedes(child.scope.node, position) ? this.within(child, rest) : undefined;
      if (inner === undefined) continue;
      node = inner;
      position = child.scope.node;
    }
    return node;
  }

  /** Maps are read breadth first, and each from top to bottom. */
  private precedes(node: number, other: number | undefined): boolean {
    return other === undefined || (this.depthOf(node) - this.depthOf(other) || node - other) < 0;
  }
}

/** Each way to read a name as a child scope and a key in it. Both may hold dots of their own. */
function qualifiers(space: Space, key: string): [Space, string][] {
  const found: [Space, string][] = [];
  for (let dot = key.indexOf('.'); dot !== -1; dot = key.indexOf('.', dot + 1)) {
    for (const child of space.children.get(key.slice(0, dot)) ?? []) found.push([child, key.slice(dot + 1)]);
  }
  return found;
}
