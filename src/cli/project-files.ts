import { type Stats, statSync } from 'node:fs';
import { readdir, realpath } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { extensionOf, isSafePath, kindByExtension } from '../catalog/index.js';
import { type FileKind, type Files, loadSource } from '../dita/index.js';

/** The project file. It is no part of the content, so nothing serves, exports or uploads it. */
export const CONFIG_FILE = 'dita-edge.json';

export interface ProjectFile {
  /** From the project's folder, with `/` between its parts. It is in NFC, however the disk spells it. */
  path: string;
  /** Where to read it. */
  location: string;
  size: number;
  /** While the file keeps this, it keeps its content. */
  stamp?: string;
}

export interface ProjectFiles {
  /** Sorted by path. */
  files: ProjectFile[];
  /** What the author may have meant to include. The reason completes "because it…". */
  skipped: { path: string; reason: string }[];
}

/** Hidden files such as `.git` and `.env`, and what package managers, editors and desktops leave behind. */
const NOT_CONTENT = /^\.|^(node_modules|CVS|__MACOSX|Thumbs\.db|desktop\.ini)$|~$|^~\$|^#.*#$/;

export function isContentName(name: string): boolean {
  return !NOT_CONTENT.test(name);
}

/** Some file systems count time in steps of two seconds. */
const SETTLED_AFTER_MS = 3000;

/** As in Git's index. A file that has just changed has none, since it could change again and keep its times. */
function stampOf({ size, ino, mtimeMs, ctimeMs }: Stats): string | undefined {
  return Math.max(mtimeMs, ctimeMs) < Date.now() - SETTLED_AFTER_MS
    ? `${size} ${ino} ${mtimeMs} ${ctimeMs}`
    : undefined;
}

const NO_FILES: Files = {
  find: () => undefined,
  read: (path) => Promise.reject(new Error(`${path} was not found`)),
  grammarPaths: () => [],
  withGrammarCache: (_key, derive) => derive(),
};

/**
 * Lists the files of an author's project. Links are followed only within it, so nothing else gets published.
 * `onFolder` is told of each folder before it is read.
 */
export async function projectFiles(directory: string, onFolder?: (location: string) => void): Promise<ProjectFiles> {
  const root = await realpath(directory);
  const inRoot = join(root, sep);
  const found: ProjectFiles = { files: [], skipped: [] };
  const taken = new Set<string>();
  const skip = (path: string, reason: string) => void found.skipped.push({ path, reason });

  async function visit(folder: string, prefix: string, ancestors: readonly string[]): Promise<void> {
    onFolder?.(folder);
    const inFolder = join(folder, sep);
    const entries = await readdir(folder, { withFileTypes: true });
    // Of two spellings of one name, the composed one counts.
    const isComposed = ({ name }: { name: string }): number => Number(name === name.normalize());
    for (const entry of entries.sort((a, b) => isComposed(b) - isComposed(a))) {
      if (!isContentName(entry.name) || (folder === root && entry.name === CONFIG_FILE)) continue;
      const path = prefix + entry.name.normalize();
      const named = inFolder + entry.name;
      const location = entry.isSymbolicLink() ? await realpath(named).catch(() => undefined) : named;
      if (!isSafePath(path)) skip(path, 'has a name that is too long, or holds a backslash or a control character');
      else if (path.toLowerCase() === CONFIG_FILE) skip(path, `must be spelled ${CONFIG_FILE} to be the project file`);
      else if (!location) skip(path, 'is a broken link');
      else if (ancestors.includes(location)) skip(path, 'links to a folder that holds it');
      else if (!location.startsWith(inRoot)) skip(path, 'links to outside the project');
      else await take(path, location, ancestors);
    }
  }

  async function take(path: string, location: string, ancestors: readonly string[]): Promise<void> {
    // For many files, a blocking call is several times cheaper.
    const stats = statSync(location, { throwIfNoEntry: false });
    if (stats?.isDirectory()) await visit(location, `${path}/`, [...ancestors, location]);
    else if (!stats?.isFile()) skip(path, stats ? 'is not a regular file' : 'is gone, or has a name that is not UTF-8');
    else if (taken.has(path)) skip(path, 'stands there twice, in two Unicode spellings. Only the composed one is used');
    else {
      taken.add(path);
      found.files.push({ path, location, size: stats.size, stamp: stampOf(stats) });
    }
  }

  await visit(root, '', [root]);
  found.files.sort((a, b) => (a.path < b.path ? -1 : 1));
  return found;
}

/** The type folder for a file: by its extension, or for `.xml` by its root element. */
export async function kindOfFile(path: string, bytes: Uint8Array): Promise<FileKind> {
  if (extensionOf(path).toLowerCase() !== '.xml') return kindByExtension(path);
  return (await loadSource(path, bytes, NO_FILES)).kind;
}
