import { UniqueNames } from '../../../util/index.js';
import { addressOf, describeAddress, isDitaFormat, looksLike } from '../../common/index.js';
import { findShownTopic, hasResourceIds, isExcluded } from '../../load/summary/index.js';
import { effective, ignoredTokensIn, isResourceOnly } from '../model/index.js';
import type { Affixes } from './branches.js';
import type { BuildNode, BuildState } from './state.js';

const EXTENSION = /(?<=[^./])\.[^./]+$/;

function withAffixes(path: string, { prefix, suffix }: Affixes): string {
  const start = path.lastIndexOf('/') + 1;
  const end = EXTENSION.exec(path)?.index ?? path.length;
  return path.slice(0, start) + prefix + path.slice(start, end) + suffix + path.slice(end);
}

export function refersToTopic({ project }: BuildState, { kind, destination, attributes }: BuildNode): boolean {
  const { path, peer } = destination;
  const isOwn = kind === 'topicref' && path !== undefined && peer === undefined;
  return isOwn && project.kindOf(path) === 'topic' && isDitaFormat(attributes.format);
}

/** Renames the topics of filtered branches, and lets references use the names that copies have. */
function resolveAliases(state: BuildState): void {
  const originals = new Map<string, string>();
  for (const node of state.nodes) {
    const { destination, affixes, definition } = node;
    if (!destination.path || !(affixes ?? destination.alias) || !refersToTopic(state, node)) continue;
    const isRenamed = affixes && !(destination.alias && definition?.affixes && !node.source.attributes['copy-to']);
    if (isRenamed)
      node.destination = { ...destination, alias: withAffixes(destination.alias ?? destination.path, affixes) };
    const { alias } = node.destination;
    if (alias && !originals.has(alias)) originals.set(alias, destination.path);
  }
  for (const node of state.nodes) {
    const { missing, fragment, alias = missing } = node.destination;
    const path = missing && originals.get(missing);
    if (path) node.destination = { path, fragment, alias };
    else if (missing && !node.definition) {
      state.diagnostics.report('error', 'missing-target', `${missing} does not exist.`, node.file, node.source);
    }
  }
}

/** Without `format`, a reference to Markdown leads to the plain file, which its author hardly means. */
export function checkFormats({ project, nodes, diagnostics }: BuildState): void {
  for (const node of nodes) {
    const { path } = node.destination;
    if (!path || node.definition || !looksLike('markdown', path) || project.kindOf(path) !== 'file') continue;
    if (effective(node, 'format') !== undefined || (effective(node, 'scope') ?? 'local') !== 'local') continue;
    const message = `${path} is linked to as a plain file. To make it a topic, add format="markdown".`;
    diagnostics.report('warning', 'missing-format', message, node.file, node.source);
  }
}

function checkTopic({ project, branches, diagnostics }: BuildState, node: BuildNode): void {
  const { path = '', fragment } = node.destination;
  const summary = project.summaryOf(path);
  if (summary?.fault) diagnostics.add([summary.fault]);
  if (!summary || summary.fault) return;
  node.lacksResourceIds = !hasResourceIds(summary);
  const profile = branches.profileOf(node.branch);
  let topic = findShownTopic(summary, addressOf(path, fragment).topic, profile);
  if (!topic) {
    const message = `There is no topic at ${describeAddress(addressOf(path, fragment))}.`;
    if (!node.definition) diagnostics.report('error', 'missing-target', message, node.file, node.source);
    if (isResourceOnly(node)) return;
    node.destination = { ...node.destination, fragment: undefined };
    topic = findShownTopic(summary, undefined, profile);
  }
  if (topic && isExcluded(topic.conditions, profile, summary.props)) node.excluded = true;
  if (topic?.outline !== findShownTopic(summary, undefined, profile)?.outline) node.isNested = true;
}

function namePages(
  { project, scopes, diagnostics }: BuildState,
  nodes: BuildNode[],
  joins: (node: BuildNode) => boolean,
): void {
  // Most maps use each topic once, and need no other names.
  let plainNames: Set<string> | undefined;
  const names = new UniqueNames('~', (name) => {
    plainNames ??= new Set(project.pathsOf('topic').map((path) => project.nameOf(path)));
    return plainNames.has(name) || project.kindOf(name) !== undefined;
  });
  const owners = new Map<string, BuildNode>();
  for (const node of nodes) {
    const { path = '', alias } = node.destination;
    const wanted = alias ? alias.replace(EXTENSION, '') : project.nameOf(path);
    const owner = owners.get(alias ?? path);
    if (!owner && !(alias && project.find(alias))) owners.set(alias ?? path, node);
    if (!alias && !owner) {
      node.page = wanted;
      continue;
    }
    const scope = scopes.idOf(node.scope).replace(/[/\\]/g, '-');
    const isInOtherScope = owner !== undefined && owner.scope !== node.scope && scope !== '';
    node.page = names.take(isInOtherScope ? `${wanted}~${scope}` : wanted);
    const isOtherContent = owner
      ? owner.destination.path !== path || owner.branch !== node.branch
      : node.page !== wanted;
    if (isOtherContent && !isInOtherScope && node.kind !== 'linked' && !joins(node)) {
      const message = `The name "${wanted}" is taken by other content, so this copy is called "${node.page}".`;
      diagnostics.report('warning', 'name-conflict', message, node.file, node.source);
    }
  }
}

/**
 * The references that lead into the page of an earlier one. A file is one page for all the topics in it, so only
 * a repeated reference to its first topic makes another, as does another name, key scope or branch.
 */
function sharedPages(nodes: readonly BuildNode[]): Map<BuildNode, BuildNode> {
  const shared = new Map<BuildNode, BuildNode>();
  const latest = new Map<string, { owner: BuildNode; hasFirstTopic: boolean }>();
  const nested = new Set(nodes.map(({ isNested, destination }) => isNested && destination.path));
  for (const node of nodes.filter(({ destination }) => nested.has(destination.path))) {
    const copy = JSON.stringify([node.destination.path, node.destination.alias, node.scope, node.branch]);
    const page = latest.get(copy);
    if (page && (node.isNested || !page.hasFirstTopic)) {
      shared.set(node, page.owner);
      page.hasFirstTopic ||= !node.isNested;
    } else latest.set(copy, { owner: node, hasFirstTopic: !node.isNested });
  }
  return shared;
}

/** Checks each reference against its topic's summary, and gives those that publish one. */
export function publishedTopics(state: BuildState): BuildNode[] {
  resolveAliases(state);
  const published: BuildNode[] = [];
  for (const node of state.nodes) {
    if (!refersToTopic(state, node)) continue;
    checkTopic(state, node);
    if (!node.excluded && !node.inTable && !isResourceOnly(node)) published.push(node);
  }
  return published;
}

/** Gives each of these nodes the name of its page. */
export function assignPages(state: BuildState, nodes: BuildNode[]): void {
  const shared = sharedPages(nodes);
  // Every reference takes a name, so that a page's number does not depend on how many share one before it.
  namePages(state, nodes, (node) => shared.has(node));
  for (const [node, owner] of shared) Object.assign(node, { formerName: node.page, page: owner.page });
}

export function checkChunks({ nodes, diagnostics }: BuildState): void {
  for (const { attributes, file, source } of nodes) {
    for (const token of attributes.chunk ? ignoredTokensIn(attributes.chunk) : []) {
      const message = `chunk="${token}" is unknown, or conflicts with the token before it, and is ignored.`;
      diagnostics.report('warning', 'ignored-content', message, file, source);
    }
  }
}
