import type { Element } from '../../../xml/index.js';
import type { Diagnostics } from '../../common/index.js';
import type { Profile } from '../../conditions/profile.js';
import type { Project } from '../../load/project.js';
import type { MapNode, NodeDestination, NodeSetting } from '../model/index.js';
import type { AttributeSets } from './attribute-sets.js';
import type { Affixes, Branches } from './branches.js';
import type { Scopes } from './scopes.js';
import type { MapSources } from './sources.js';

/** An element of a map, and the map's path. */
export interface MapElement {
  element: Element;
  file: string;
}

/** `original` is the referenced element itself, which is used to detect cycles. */
export interface ReusedElement extends MapElement {
  original: Element;
}

/** An element that `conaction` or `anchorref` pushes. */
export interface Insertion extends ReusedElement {
  action: string;
}

/** The inputs and results of one pass over the maps. */
export interface BuildState {
  project: Project;
  sources: MapSources;
  diagnostics: Diagnostics;
  branches: Branches;
  scopes: Scopes;
  attributeSets: AttributeSets;
  nodes: BuildNode[];
  /** The key scopes that stand for other maps of the group, each with that map. */
  peers: { scope: number; map: string }[];
  /** The references that the conditions took out, each with all below it. */
  removed: (MapElement & { scope: number })[];
  /** The pushes to each `file#id`. A pass applies those that the previous pass found. */
  insertions: Map<string, Insertion[]>;
  previousInsertions: Map<string, Insertion[]>;
  /** The map that a key named in the previous pass. This pass's key space is complete only when it ends. */
  mapOfKey(scope: number, key: string): NodeDestination | undefined;
}

/** What an element of a map inherits from its ancestors. */
export interface BuildContext {
  parent?: BuildNode;
  file: string;
  /** The map's specializations of `props`. */
  props: readonly string[];
  depth: number;
  /** How many elements lie above, across all maps. */
  level: number;
  scope: number;
  branch: number;
  profile: Profile;
  affixes?: Affixes;
  /** The `scope` attribute in force. */
  linkScope?: string;
  /** Set below a reference that opened a key scope, which the root of its map then shares. */
  sharedScope?: { affixes?: Affixes };
  /** The specialized reference whose role the top-level references of a submap take. */
  role?: BuildNode;
}

/** A `MapNode` during the build. Nodes share `attributes`, `inherited` and `destination`: never change those objects. */
export interface BuildNode
  extends NodeSetting,
    Pick<MapNode, 'meta' | 'page' | 'isNested' | 'formerName' | 'excluded' | 'withheld'> {
  index: number;
  parent?: BuildNode;
  /** As written, for its position, keys and references. */
  source: Element;
  scope: number;
  branch: number;
  /** What branch filters add to the name of its resource. */
  affixes?: Affixes;
  destination: NodeDestination;
  definition?: BuildNode;
  /** Of its topic. It spares reading most summaries once more. */
  lacksResourceIds?: boolean;
}
