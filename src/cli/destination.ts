import { randomUUID } from 'node:crypto';
import {
  closeSync,
  existsSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { isSafePath } from '../catalog/index.js';

/** Windows reads a colon as a drive or a stream, and drops a closing dot or space. */
const MISREAD_ON_WINDOWS = /:|[. ](\/|$)/;

/** A path cannot be used. The other paths can. */
export class PathError extends Error {}

function writeNewFile(file: string, blocks: Iterable<Uint8Array>, mode?: number): void {
  const descriptor = openSync(file, 'wx', mode);
  try {
    for (const block of blocks) writeFileSync(descriptor, block);
  } finally {
    closeSync(descriptor);
  }
}

/** A folder to write into. Paths are not trusted: none leads out of it, by `..` or through a symbolic link. */
export class Destination {
  readonly #root: string;
  readonly #realFolders = new Set<string>();

  constructor(directory: string) {
    this.#root = resolve(directory);
  }

  /** A path in NFC, with each name that the folder already has spelled as it is there. */
  spellingOf(path: string): string {
    if (path === path.normalize('NFD') || !isSafePath(path)) return path;
    const names: string[] = [];
    for (const name of path.split('/')) {
      const folder = join(this.#root, ...names);
      const mayDiffer = !existsSync(join(folder, name)) && existsSync(folder) && statSync(folder).isDirectory();
      names.push((mayDiffer && readdirSync(folder).find((each) => each.normalize() === name)) || name);
    }
    return names.join('/');
  }

  has(path: string): boolean {
    return this.stat(path) !== undefined;
  }

  read(path: string): Buffer | undefined {
    return this.stat(path) ? readFileSync(join(this.#root, path)) : undefined;
  }

  /** In one step, so that an interruption leaves the old file or the new. A long file may come in blocks. */
  write(path: string, content: Uint8Array | Iterable<Uint8Array>): void {
    const mode = this.stat(path)?.mode;
    const file = join(this.#root, path);
    const folder = this.#makeFolderOf(file);
    const draft = join(folder, `.dita-edge-${randomUUID()}.tmp`);
    try {
      writeNewFile(draft, content instanceof Uint8Array ? [content] : content, mode);
      renameSync(draft, file);
    } catch (error) {
      rmSync(draft, { force: true });
      throw error;
    }
  }

  /** For a path that `has` found free. It is quicker than `write`, but an interruption may leave half the file. */
  create(path: string, blocks: Iterable<Uint8Array>): void {
    const file = join(this.#root, path);
    this.#makeFolderOf(file);
    writeNewFile(file, blocks);
  }

  /** Also removes the folders that it leaves empty. */
  remove(path: string): boolean {
    if (!this.stat(path)) return false;
    const file = join(this.#root, path);
    rmSync(file);
    this.#realFolders.clear();
    try {
      for (let folder = dirname(file); folder !== this.#root; folder = dirname(folder)) rmdirSync(folder);
    } catch {
      // This folder still holds something.
    }
    return true;
  }

  /** Of the file at the path, if there is one. It refuses a path where no plain file can stand. */
  stat(path: string): Stats | undefined {
    if (!isSafePath(path) || (sep === '\\' && MISREAD_ON_WINDOWS.test(path))) {
      throw new PathError(`${JSON.stringify(path)} is not a path inside the folder.`);
    }
    const names = path.split('/');
    if (names.some((name) => Buffer.byteLength(name) > 255)) throw new PathError(`${path} has too long a name.`);
    let place = this.#root;
    for (const [depth, name] of names.entries()) {
      place += place.endsWith(sep) ? name : sep + name;
      const isLast = depth === names.length - 1;
      if (!isLast && this.#realFolders.has(place)) continue;
      const stats = lstatSync(place, { throwIfNoEntry: false });
      if (!stats) return undefined;
      if (stats.isSymbolicLink())
        throw new PathError(`${place} is a symbolic link, and those are not written through.`);
      if (!(isLast ? stats.isFile() : stats.isDirectory())) {
        throw new PathError(`${place} is in the way: a ${isLast ? 'file' : 'folder'} must stand there.`);
      }
      if (isLast) return stats;
      this.#realFolders.add(place);
    }
    return undefined;
  }

  #makeFolderOf(file: string): string {
    const folder = dirname(file);
    if (!this.#realFolders.has(folder)) mkdirSync(folder, { recursive: true });
    this.#realFolders.add(folder);
    return folder;
  }
}
