import { merged } from '../../../util/index.js';
import { changed, childElements, type Element } from '../../../xml/index.js';
import {
  type Attributes,
  baseTypeOf,
  childrenOf,
  describeAddress,
  findById,
  is,
  isContentReference,
  isHidden,
  specializedConditions,
  tokensOf,
  typesIn,
  withoutReference,
} from '../../common/index.js';
import type { NodeDestination, NodeKind } from '../model/index.js';
import { type Affixes, affixesOf, nestAffixes } from './branches.js';
import { followInMap, reuseInMap } from './conref.js';
import { destinationOf, submapOf } from './destination.js';
import { recordInsertions, withInsertions } from './insertions.js';
import { metaOf } from './meta.js';
import { referencesToParts } from './parts.js';
import { affixScopeNames } from './scopes.js';
import type { BuildContext, BuildNode, BuildState } from './state.js';

const MAX_ELEMENTS = 150_000;
const MAX_LEVELS = 500;

const WRITTEN_KINDS = ['map', 'topicref', 'reltable', 'relheader', 'relcolspec', 'relrow', 'relcell'] as const;
const KINDS = new Map<string | undefined, NodeKind>(WRITTEN_KINDS.map((kind) => [`map/${kind}`, kind]));
const DITAVALREF = 'ditavalref-d/ditavalref';
const ANCHORREF = 'mapgroup-d/anchorref';
const NO_ATTRIBUTES: Attributes = {};
const NOWHERE: NodeDestination = {};

