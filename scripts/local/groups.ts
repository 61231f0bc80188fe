import { readFile, stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { canonicalLanguage, checkGroupName, isLanguageTag, sourceKey } from '../../src/catalog/index.js';
import { scanFolder } from '../../src/cli/folder.js';
import { kindOfFile, type ProjectFile, type ProjectFiles, projectFiles } from '../../src/cli/project-files.js';

/** The files of one group, wherever they come from. */
export interface GroupSource {
  lang: string;
  name: string;
  count: number;
  objects(): AsyncIterable<[key: string, bytes: Uint8Array]> | Iterable<[string, Uint8Array]>;
}

type Warn = (message: string) => void;

/** Makes a group of each ordinary DITA project, named after its folder. */
export async function projectGroups(paths: readonly string[], tag: string, warn: Warn): Promise<GroupSource[]> {
  if (!isLanguageTag(tag)) throw new Error(`"${tag}" is not a language tag. Use one such as en or pt-BR.`);
  const lang = canonicalLanguage(tag);
  const groups: GroupSource[] = [];
  for (const [name, folder] of await foldersByName(paths, warn)) {
    const files = usable(await scanFolder(folder), folder, warn);
    const objects = async function* (): AsyncIterable<[string, Uint8Array]> {
      for (const { path, location } of files) {
        const bytes = await readFile(location);
        yield [sourceKey(lang, name, path, await kindOfFile(path, bytes)), bytes];
      }
    };
    if (files.length > 0) groups.push({ lang, name, count: files.length, objects });
    else warn(`Skipped ${folder}, because it holds no files.`);
  }
  if (groups.length === 0) throw new Error('There is nothing to serve. Name the folder of a DITA project.');
  return groups;
}

/** The groups in a folder that is laid out as a bucket is. */
export async function bucketGroups(folder: string, warn: Warn): Promise<GroupSource[]> {
  const files = usable(await projectFiles(folder), folder, warn);
  return groupsOf(new Map(files.map(({ path, location }) => [path, () => readFile(location)])));
}

/** Sorts objects into groups by their keys, `lang/group/…`. Other keys belong to none. */
export function groupsOf(readers: ReadonlyMap<string, () => Uint8Array | Promise<Uint8Array>>): GroupSource[] {
  const prefixes = new Set([...readers.keys()].flatMap((key) => /^[^/]+\/[^/]+\//.exec(key) ?? []));
  return [...prefixes].map((prefix) => {
    const [lang = '', name = ''] = prefix.split('/');
    const own = [...readers].filter(([key]) => key.startsWith(prefix));
    const objects = async function* (): AsyncIterable<[string, Uint8Array]> {
      for (const [key, read] of own) yield [key, await read()];
    };
    return { lang, name, count: own.length, objects };
  });
}

async function foldersByName(paths: readonly string[], warn: Warn): Promise<Map<string, string>> {
  const folders = new Map<string, string>();
  for (const folder of paths.map((path) => resolve(path))) {
    const stats = await stat(folder).catch((error: NodeJS.ErrnoException) => {
      throw error.code === 'ENOENT' ? new Error(`There is no folder ${folder}.`) : error;
    });
    // A pattern such as `projects/*` also matches the files beside the projects.
    if (!stats.isDirectory()) {
      warn(`Skipped ${folder}, because it is not a folder.`);
      continue;
    }
    const name = basename(folder);
    checkGroupName(name);
    const other = folders.get(name) ?? folder;
    if (other !== folder) throw new Error(`${other} and ${folder} would both be the group "${name}". Rename one.`);
    folders.set(name, folder);
  }
  return folders;
}

function usable({ files, skipped }: ProjectFiles, folder: string, warn: Warn): ProjectFile[] {
  for (const { path, reason } of skipped) warn(`Skipped ${JSON.stringify(path)} in ${folder}, because it ${reason}.`);
  return files;
}
