import { join } from 'node:path';
import { Destination, PathError } from '../destination.js';
import { EXPORT_MANIFEST } from '../folder.js';
import { blocksOf } from './blocks.js';

const FORMAT = 1;

/** A file, and its size and time when it was written. As for make and rsync, it is intact while those stay the same. */
export type Stamped = [file: string, stamp: string];

/** A text may come in pieces. */
type Content = Uint8Array | string | string[];

function ownFilesIn(manifest: Buffer | undefined, location: string): string[] {
  if (!manifest) return [];
  let stored: { format?: unknown; files?: unknown } | undefined;
  try {
    stored = JSON.parse(manifest.toString());
  } catch {
    // Told below, like any other damage.
  }
  if (stored?.format === FORMAT && Array.isArray(stored.files)) return stored.files.map(String);
  throw new Error(`${location} is damaged, or from a later version. Export to an empty folder.`);
}

function isMadeOf(bytes: Buffer, blocks: Iterable<Uint8Array>): boolean {
  let end = 0;
  for (const block of blocks) {
    if (!bytes.subarray(end, end + block.length).equals(block)) return false;
    end += block.length;
  }
  return end === bytes.length;
}

/** The folder of an export. Its manifest tells the export's own files from the others, which are never touched. */
export class Output {
  readonly tally: Record<'written' | 'unchanged' | 'removed', number> = { written: 0, unchanged: 0, removed: 0 };
  readonly #directory: string;
  readonly #destination: Destination;
  readonly #own: Set<string>;
  readonly #current = new Set<string>();
  /** Claimed where nothing stood, so that there is nothing to compare with. */
  readonly #vacant = new Set<string>();

  constructor(directory: string) {
    this.#directory = directory;
    this.#destination = new Destination(directory);
    this.#own = new Set(ownFilesIn(this.#destination.read(EXPORT_MANIFEST), join(directory, EXPORT_MANIFEST)));
  }

  /** Records files before they are written, so that the run after an interrupted one knows them as its own. */
  claim(files: readonly string[]): void {
    const wanted = new Set(files);
    const folded = new Set(files.map((file) => file.toLowerCase()));
    // Where letter case is ignored, the old spelling of a name would stand in the way of the new.
    this.#remove((file) => !wanted.has(file) && !this.#current.has(file) && folded.has(file.toLowerCase()));
    for (const file of files) {
      if (this.#own.has(file) || this.#destination.has(file)) continue;
      this.#own.add(file);
      this.#vacant.add(file);
    }
    this.#saveManifest();
  }

  /** Takes a file that was claimed. */
  write(file: string, content: Content): void {
    const pieces = Array.isArray(content) ? content : [content];
    const isVacant = this.#vacant.delete(file);
    const before = isVacant ? undefined : this.#destination.read(file);
    this.#current.add(file);
    if (before && isMadeOf(before, blocksOf(pieces))) {
      this.tally.unchanged++;
      return;
    }
    if (!this.#own.has(file)) {
      throw new Error(
        `${join(this.#directory, file)} is not from an export, so it is not replaced. Move it, or choose another --out.`,
      );
    }
    if (isVacant) this.#destination.create(file, blocksOf(pieces));
    else this.#destination.write(file, blocksOf(pieces));
    this.tally.written++;
  }

  /** Like `write`, and gives the stamp by which a later run can tell that the file is intact. */
  writeStamped(file: string, content: Content): string {
    this.write(file, content);
    return this.#stampOf(file) ?? '';
  }

  isIntact([file, stamp]: Stamped): boolean {
    return this.#stampOf(file) === stamp;
  }

  /** Leaves an intact file in the export as it is. */
  keep(file: string): void {
    this.#current.add(file);
    this.tally.unchanged++;
  }

  /** Keeps the files if all are intact, and else none. */
  keepAll(files: readonly Stamped[]): boolean {
    if (!files.every((stamped) => this.isIntact(stamped))) return false;
    for (const [file] of files) this.keep(file);
    return true;
  }

  textOf(file: string): string {
    return this.#destination.read(file)?.toString() ?? '';
  }

  #stampOf(file: string): string | undefined {
    const stats = this.#destination.stat(file);
    return stats && `${stats.size} ${stats.mtimeMs}`;
  }

  /** Removes what earlier runs wrote and this one did not. */
  finish(): void {
    this.#remove((file) => !this.#current.has(file));
    this.#saveManifest();
  }

  #remove(isStale: (file: string) => boolean): void {
    for (const file of [...this.#own].filter(isStale)) {
      try {
        if (this.#destination.remove(file)) this.tally.removed++;
      } catch (error) {
        // What stands there now is not the file that was written.
        if (!(error instanceof PathError)) throw error;
      }
      this.#own.delete(file);
    }
  }

  #saveManifest(): void {
    const bytes = Buffer.from(`${JSON.stringify({ format: FORMAT, files: [...this.#own].sort() }, undefined, 1)}\n`);
    if (!this.#destination.read(EXPORT_MANIFEST)?.equals(bytes)) this.#destination.write(EXPORT_MANIFEST, bytes);
  }
}
