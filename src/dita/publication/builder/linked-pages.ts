import { append } from '../../../util/index.js';
import { create, isDitaFormat, typesIn } from '../../common/index.js';
import { findShownTopic, isExcluded } from '../../load/summary/index.js';
import { effective, isResourceOnly, type KeySpace, type Push } from '../model/index.js';
import { refersToTopic } from './pages.js';
import { type Reached, ShownLinks } from './shown-links.js';
import type { BuildNode, BuildState } from './state.js';

const SOURCE = create('map/topicref');
const NO_ATTRIBUTES = {};

/** A definition that is only a resource, and has `linking="none"`, gives its text without a link. */
function givesLink(definition: BuildNode): boolean {
  const { attributes, destination, excluded } = definition;
  const isSilent = attributes.linking === 'none' && !typesIn(attributes.class).includes('glossref-d/glossref');
  return !isSilent && !excluded && destination.peer === undefined && isDitaFormat(attributes.format);
}

/** Finds the topics that a map reaches only by a link, a key or a relationship table, and gives each a node. */
export class LinkedPages {
  private readonly added: BuildNode[] = [];
  private readonly taken: Set<string | undefined>;
  private readonly copies = new Map<string, Set<string>>();
  private readonly pushes = new Map<string, Push[]>();

  constructor(
    private readonly state: BuildState,
    private readonly keys: KeySpace,
    private readonly published: readonly BuildNode[],
    { excluded, pushes }: { excluded: readonly string[]; pushes: readonly Push[] },
  ) {
    this.taken = new Set([...published.map(({ destination }) => destination.path), ...excluded]);
    for (const push of pushes) append(this.pushes, push.target, push);
  }

  find(): BuildNode[] {
    const { state } = this;
    for (const node of state.nodes.filter((each) => each.inTable && refersToTopic(state, each))) {
      if (node.excluded || isResourceOnly(node) || effective(node, 'linking') === 'none') continue;
      this.add({ path: node.destination.path ?? '', definition: node.definition }, node);
    }
    const seen = new Set<string>();
    const addLinksOf = (page: BuildNode): void => {
      const use = `${page.scope} ${page.branch} ${page.destination.path}`;
      if (seen.has(use) || this.mayHideByDefault(page)) return;
      seen.add(use);
      for (const link of new ShownLinks(state, this.keys, this.pushes, page).list())
        if (!this.taken.has(link.path)) this.add(this.beyondMap(link), page);
    };
    for (const page of this.published) addLinksOf(page);
    // This list grows while it is read.
    for (const page of this.added) addLinksOf(page);
    return this.added;
  }

  private mayHideByDefault({ branch }: BuildNode): boolean {
    const profile = this.state.branches.profileOf(branch);
    return profile.isLimited && profile.excludesByDefault;
  }

  /** A link to a topic reference is a link to its topic. */
  private beyondMap(link: Reached): Reached {
    const { path, topic: id } = link;
    if (id === undefined || this.state.project.kindOf(path) !== 'map') return link;
    const definition = this.state.nodes.find(({ file, source }) => file === path && source.attributes.id === id);
    return { path: definition?.destination.path ?? path, definition };
  }

  /** A key gives a page in each scope and branch that defines it. An href knows no scope, and takes any page. */
  private add({ path, topic, definition }: Reached, from: BuildNode): void {
    const { project, branches, diagnostics, nodes } = this.state;
    if (this.taken.has(path) || project.kindOf(path) !== 'topic' || (definition && !givesLink(definition))) return;
    let origin = definition ?? from;
    while (definition && origin.definition) origin = origin.definition;
    const copy = `${origin.scope} ${origin.branch}`;
    const copies = this.copies.get(path);
    if (copies && (!definition || copies.has(copy))) return;
    const summary = project.summaryOf(path);
    if (summary?.fault) diagnostics.add([summary.fault]);
    if (!summary || summary.fault) return;
    const branch = origin.branch || from.branch;
    const profile = branches.profileOf(branch);
    const shown = findShownTopic(summary, topic, profile) ?? findShownTopic(summary, undefined, profile);
    if (!shown || isExcluded(shown.conditions, profile, summary.props)) return;
    this.copies.set(path, new Set(copies).add(copy));
    const [root] = nodes;
    const lang = effective(origin, 'xml:lang');
    const node: BuildNode = {
      index: nodes.length,
      parent: root,
      kind: 'linked',
      source: SOURCE,
      name: SOURCE.name,
      attributes: NO_ATTRIBUTES,
      inherited: lang ? { 'xml:lang': lang } : NO_ATTRIBUTES,
      file: origin.file,
      depth: 0,
      inTable: false,
      scope: origin.scope,
      branch,
      destination: { path, alias: definition?.destination.alias },
    };
    nodes.push(node);
    this.added.push(node);
  }
}
