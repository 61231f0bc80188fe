import type { Attributes, FileKind } from '../../common/index.js';
import { versionOf } from '../../load/formats.js';
import type { Project } from '../../load/project.js';
import {
  findShownTopic,
  findTargets,
  findTopic,
  isExcluded,
  type Phrase,
  type TopicOutline,
  type TopicPart,
} from '../../load/summary/index.js';
import {
  type MapContext,
  type MapModel,
  nodeWithId,
  type Pusher,
  pageIndexOf,
  pushersOf,
  type Topicref,
  topicrefAt,
} from '../../publication/model/index.js';

/** The inputs that queries read. */
export interface Database {
  model: MapModel;
  project: Project;
}

export interface FileInfo {
  path: string;
  kind?: FileKind;
  /** A linker may put it in the URL. */
  name: string;
  /** Whether it was found by a name that the map made, and the page that has that name. */
  isAlias: boolean;
  page?: string;
}

/** A topic as the target of a link. Its context is that of its page, else that of the link. */
export interface TopicInfo extends MapContext {
  page?: string;
  /** By its own conditions or by those of the map. In a limited view, so is every topic without a page. */
  isExcluded: boolean;
  /** Set for a glossary entry that is excluded only for want of a page. Its term may be reused, as any content may. */
  givesTerm?: true;
  /** By its own conditions, under the filters of the branch that asks. Then none of it may be reused there. */
  isHidden: boolean;
  isMalformed: boolean;
  isPushedInto: boolean;
  props?: string[];
  /** Absent where the file has no such topic. */
  outline?: TopicHead;
}

/** It leaves out the topic's words, so that an edit of those reaches only the pages that quote them. */
interface TopicHead extends Pick<TopicOutline, 'type' | 'id' | 'attributes'> {
  /** The id and the branch by which `wording` finds the same topic. */
  foundBy: [id: string, branch: string];
}

export type TextPart = Exclude<TopicPart, 'resourceIds'>;

export interface ElementInfo {
  type: string;
  isExcluded: boolean;
  title?: Phrase;
  reuses?: Attributes;
  isNumbered?: true;
}

function file({ model, project }: Database, wanted: string): FileInfo | undefined {
  const stored = project.find(wanted);
  const path = stored ?? pageIndexOf(model).originalOf(wanted);
  if (path === undefined) return undefined;
  const node = stored ? undefined : pageIndexOf(model).choose(path, { alias: wanted, branch: 0 });
  const { page } = model.node(node ?? -1);
  return { path, kind: project.kindOf(path), name: project.nameOf(path), isAlias: !stored, page };
}

function version({ project }: Database, path: string): string | undefined {
  return versionOf(project, path);
}

function pushers({ model }: Database, path: string, scope: string, branch: string): Pusher[] {
  return pushersOf(model, path, { scope, branch });
}

function key({ model }: Database, name: string, scope: string): Topicref | 'peer' | undefined {
  const node = model.keys.lookUp(model.scopeAt(scope), name);
  if (node !== undefined) return topicrefAt(model, node);
  return model.keys.isInPeer(model.scopeAt(scope), name) ? 'peer' : undefined;
}

/** What a link to the topic reference with that id leads to. A heading stands for the first page below it. */
function mapEntry({ model }: Database, map: string, id: string): { named: Topicref; target: Topicref } | undefined {
  const node = nodeWithId(model, map, id);
  const firstTarget = (at: number): number | undefined => {
    const { path, href, excluded } = model.node(at);
    const { kind } = model.setting(at);
    if (kind === 'topicref' && !excluded && (path ?? href) !== undefined) return at;
    return kind === 'reltable'
      ? undefined
      : model
          .childrenOf(at)
          .map(firstTarget)
          .find((found) => found !== undefined);
  };
  return node === undefined
    ? undefined
    : { named: topicrefAt(model, node), target: topicrefAt(model, firstTarget(node) ?? node) };
}

