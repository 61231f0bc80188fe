import { is } from '../classes.js';
import type { Selection } from '../conditions/profile.js';
import { type Enumeration, enumerationsIn } from '../conditions/scheme.js';
import { ControlledValues } from '../conditions/values.js';
import type { KeySpace } from '../keys/space.js';
import type { Project } from '../project.js';
import type { Conditions } from '../publication.js';
import { Diagnostics } from '../report.js';
import { AttributeSets } from './attribute-sets.js';
import { bindKeys, keySpaceOf } from './bind.js';
import { Branches } from './branches.js';
import { cascade } from './cascade.js';
import type { Destination, PublicationData } from './data.js';
import { Expansion } from './expand.js';
import { nodesOf } from './nodes.js';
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
    attributeSets: new AttributeSets(),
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
  cascade(work);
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
