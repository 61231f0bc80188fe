import { createHash } from 'node:crypto';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { isDocumentKind, kindByExtension, localKey, pathOfKey } from '../catalog/index.js';
import { UsageError } from './command.js';
import { type ProjectFile, type ProjectFiles, projectFiles } from './project-files.js';
import { say } from './terminal.js';

/** Marks a folder as an export, and lists the files that are the export's own. */
export const EXPORT_MANIFEST = '.dita-edge-export.json';

/** An author's project on disk. */
export interface Folder extends ProjectFiles {
  /** Where a path stands, or would, below the folder. In the layout of a group, paths leave out their type folders. */
  placeOf(path: string): string;
}

function requireFolder(directory: string): void {
  if (!existsSync(directory)) throw new UsageError(`There is no folder ${directory}.`);
  if (!statSync(directory).isDirectory()) throw new UsageError(`${directory} is a file. Name the project's folder.`);
}

export function folderName(directory: string): string {
  return basename(resolve(directory));
}

/** As the API gives it. */
export function hashOf(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}

export function hashesOf(files: readonly ProjectFile[]): Map<string, string> {
  return new Map(files.map(({ path, location }) => [path, hashOf(readFileSync(location))]));
}

const isOutsideTypeFolders = ({ path }: ProjectFile): boolean => pathOfKey(path) === path;

/** A project that merely has folders called `topic` and `map` names them in its hrefs, and is taken as it is. */
function isInTypeFolders({ files }: ProjectFiles): boolean {
  // A logo or a README may lie beside the type folders.
  if (files.some((file) => isOutsideTypeFolders(file) && isDocumentKind(kindByExtension(file.path)))) return false;
  if (files.some(isOutsideTypeFolders) && !files.some(({ path }) => path.startsWith('topic/'))) return false;
  const maps = files.filter(({ path }) => path.startsWith('map/') && kindByExtension(path) === 'map');
  const text = maps.map(({ location }) => readFileSync(location, 'utf8')).join('');
  return /href=["'][^"']+\.dita["'#]/.test(text) && !/topic[/\\]/.test(text);
}

/** An export that was written into the project is no part of it. */
function withoutExports({ files, skipped }: ProjectFiles): ProjectFiles {
  const exports = files.flatMap(({ path, location }) => {
    const folder = /^(.+\/)index\.(?:html|md|json|xml)$/.exec(path)?.[1];
    return folder && existsSync(join(dirname(location), EXPORT_MANIFEST)) ? folder : [];
  });
  return { skipped, files: files.filter(({ path }) => !exports.some((folder) => path.startsWith(folder))) };
}

function withoutTypeFolders(found: ProjectFiles): Folder {
  const shorten = <Entry extends { path: string }>(entry: Entry): Entry => ({ ...entry, path: pathOfKey(entry.path) });
  const files = found.files.filter((file) => !isOutsideTypeFolders(file)).map(shorten);
  const skipped = found.skipped.map(shorten);
  const taken = new Set(files.map(({ path }) => path));
  const outside = new Set<string>();
  for (const file of found.files.filter(isOutsideTypeFolders)) {
    if (taken.has(file.path)) skipped.push({ path: file.path, reason: 'has the name of a file in a type folder' });
    else {
      files.push(file);
      outside.add(file.path);
    }
  }
  files.sort((a, b) => (a.path < b.path ? -1 : 1));
  return { files, skipped, placeOf: (path) => (outside.has(path) ? path : localKey(path)) };
}

export async function scanFolder(directory: string, onFolder?: (location: string) => void): Promise<Folder> {
  const found = withoutExports(await projectFiles(directory, onFolder));
  return isInTypeFolders(found) ? withoutTypeFolders(found) : { ...found, placeOf: (path) => path };
}

/** Scans a folder that the user named, and tells them what is left out. */
export async function openFolder(directory: string): Promise<Folder> {
  requireFolder(directory);
  const folder = await scanFolder(directory);
  for (const { path, reason } of folder.skipped) say(`Skipped ${join(directory, path)}, because it ${reason}.`);
  return folder;
}
