import type { Attributes } from '../attributes.js';
import type { Context, MapModel } from '../map/model.js';
import { type Pusher, pushersOf } from '../map/pushers.js';
import { type Reference, referenceAt } from '../map/reference.js';
import { usesOf } from '../map/uses.js';
import type { FileKind, Project } from '../project.js';
import { findShownTopic, findTargets, findTopic, isExcluded } from '../summary/lookup.js';
import type { Outline } from '../summary/outline.js';
import type { Phrase } from '../summary/parts.js';

/** Everything that a resolution depends on. */
export interface World {
  model: MapModel;
  project: Project;
}

export interface FileFacts {
  path: string;
  kind?: FileKind;
  /** A linker may put it in the URL. */
  name: string;
  /** Whether it was found by a name that the map made, and the page that has that name. */
  isAlias: boolean;
  page?: string;
}

/** A topic as the target of a link. Its context is that of its page, else that of the link. */
export interface TopicFacts extends Context {
  page?: string;
  /** By its own conditions or by those of the map. */
  isExcluded: boolean;
  /** By its own conditions, under the filters of the branch that asks. Then none of it may be reused there. */
  isHidden: boolean;
  isMalformed: boolean;
  isPushedInto: boolean;
  props?: string[];
  /** Absent where the file has no such topic. */
  outline?: Outline;
}

export interface ElementFacts {
  type: string;
  isExcluded: boolean;
  title?: Phrase;
  reuses?: Attributes;
  number?: number;
}

function file({ model, project }: World, wanted: string): FileFacts | undefined {
  const stored = project.find(wanted);
  const path = stored ?? usesOf(model).originalOf(wanted);
  if (path === undefined) return undefined;
  const node = stored ? undefined : usesOf(model).choose(path, { alias: wanted, branch: 0 });
  return {
    path,
    kind: project.kindOf(path),
    name: project.nameOf(path),
    isAlias: !stored,
    page: model.node(node ?? -1).page,
  };
}

function version({ project }: World, path: string): string | undefined {
  return project.hashOf(path);
}

function pushers({ model }: World, path: string, scope: string, branch: string): Pusher[] {
  return pushersOf(model, path, { scope, branch });
}

function key({ model }: World, name: string, scope: string): Reference | 'peer' | undefined {
  const node = model.keys.lookUp(model.scopeAt(scope), name);
  if (node !== undefined) return referenceAt(model, node);
  return model.keys.isInPeer(model.scopeAt(scope), name) ? 'peer' : undefined;
}

function rules({ model }: World, branch: string): string {
  return model.rulesOf(branch).digest;
}

function topic({ model, project }: World, path: string, id: string, page: string, branch: string): TopicFacts {
  const uses = usesOf(model);
  const node = uses.nodeOf({ path, name: page }) ?? uses.choose(path, { topic: id, branch: model.branchAt(branch) });
  const context = node === undefined ? { scope: '', branch } : model.contextOf(node);
  const { profile } = model.rulesOf(context.branch);
  const summary = project.summaryOf(path);
  const found = summary && findShownTopic(summary, id || undefined, profile);
  const conditions = (found ?? (summary && findShownTopic(summary, undefined, profile)))?.conditions ?? [];
  return {
    scope: context.scope,
    branch: context.branch,
    page: model.node(node ?? -1).page,
    isExcluded: uses.isExcluded(path) || isExcluded(conditions, profile, summary?.props),
    isHidden: isExcluded(conditions, model.rulesOf(branch).profile, summary?.props),
    isMalformed: summary?.fault !== undefined,
    isPushedInto: pushersOf(model, path, context).length > 0,
    props: summary?.props,
    outline: found && headOf(found.outline),
  };
}

/** Without what an edit to the body changes, which a link to the topic does not depend on. */
function headOf({
  type,
  id,
  title,
  markedTitle,
  navtitle,
  shortdesc,
  surfaceForm,
  acronym,
  attributes,
}: Outline): Outline {
  return { type, id, title, markedTitle, navtitle, shortdesc, surfaceForm, acronym, attributes };
}

/** `unknown` when the id may come with content that the topic pulls in. */
function element(
  { model, project }: World,
  path: string,
  topicId: string,
  id: string,
  branch: string,
): ElementFacts | 'unknown' | undefined {
  const summary = project.summaryOf(path);
  const outline = summary && findTopic(summary, topicId || undefined)?.outline;
  if (!outline) return undefined;
  const hides = (conditions: Attributes[] = []) => isExcluded(conditions, model.rulesOf(branch).profile, summary.props);
  const targets = findTargets(outline, id);
  const [, type, detail = {}] = targets.find((target) => !hides(target[2]?.conditions)) ?? targets[0] ?? [];
  if (type === undefined)
    return outline.pullsBlocks || outline.attributes?.conref || outline.attributes?.conkeyref ? 'unknown' : undefined;
  const { conditions, title, reuses, number, earlier = [] } = detail;
  const hidden = earlier.filter((attributes) => hides([attributes])).length;
  return { type, isExcluded: hides(conditions), title, reuses, number: number && number - hidden };
}

/** Each answer is plain JSON that follows from the arguments and the world alone, so asking again shows any change. */
export const QUESTIONS: {
  file: typeof file;
  version: typeof version;
  pushers: typeof pushers;
  key: typeof key;
  rules: typeof rules;
  topic: typeof topic;
  element: typeof element;
} = { file, version, pushers, key, rules, topic, element };
