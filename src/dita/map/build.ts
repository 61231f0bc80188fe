import { is } from '../classes.js';
import { remember } from '../collections.js';
import type { Selection } from '../conditions/profile.js';
import { type Enumeration, enumerationsIn } from '../conditions/scheme.js';
import { ControlledValues } from '../conditions/values.js';
import type { KeySpace } from '../keys/space.js';
import type { Project } from '../project.js';
import type { Conditions } from '../publication.js';
import { Diagnostics } from '../report.js';
import { bindKeys, keySpaceOf } from './bind.js';
import { Branches } from './branches.js';
import { cascade } from './cascade.js';
import type { Destination, MapNode, PublicationData, Setting } from './data.js';
import type { Draft } from './draft.js';
import { Expansion } from './expand.js';
import { assignPages } from './pages.js';
import { Scopes } from './scopes.js';
import { MapSources } from './sources.js';
import { excludedTopics, pushesOf, resourceIdsOf } from './survey.js';
import type { Workspace } from './workspace.js';

/** A map that is reached by key may define the key of another, and so on. */
const MAX_PASSES = 8;

interface Request {
  project: Project;
  sources: MapSources;
  map: string | undefined;
  filters: readonly string[];
  selections: Selection[];
}

interface Pass {
  work: Workspace;
  keys: KeySpace;
  enumerations: Enumeration[];
  isBlocked: boolean;
  /** Whether each key that shaped the map still means what it was taken to mean, and each push has arrived. */
  isSettled: boolean;
  mapOfKey(scopeId: string, key: string): Destination | undefined;
}

function runPass({ project, sources, map, filters, selections }: Request, previous: Pass | undefined): Pass {
  const roots = [...sources.documents.values()].flatMap(({ root }) => root ?? []);
  const enumerations = enumerationsIn(roots.filter((root) => is(root, 'subjectScheme/subjectScheme')));
  const diagnostics = new Diagnostics();
  const branches = new Branches(project, sources, diagnostics, selections, new ControlledValues(enumerations));
  const scopes = new Scopes();
  const assumed: [scopeId: string, key: string, Destination | undefined][] = [];
  const assume = (scope: number, key: string) => {
    const destination = previous?.mapOfKey(scopes.idOf(scope), key);
    assumed.push([scopes.idOf(scope), key, destination]);
    return destination;
  };
  const work: Workspace = {
    project,
    sources,
    diagnostics,
    branches,
    scopes,
    drafts: [],
    removed: [],
    departing: new Map(),
    arriving: previous?.work.departing ?? new Map(),
    mapOfKey: assume,
  };
  const isBlocked = !branches.openRoot(filters);
  if (map !== undefined && !isBlocked) new Expansion(work).expandRoot(map);
  const keys = keySpaceOf(work);
  bindKeys(work, keys);

  const positions = new Map(scopes.list.map(({ id }, position) => [id, position]));
  const mapOfKey = (scopeId: string, key: string) => {
    const destination = work.drafts[keys.lookUp(positions.get(scopeId) ?? 0, key) ?? -1]?.destination;
    return destination?.path && project.kindOf(destination.path) === 'map' ? destination : undefined;
  };
  const count = (insertions: Workspace['arriving']) => [...insertions.values()].flat().length;
  const isSettled =
    count(work.departing) === count(work.arriving) &&
    assumed.every(([scopeId, key, destination]) => {
      const actual = mapOfKey(scopeId, key);
      return actual?.path === destination?.path && actual?.fragment === destination?.fragment;
    });
  return { work, keys, enumerations, isBlocked, isSettled, mapOfKey };
}

function nodesOf(drafts: readonly Draft[]): Pick<PublicationData, 'nodes' | 'settings'> {
  const settings: Setting[] = [];
  const positions = new Map<string, number>();
  const nodes = drafts.map((draft): MapNode => {
    const { kind, name, attributes, inherited, file, depth, inTable } = draft;
    const setting: Setting = { kind, name, attributes, inherited, file, depth, inTable };
    const node = {
      up: draft.parent?.index ?? -1,
      setting: remember(positions, JSON.stringify(setting), () => settings.push(setting) - 1),
      scope: draft.scope || undefined,
      branch: draft.branch || undefined,
      id: draft.source.attributes.id,
      keys: draft.source.attributes.keys,
      definition: draft.definition?.index,
      page: draft.page,
      excluded: draft.excluded,
      meta: draft.meta.length > 0 && !draft.excluded ? draft.meta : undefined,
    };
    return Object.assign(node, draft.destination);
  });
  return { nodes, settings };
}

/** Opens maps and DITAVAL files only. Of topics it needs no more than `shapeOf` covers. */
export async function buildPublication(
  project: Project,
  map: string | undefined,
  { filters, when }: Conditions,
): Promise<PublicationData> {
  const sources = new MapSources(project);
  const request: Request = { project, sources, map, filters, selections: Object.entries(when) };
  for (const path of filters.concat(map ?? [])) sources.get(path);
  await sources.load();
  let pass = runPass(request, undefined);
  for (let count = 1; count < MAX_PASSES && !(pass.isSettled && sources.isComplete); count++) {
    await sources.load();
    pass = runPass(request, pass);
  }

  const { work, keys } = pass;
  cascade(work.drafts, work.branches.controlled);
  assignPages(work);
  return {
    map,
    ...nodesOf(work.drafts),
    scopes: work.scopes.list,
    branches: work.branches.list,
    filters: work.branches.filters,
    selections: request.selections,
    enumerations: pass.enumerations,
    pushes: pushesOf(work, keys),
    resourceIds: resourceIdsOf(work),
    excluded: excludedTopics(work, keys),
    blocked: pass.isBlocked || undefined,
    diagnostics: work.diagnostics.list(),
  };
}
