import { closeSync, openSync, readFileSync, readSync } from 'node:fs';
import { type FileStates, isGrammar } from '../catalog/index.js';
import { digest, foldPath } from '../util/index.js';
import { checksumOf } from './checksum.js';
import type { ProjectFile } from './project-files.js';

/** A file without a location is known only by its hash, if that. */
export interface FolderFile extends Partial<ProjectFile> {
  path: string;
  hash?: string;
}

/** Most topics are shorter. */
const HEAD_BYTES = 16_384;
const head = Buffer.alloc(HEAD_BYTES);

/** The stored files of a folder, for one run of a command. Each is hashed when that is first asked for. */
export class FolderFiles implements FileStates {
  /** Whether a file was seen with two contents, so that what was made of it belongs to no one hash. */
  changedMeanwhile = false;
  readonly #files: ReadonlyMap<string, FolderFile>;
  readonly #earlier: ReadonlyMap<string, FolderFile> | undefined;
  /** A spelling that several files share maps to nothing. */
  readonly #byFoldedPath = new Map<string, string | undefined>();
  readonly #grammarPaths: string[];
  readonly #remembered = new Map<string, unknown>();
  /** The short files that `headOf` has read whole, until `read` takes them. */
  readonly #readAhead = new Map<string, Uint8Array>();
  #grammarDigest: string | undefined;

  /** Takes the files sorted by path. Those that `earlier` has with the same stamp are not read for their hashes. */
  constructor(files: readonly FolderFile[], earlier?: FolderFiles) {
    this.#earlier = earlier ? earlier.#files : undefined;
    this.#files = new Map(
      files.map(({ path, location, size, hash, stamp }) => [path, { path, location, size, hash, stamp }]),
    );
    this.#grammarPaths = this.paths.filter(isGrammar);
    for (const { path } of files) {
      const folded = foldPath(path);
      this.#byFoldedPath.set(folded, this.#byFoldedPath.has(folded) ? undefined : path);
    }
  }

  get paths(): string[] {
    return [...this.#files.keys()];
  }

  get grammarDigest(): string {
    this.#grammarDigest ??= digest(this.#grammarPaths.map((path) => [path, this.hashOf(path)]));
    return this.#grammarDigest;
  }

  locationOf(path: string): string | undefined {
    return this.#files.get(path)?.location;
  }

  sizeOf(path: string): number {
    return this.#files.get(path)?.size ?? 0;
  }

  find(path: string): string | undefined {
    if (this.#files.has(path)) return path;
    const composed = path.normalize();
    return this.#files.has(composed) ? composed : this.#byFoldedPath.get(foldPath(path));
  }

  /** The first bytes of a file. They last until the next call. */
  headOf(path: string): Uint8Array {
    const descriptor = openSync(this.locationOf(path) ?? '', 'r');
    try {
      const bytes = head.subarray(0, readSync(descriptor, head));
      if (bytes.length < HEAD_BYTES && bytes.length === this.sizeOf(path))
        this.#readAhead.set(path, Buffer.from(bytes));
      return bytes;
    } finally {
      closeSync(descriptor);
    }
  }

  /** For many small files, a blocking read is cheaper. */
  async read(path: string): Promise<Uint8Array> {
    const { location, hash } = this.#files.get(path) ?? {};
    if (location === undefined) throw new Error(`The project has no file ${path}.`);
    const bytes = this.#readAhead.get(path) ?? readFileSync(location);
    this.#readAhead.delete(path);
    if (hash !== undefined && hash !== checksumOf(bytes)) this.changedMeanwhile = true;
    return bytes;
  }

  /** `bytes` are the file's, where they have been read already. */
  hashOf(path: string, bytes?: Uint8Array): string | undefined {
    const file = this.#files.get(path);
    if (file?.location === undefined || file.hash !== undefined) return file?.hash;
    const known = bytes || !file.stamp ? undefined : this.#earlier?.get(path);
    file.hash = (known?.stamp === file.stamp && known?.hash) || checksumOf(bytes ?? readFileSync(file.location));
    return file.hash;
  }

  /** Every file, with its hash if that was asked for. */
  hashes(): FolderFile[] {
    for (const path of this.#grammarPaths) this.hashOf(path);
    return Array.from(this.#files.values(), ({ path, hash, stamp }) => ({ path, hash, stamp: hash && stamp }));
  }

  grammarPaths(): readonly string[] {
    return this.#grammarPaths;
  }

  recall(key: string): unknown {
    return this.#remembered.get(key);
  }

  remember(key: string, value: unknown): void {
    this.#remembered.set(key, value);
  }
}
