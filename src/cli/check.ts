import { realpathSync } from 'node:fs';
import { join, relative } from 'node:path';
import { DOCUMENT_KINDS } from '../catalog/index.js';
import { byLocation, type Check, checksOfGroup, checksOfMap, type TopicUses } from '../delivery/index.js';
import {
  buildPublication,
  type Conditions,
  type Diagnostic,
  defaultMapsOf,
  openPublication,
  type Project,
  type Publication,
} from '../dita/index.js';
import { remember } from '../util/index.js';
import { byCause } from './causes.js';
import { onlyArgument, readArguments } from './command.js';
import { checkLook } from './config/check-look.js';
import { locateConfig } from './config/locate.js';
import { readConfig } from './config/read.js';
import type { FolderProject } from './folder-project.js';
import { choosePath, conditionsFromFlags, filtersFromFlags, openProject } from './selection.js';
import { counted, progress, report, say } from './terminal.js';

export const HELP = `Usage: dita-edge check DIR [--map NAME] [--filter NAME | --no-filter] [--all] [--json]

Resolves a DITA project, and lists what is wrong in it as file:line:column: missing files, broken links and content
references, undefined keys, malformed XML. It does not validate against a DTD, or follow external links.

  --map NAME      check only what this map publishes (default: every root map, then every other topic)
  --filter NAME   apply a DITAVAL file; repeatable (default: each map's usual filter, from dita-edge.json)
  --no-filter     apply none
  --all           list every place, where one cause shows in several (default: the first, and a count)
  --json          print { errors, warnings, diagnostics }, each with its file's path within DIR

A NAME is a file's path within DIR, with or without its extension.
Exits with 1 if there is an error. Warnings alone give 0.

Example: dita-edge check ./manual --map guide --filter admin`;

const OPTIONS = {
  map: { type: 'string' },
  filter: { type: 'string', multiple: true },
  'no-filter': { type: 'boolean' },
  all: { type: 'boolean' },
  json: { type: 'boolean' },
} as const;

type ConditionsOf = (map: string | undefined) => Promise<Conditions>;

/** As in the API, a topic outside a map takes its keys from the only root map that uses it. */
function usesIn(project: Project, conditionsOf: ConditionsOf): TopicUses {
  const publications = new Map<string | undefined, Promise<Publication>>();
  let defaults: Map<string, string> | undefined;
  const publication = (map: string | undefined): Promise<Publication> =>
    remember(publications, map, async () =>
      openPublication(project, await buildPublication(project, map, await conditionsOf(map))),
    );
  return {
    publication,
    async useOf(path) {
      defaults ??= defaultMapsOf(project);
      const map = defaults.get(path);
      const opened = await publication(map);
      const page = opened.firstPageOf(path);
      // The filters took it out of its map, so its keys may be gone too.
      if (!page && map !== undefined && (await conditionsOf(map)).filters.length > 0) return undefined;
      return { map, publication: opened, page: page ?? { path, name: project.nameOf(path) } };
    },
  };
}

async function checksOf(project: FolderProject, map: string | undefined, conditionsOf: ConditionsOf): Promise<Check[]> {
  const uses = usesIn(project, conditionsOf);
  if (map !== undefined) {
    await project.loadReachable([map]);
    return checksOfMap(project, await uses.publication(map));
  }
  for (const path of DOCUMENT_KINDS.flatMap((kind) => project.pathsOf(kind))) await project.load(path);
  return checksOfGroup(project, uses);
}

async function runChecks(checks: readonly Check[]): Promise<Diagnostic[]> {
  const found = new Map<string, Diagnostic>();
  const advance = progress('Checking', checks.length);
  for (const check of checks) {
    for (const diagnostic of await check()) found.set(JSON.stringify(diagnostic), diagnostic);
    advance();
  }
  return [...found.values()].sort(byLocation);
}

function describeRepeats(repeats: readonly Diagnostic[]): string {
  const files = new Set(repeats.map(({ file }) => file)).size;
  return files > 0 ? ` (and ${counted(repeats.length, 'more place')}, in ${counted(files, 'file')})` : '';
}

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, OPTIONS);
  const directory = onlyArgument(positionals, "the project's folder");
  const project = await openProject(directory);
  const map = values.map === undefined ? undefined : choosePath(project, 'map', values.map);
  const config = readConfig(directory);
  const { filters } = locateConfig(project, config);
  const flagged = filtersFromFlags(values);
  const conditionsOf: ConditionsOf = (each) => conditionsFromFlags(project, flagged ?? filters.get(each ?? ''));
  // A wrong --filter shows before the project is read.
  await conditionsOf(map);
  const checks = await checksOf(project, map, conditionsOf);
  const diagnostics = await runChecks([() => checkLook(project, config), ...checks]);
  const count = (wanted: string): number => diagnostics.filter(({ severity }) => severity === wanted).length;
  const [errors, warnings] = [count('error'), count('warning')];

  if (values.json) console.log(JSON.stringify({ errors, warnings, diagnostics }, undefined, 2));
  // From the current folder, so that a terminal or an editor can open each file.
  const root = realpathSync(directory);
  const causes = values.all ? diagnostics.map((first) => ({ first, repeats: [] })) : byCause(diagnostics);
  for (const { first, repeats } of values.json ? [] : causes) {
    const { file, line, column, severity, message, code } = first;
    const shown = join(directory, relative(root, project.locationOf(file) ?? join(root, file)));
    report(`${shown}:${line}:${column}: ${severity}: ${message}${describeRepeats(repeats)} [${code}]`);
  }
  const isGrouped = !values.json && causes.length < diagnostics.length;
  say(`${counted(errors, 'error')}, ${counted(warnings, 'warning')}.${isGrouped ? ' --all lists every place.' : ''}`);
  return errors > 0 ? 1 : 0;
}
