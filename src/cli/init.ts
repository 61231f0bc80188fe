import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { rootMapsOf } from '../dita/index.js';
import { utf8 } from '../util/index.js';
import { languageOf, onlyArgument, readArguments, UsageError } from './command.js';
import { guessFilters, guessLanguage, guessLook, titleOfMap } from './config/guess.js';
import { visibilityOf } from './config/read.js';
import { Destination } from './destination.js';
import { folderName } from './folder.js';
import { listed } from './names.js';
import { CONFIG_FILE } from './project-files.js';
import { choosePath, onlyRootMap, openProject } from './selection.js';
import { report, say } from './terminal.js';

export const HELP = `Usage: dita-edge init [DIR] [--map NAME] [--filter NAME] [--lang TAG] [--visibility NAME] [--force] [--dry-run]

Writes the project file, dita-edge.json, from what DIR holds (default: the current folder): the title and language of
its map, a logo and a favicon, and for each map the filter that is named like it. serve, check, export and push read it.

  --map NAME         the default map (default: the only root map)
  --filter NAME      that map's usual filter
  --lang TAG         the language (default: the one that the maps state, or en)
  --visibility NAME  what push makes the group: public, private, or published through the map and its filter
  --force            replace the file if it exists
  --dry-run          print the file, and write nothing

Example: dita-edge init ./manual --map guide --filter customer --visibility published`;

const OPTIONS = {
  map: { type: 'string' },
  filter: { type: 'string' },
  lang: { type: 'string' },
  visibility: { type: 'string' },
  force: { type: 'boolean' },
  'dry-run': { type: 'boolean' },
} as const;

const INSTALLED_SCHEMA = 'node_modules/dita-edge/dita-edge.schema.json';

/** Only where the project installs the package: any other path would be wrong on a colleague's machine. */
function schemaFor(directory: string): string | undefined {
  for (let folder = resolve(directory); ; folder = dirname(folder)) {
    const schema = join(folder, INSTALLED_SCHEMA);
    if (existsSync(schema))
      return relative(directory, schema)
        .replaceAll(sep, '/')
        .replace(/^(?!\.)/, './');
    if (folder === dirname(folder)) return undefined;
  }
}

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, OPTIONS);
  const directory = positionals.length ? onlyArgument(positionals, "the project's folder") : '.';
  const visibility = visibilityOf(values.visibility);
  const location = join(directory, CONFIG_FILE);
  if (existsSync(location) && !values.force && !values['dry-run']) {
    throw new UsageError(`${location} exists. Edit it, or add --force to replace it.`);
  }
  const project = await openProject(directory);
  for (const map of project.pathsOf('map')) await project.load(map);
  const roots = rootMapsOf(project);
  const needsMap = roots.length === 1 || visibility === 'published' || values.filter !== undefined;
  const named = values.map === undefined ? undefined : choosePath(project, 'map', values.map);
  const map = named ?? (needsMap ? await onlyRootMap(project) : undefined);
  const filters = guessFilters([...new Set([...roots, ...(map ? [map] : [])])], project.pathsOf('filter'));
  if (map && values.filter !== undefined) filters.set(map, choosePath(project, 'filter', values.filter));

  const config = {
    $schema: schemaFor(directory),
    title: (map && (await titleOfMap(project, map, filters.get(map)))) || folderName(directory),
    lang: languageOf(values.lang ?? (await guessLanguage(project, map ? [map] : roots))),
    visibility,
    map,
    filters: filters.size ? Object.fromEntries(filters) : undefined,
    look: guessLook(project),
  };
  const text = JSON.stringify(config, undefined, 2);
  report(text);
  if (!values['dry-run']) {
    new Destination(directory).write(CONFIG_FILE, utf8(`${text}\n`));
    say(`Wrote ${location}.`);
  }
  if (!map && roots.length > 1) say(`It names no default map. To set one, add "map" with one of: ${listed(roots)}.`);
  const unpaired = project.pathsOf('filter').filter((filter) => ![...filters.values()].includes(filter));
  if (filters.size > Number(values.filter !== undefined)) say('Maps and filters were paired by name. Check the pairs.');
  if (unpaired.length) say(`No map has these as its usual filter: ${listed(unpaired)}. Add any under "filters".`);
  if (!visibility) say('It states no "visibility", so a group that push creates is public, sources included.');
  return 0;
}