/** "Cascading of roles from map to map": a chapter passes its role on, and a plain or convenience reference does not. */
function imposesRole(reference: BuildNode): boolean {
  const types = typesIn(reference.attributes.class);
  return types.length > 1 && !types.some((type) => /^(mapgroup-d|subjectScheme)\//.test(type));
}

/** Merges a root map and all that it brings in into one list of nodes, filtered, with each branch copied. */
export class Expansion {
  /** The elements being expanded. One that is reached again is part of a cycle. */
  private readonly open = new Set<Element>();
  private visits = 0;

  constructor(private readonly state: BuildState) {}

  expandRoot(path: string): void {
    // V8 copies contexts much faster when all have the same fields.
    const unset = { parent: undefined, affixes: undefined, linkScope: undefined, role: undefined };
    const start = { file: path, props: [], depth: -1, level: 0, scope: 0, branch: 0, sharedScope: {} };
    this.includeMap({ path }, { ...unset, ...start, profile: this.state.branches.profileOf(0) });
  }

  private includeMap({ path = '', fragment }: NodeDestination, context: BuildContext, reference?: Element): void {
    const { diagnostics, sources } = this.state;
    const document = sources.get(path);
    diagnostics.add(document?.diagnostics ?? []);
    const root = document?.kind === 'map' ? document.root : undefined;
    const props = [...new Set([...context.props, ...(root ? specializedConditions(root) : [])])];
    const hides = context.profile.exclusionTest(props);
    const found = root && findById(root, { element: fragment?.split('/').at(-1) }, hides);
    if (!root || !found) {
      const message = `There is no map or branch at ${describeAddress({ path, topic: fragment })}.`;
      if (root || !document) diagnostics.report('error', 'missing-target', message, context.file, reference);
    } else if (this.open.has(found.element)) {
      const message = `${path} includes itself by way of this reference.`;
      diagnostics.report('error', 'map-cycle', message, context.file, reference);
    } else if (!isHidden(found.parent, hides)) {
      this.visit(found.element, { ...context, file: path, props, depth: context.depth + 1, linkScope: undefined });
    }
  }

  private visit(element: Element, context: BuildContext, original = element): void {
    const type = baseTypeOf(element);
    const kind = KINDS.get(type);
    if (type !== undefined && (!kind || is(element, DITAVALREF))) return;
    if (!this.mayGrow(element, context) || this.isRemoved(element, context)) return;
    this.open.add(original);
    if (isContentReference(element.attributes)) this.visitReused(element, context);
    else if (kind) this.visitBranches(element, kind, context);
    else this.visitChildren(element, { ...context, level: context.level + 1 });
    this.open.delete(original);
  }

  private visitChildren(parent: Element, context: BuildContext): void {
    recordInsertions(this.state, parent, context);
    for (const child of parent.children) {
      if (child.type !== 'element' || child.attributes.conaction === 'mark') continue;
      const inserted = withInsertions(this.state, child, context);
      if (!inserted) this.visit(child.attributes.conaction ? withoutReference(child) : child, context, child);
      for (const { element, file, original } of inserted ?? []) {
        if (!this.open.has(original)) this.visit(element, { ...context, file }, original);
      }
    }
  }

  private visitReused(element: Element, context: BuildContext): void {
    for (const reused of reuseInMap(this.state, { element, file: context.file }, context)) {
      if (this.open.has(reused.original)) {
        const message = 'This content reference leads back to itself.';
        this.state.diagnostics.report('error', 'conref-cycle', message, context.file, element);
      } else this.visit(reused.element, { ...context, file: reused.file, level: context.level + 1 }, reused.original);
    }
  }

  private mayGrow(element: Element, context: BuildContext): boolean {
    this.visits++;
    if (this.visits <= MAX_ELEMENTS && context.level < MAX_LEVELS) return true;
    if (this.visits <= MAX_ELEMENTS + 1) {
      const message = `The map grows past ${MAX_ELEMENTS} elements or ${MAX_LEVELS} levels here. The rest is left out.`;
      this.state.diagnostics.report('error', 'expansion-limit', message, context.file, element);
    }
    return false;
  }

  private isRemoved(element: Element, context: BuildContext): boolean {
    const { profile, props } = context;
    if (element.attributes.print !== 'printonly' && !profile.excludes(element.attributes, props)) return false;
    if (!context.parent?.inTable) this.state.removed.push({ element, file: context.file, scope: context.scope });
    // An empty cell holds the place, so that those after it stay in their columns.
    const kind = KINDS.get(baseTypeOf(element));
    if (kind === 'relcell' || kind === 'relcolspec') {
      this.add(
        changed(element, { attributes: { class: element.attributes.class ?? '' }, children: [] }),
        kind,
        context,
      );
    }
    return true;
  }

  /** Each `ditavalref` makes its own copy of the element that holds it. */
  private visitBranches(element: Element, kind: NodeKind, context: BuildContext): void {
    const written = childrenOf(element, DITAVALREF);
    const ditavalrefs = written.flatMap((ditavalref) => {
      if (context.profile.excludes(ditavalref.attributes, context.props)) return [];
      return followInMap(this.state, { element: ditavalref, file: context.file }, context) ?? [];
    });
    if (ditavalrefs.length === 0) this.expand(element, kind, context);
    for (const { element: ditavalref, file } of ditavalrefs) {
      const branch = this.mayGrow(element, context)
        ? this.state.branches.open(context.branch, ditavalref, file)
        : undefined;
      if (branch === undefined) {
        this.state.removed.push({ element, file: context.file, scope: context.scope });
        continue;
      }
      const affixes = nestAffixes(context.affixes, affixesOf(ditavalref, 'Resource'));
      const inner = { ...context, branch, affixes, profile: this.state.branches.profileOf(branch) };
      if (!this.isRemoved(element, inner)) this.expand(element, kind, inner, affixesOf(ditavalref, 'Keyscope'));
    }
  }

  private expand(element: Element, kind: NodeKind, context: BuildContext, scopeAffixes?: Affixes): void {
    const scope = this.scopeOf(element, context, scopeAffixes);
    const node = this.add(element, kind, scope === context.scope ? context : { ...context, scope });
    const isReference = kind === 'topicref' && !is(element, ANCHORREF);
    if (isReference) node.destination = destinationOf(this.state, element, context);
    const inner: BuildContext = merged(context, {
      parent: node,
      scope,
      level: context.level + 1,
      linkScope: node.attributes.scope ?? context.linkScope,
      sharedScope: undefined,
      role: kind === 'map' ? context.role : undefined,
    });
    const opensScope = scope !== context.scope;
    if (opensScope && inner.linkScope === 'peer' && element.attributes.href) this.notePeer(node);
    const submap = isReference && submapOf(this.state, node);
    for (const part of isReference ? referencesToParts(this.state, node) : []) this.visit(part, inner);
    if (!submap) this.visitChildren(element, inner);
    else this.mergeSubmap(node, submap, opensScope ? { ...inner, sharedScope: { affixes: scopeAffixes } } : inner);
  }

  private notePeer({ scope, destination: { path } }: BuildNode): void {
    const { project, peers, scopes } = this.state;
    const isReadable = path !== undefined && project.kindOf(path) === 'map' && !project.summaryOf(path)?.fault;
    if (isReadable) peers.push({ scope, map: path });
    else scopes.markAsPeer(scope);
  }

  private mergeSubmap(node: BuildNode, submap: NodeDestination, context: BuildContext): void {
    const element = node.source;
    node.kind = 'mapref';
    node.destination = submap;
    this.includeMap(submap, { ...context, role: imposesRole(node) ? node : undefined }, element);
    if (childElements(element).some((child) => is(child, 'map/topicref') && !is(child, DITAVALREF))) {
      const message = 'Topic references inside a reference to a map are ignored. Move them beside it.';
      this.state.diagnostics.report('warning', 'ignored-content', message, context.file, element);
    }
  }

  /** A map reference and the root of its map open one scope between them, which has the names of both. */
  private scopeOf(element: Element, context: BuildContext, affixes: Affixes | undefined): number {
    const { scopes, nodes } = this.state;
    const names = tokensOf(element.attributes.keyscope);
    if (names.length === 0 && !affixes) return context.scope;
    if (!context.sharedScope || affixes)
      return scopes.open(context.scope, affixScopeNames(names, affixes), nodes.length);
    scopes.addNames(context.scope, affixScopeNames(names, context.sharedScope.affixes));
    return context.scope;
  }

  private add(source: Element, kind: NodeKind, context: BuildContext): BuildNode {
    const { parent, file, depth, scope, branch, affixes } = context;
    const { meta, lockmeta } = metaOf(this.state, source, context);
    const isResource = source.attributes['processing-role'] === 'resource-only';
    const role = kind === 'topicref' && !isResource && !is(source, 'mapgroup-d/topicgroup') ? context.role : undefined;
    const added = (role || lockmeta) && { class: (role ?? source).attributes.class ?? '', lockmeta: lockmeta ?? '' };
    const attributes = this.state.attributeSets.of(added ? { ...source.attributes, ...added } : source.attributes);
    const node: BuildNode = {
      index: this.state.nodes.length,
      parent,
      kind,
      source,
      name: role?.name ?? source.name,
      attributes,
      inherited: NO_ATTRIBUTES,
      file,
      depth,
      inTable: kind === 'reltable' || (parent?.inTable ?? false),
      scope,
      branch,
      affixes,
      meta,
      destination: NOWHERE,
      definition: undefined,
      page: undefined,
      lacksResourceIds: undefined,
    };
    this.state.nodes.push(node);
    return node;
  }
}
