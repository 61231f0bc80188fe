import type { CatalogProject } from '../catalog/project.js';
import type { Diagnostic } from '../dita/diagnostic.js';
import { rootMapsOf } from '../dita/index.js';
import type { Conditions, Linker, Page, Publication } from '../dita/publication.js';
import { mapInParallel } from '../util/async.js';
import { Placer } from './placement.js';

/** One piece of the work of checking: a publication's maps, or one of its pages. */
type Check = () => Promise<Diagnostic[]>;

const CHECKS_AT_ONCE = 16;
const RESERVED_CALLS = 150;
/** Bounds a request's time where calls do not. */
const MOST_CHECKS = 5000;

const NO_LINKS: Linker = { page: () => '', resource: () => '' };

export interface DiagnosticsPage {
  diagnostics: Diagnostic[];
  /** The check to go on with, if any is left. */
  next?: number;
}

function faultOf(project: CatalogProject, path: string): Diagnostic[] {
  const fault = project.summaryOf(path)?.fault;
  return fault ? [fault] : [];
}

async function checkPage(project: CatalogProject, publication: Publication, page: Page): Promise<Diagnostic[]> {
  return (await publication.resolve(page, NO_LINKS))?.diagnostics ?? faultOf(project, page.path);
}

/** What is wrong with one file, where it stands by default. */
export async function checkFile(project: CatalogProject, placer: Placer, path: string): Promise<Diagnostic[]> {
  const kind = project.kindOf(path);
  if (kind === 'map') return (await (await placer.publication(path)).diagnostics()).filter(({ file }) => file === path);
  const placed = kind === 'topic' ? await placer.place(path) : undefined;
  return placed ? checkPage(project, placed.publication, placed.page) : faultOf(project, path);
}

function checksOfMap(project: CatalogProject, publication: Publication): Check[] {
  return [
    () => publication.diagnostics(),
    ...publication.pages.map((page) => () => checkPage(project, publication, page)),
  ];
}

/** Each root map's publication, and then the files that none of them shows. */
async function checksOfGroup(project: CatalogProject, placer: Placer): Promise<Check[]> {
  const publications = await mapInParallel(rootMapsOf(project), (map) => placer.publication(map));
  const others = project.pathsOf('topic').filter((path) => !publications.some((each) => each.firstPageOf(path)));
  const checkOther = async (path: string): Promise<Diagnostic[]> => {
    const found = await checkFile(project, placer, path);
    // With no one map to take keys from, a key that is undefined here may be defined wherever the topic is used.
    const mayBorrowKeys = publications.length > 0 && (await placer.place(path))?.map === undefined;
    return mayBorrowKeys ? found.filter(({ code }) => code !== 'undefined-key') : found;
  };
  return [
    async () => [...project.pathsOf('map'), ...project.pathsOf('filter')].flatMap((path) => faultOf(project, path)),
    ...publications.flatMap((publication) => checksOfMap(project, publication)),
    ...others.map((path) => () => checkOther(path)),
  ];
}

function byPlace(a: Diagnostic, b: Diagnostic): number {
  return a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1;
}

/** Runs the checks of a map, or of a whole group, until they end, `limit` is reached or the calls run low. */
export async function diagnose(
  project: CatalogProject,
  scope: { map?: string; defaultMap?: string; conditions: Conditions },
  { start, limit }: { start: number; limit: number },
): Promise<DiagnosticsPage> {
  const placer = new Placer(project, scope.conditions, scope.defaultMap);
  const checks = scope.map
    ? checksOfMap(project, await placer.publication(scope.map))
    : await checksOfGroup(project, placer);
  const found = new Map<string, Diagnostic>();
  let next = start;
  do {
    const results = await mapInParallel(checks.slice(next, next + CHECKS_AT_ONCE), (check) => check());
    for (const diagnostics of results) {
      if (found.size >= limit) break;
      for (const diagnostic of diagnostics) found.set(JSON.stringify(diagnostic), diagnostic);
      next++;
    }
  } while (
    next < Math.min(checks.length, start + MOST_CHECKS) &&
    found.size < limit &&
    project.context.store.callsLeft > RESERVED_CALLS
  );
  return { diagnostics: [...found.values()].sort(byPlace), next: next < checks.length ? next : undefined };
}