function rules({ model }: Database, branch: string): string {
  return model.rulesOf(branch).digest;
}

function topic({ model, project }: Database, path: string, id: string, page: string, branch: string): TopicInfo {
  const pages = pageIndexOf(model);
  const node = pages.nodeNamed(path, page) ?? pages.choose(path, { topic: id, branch: model.branchAt(branch) });
  const context = node === undefined ? { scope: '', branch } : model.contextOf(node);
  const { profile } = model.rulesOf(context.branch);
  const summary = project.summaryOf(path);
  const found = summary && findShownTopic(summary, id || undefined, profile);
  const conditions = (found ?? (summary && findShownTopic(summary, undefined, profile)))?.conditions ?? [];
  const isInPeer = model.node(node ?? -1).peer !== undefined;
  const isFiltered = (!isInPeer && pages.isExcluded(path)) || isExcluded(conditions, profile, summary?.props);
  const isWithheld =
    profile.narrowing && (model.node(node ?? -1).withheld || isExcluded(conditions, profile.narrowing));
  const isUnpublished = profile.isLimited && node === undefined && path !== model.data.map;
  const outline = found?.outline;
  const isEntry = outline?.type === 'glossentry' || (outline?.surfaceForm ?? outline?.acronym) !== undefined;
  return {
    scope: context.scope,
    branch: context.branch,
    page: isInPeer ? page : model.node(node ?? -1).page,
    isExcluded: isFiltered || isWithheld || isUnpublished,
    givesTerm: (isUnpublished && isEntry && !isFiltered) || undefined,
    isHidden: isExcluded(conditions, model.rulesOf(branch).profile, summary?.props),
    isMalformed: summary?.fault !== undefined,
    isPushedInto: pushersOf(model, path, context).length > 0,
    props: summary?.props,
    outline: outline && {
      type: outline.type,
      id: outline.id,
      attributes: outline.attributes,
      foundBy: [id, context.branch],
    },
  };
}

function wording(
  { model, project }: Database,
  path: string,
  part: TextPart,
  id: string,
  branch: string,
): Phrase | undefined {
  const summary = project.summaryOf(path);
  const outline = summary && findShownTopic(summary, id || undefined, model.rulesOf(branch).profile)?.outline;
  return (part === 'title' && outline?.markedTitle) || outline?.[part];
}

/** `unknown` when the id may come with content that the topic pulls in. */
function element(
  { model, project }: Database,
  path: string,
  topicId: string,
  id: string,
  branch: string,
): ElementInfo | 'unknown' | undefined {
  const summary = project.summaryOf(path);
  const outline = summary && findTopic(summary, topicId || undefined)?.outline;
  if (!outline) return undefined;
  const { profile } = model.rulesOf(branch);
  const hides = (conditions: Attributes[] = []) => isExcluded(conditions, profile, summary.props);
  const removes = (conditions: Attributes[] = []) =>
    hides(conditions) || (profile.narrowing !== undefined && isExcluded(conditions, profile.narrowing));
  const targets = findTargets(outline, id);
  const [, type, detail = {}] = targets.find((target) => !hides(target[2]?.conditions)) ?? targets[0] ?? [];
  if (type === undefined)
    return outline.pullsBlocks || outline.attributes?.conref || outline.attributes?.conkeyref ? 'unknown' : undefined;
  const { conditions, title, reuses, isNumbered } = detail;
  return { type, isExcluded: removes(conditions), title, reuses, isNumbered };
}

/** Pure functions with JSON results. Their initials and results go into stored fingerprints, so keep both stable. */
export const QUERIES: {
  file: typeof file;
  version: typeof version;
  pushers: typeof pushers;
  key: typeof key;
  rules: typeof rules;
  topic: typeof topic;
  wording: typeof wording;
  element: typeof element;
  mapEntry: typeof mapEntry;
} = { file, version, pushers, key, rules, topic, wording, element, mapEntry };
