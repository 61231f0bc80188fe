import {
  extensionOf,
  type Inputs,
  inputsHold,
  isDocumentKind,
  kindByExtension,
  shortNameOf,
  withInputs,
} from '../catalog/index.js';
import {
  type FileKind,
  formatsOf,
  loadFile,
  locate,
  looksLike,
  type Project,
  partPath,
  type SourceDocument,
  type SourceFormat,
  type Summary,
  sniffKind,
  splitPartPath,
  summarize,
} from '../dita/index.js';
import { digest } from '../util/index.js';
import { decodeText } from '../xml/index.js';
import { type FolderFile, FolderFiles } from './folder-files.js';
import { Kept } from './kept.js';
import type { ProjectFile } from './project-files.js';

const SNIFFED_BYTES = 4096;
/** A map without any of these asks for no file to be converted, and need not be parsed to find that out. */
const MAY_NAME_FORMAT = /\b(?:md|markdown|[mh]dita|openapi)\b|<!ENTITY/i;

/** A `.dita` file may hold a map. Most show in their first lines that they do not, and need no parsing. */
function mayBeOfAnyKind(files: FolderFiles, path: string): boolean {
  if (kindByExtension(path) === 'topic') return sniffKind(files.headOf(path).subarray(0, SNIFFED_BYTES)) !== 'topic';
  return extensionOf(path).toLowerCase() === '.xml' || looksLike('markdown', path);
}

/** What a file was parsed from, and what it turned out to be. */
interface Reading {
  kind: FileKind;
  hash: string | undefined;
  inputs: Inputs;
  format?: SourceFormat;
  /** Stands for the three above together. */
  version: string;
}

/** A document that is loaded. */
interface Loaded {
  summary: Kept<Summary>;
  /** Those of its references, without keys. */
  hrefs: string[];
}

/** All that a run has learned of a folder. */
export interface ProjectSnapshot {
  files: readonly FolderFile[];
  kinds: [path: string, FileKind][];
  readings: [path: string, Reading][];
  loaded: [path: string, Loaded][];
}

/**
 * The processor's view of a folder, for one run of a command. A file is parsed once at most. Summaries are asked for
 * without waiting, so `load` or `loadReachable` must come first.
 */
export class FolderProject implements Project {
  readonly #files: FolderFiles;
  readonly #kinds: Map<string, FileKind>;
  readonly #readings: Map<string, Reading>;
  readonly #loaded: Map<string, Loaded>;
  readonly #documents = new Map<string, Promise<SourceDocument>>();
  readonly #derived = new Map<string, unknown>();
  #formats = new Map<string, SourceFormat>();
  readonly #earlier: FolderProject | undefined;

  private constructor({ files, kinds, readings, loaded }: ProjectSnapshot, earlier?: FolderProject) {
    this.#earlier = earlier;
    this.#files = new FolderFiles(files, earlier ? earlier.#files : undefined);
    this.#kinds = new Map(kinds);
    this.#readings = new Map(readings);
    this.#loaded = new Map(loaded);
  }

  /** Takes the files sorted by path. What `earlier` knows of a file is used for as long as it holds. */
  static async open(files: readonly ProjectFile[], earlier?: FolderProject): Promise<FolderProject> {
    const kinds = files.map(({ path }): [string, FileKind] => [path, kindByExtension(path)]);
    const project = new FolderProject({ files, kinds, readings: [], loaded: [] }, earlier);
    // Only its root element tells what such a file is.
    for (const { path } of files) {
      const known = project.#takeOver(path);
      if (known?.kind !== project.kindOf(path) && mayBeOfAnyKind(project.#files, path))
        project.#kinds.set(path, (known ?? (await project.document(path))).kind);
    }
    await project.#findConverted();
    return project;
  }

  /** The folder as an earlier run saw it. It gives summaries and hashes, and no file's content. */
  static restore(snapshot: ProjectSnapshot): FolderProject {
    return new FolderProject(snapshot);
  }

  /** Nothing, if a file changed during the run. */
  snapshot(): ProjectSnapshot | undefined {
    if (this.#files.changedMeanwhile) return undefined;
    const files = this.#files.hashes();
    return { files, kinds: [...this.#kinds], readings: [...this.#readings], loaded: [...this.#loaded] };
  }

  /** Whether both have the same files, of the same kinds, under the same grammars. */
  hasFilesOf(other: FolderProject): boolean {
    return (
      this.#kinds.size === other.#kinds.size &&
      [...this.#kinds].every(([path, kind]) => other.kindOf(path) === kind) &&
      this.#files.grammarDigest === other.#files.grammarDigest
    );
  }

  /** Of the files that an earlier run used or this one has loaded, those that the two see differently. */
  editedSince(earlier: FolderProject): string[] {
    return [...this.#kinds.keys()].filter((path) => {
      const hash = earlier.hashOf(path);
      if (this.#loaded.has(path) !== earlier.#loaded.has(path)) return true;
      return hash !== undefined && hash !== this.hashOf(path);
    });
  }

  /** The earlier reading of a file, if parsing it again would give the same. */
  #takeOver(path: string): Reading | undefined {
    if (!this.#earlier) return undefined;
    const known = this.#earlier.#readings.get(path);
    if (!known || this.#readings.get(path) === known) return known;
    const isSame = known.format === this.#formats.get(path) && known.hash === this.#files.hashOf(path);
    if (!isSame || !inputsHold(this.#files, known.inputs)) return undefined;
    this.#readings.set(path, known);
    return known;
  }

  /** The maps decide which other files are topics. The parts of those are known only once they are read. */
  async #findConverted(): Promise<void> {
    const maps = [...this.#kinds].flatMap(([path, kind]) => (kind === 'map' ? path : []));
    // A grammar can give `format` a default.
    const hasGrammars = this.grammarPaths().length > 0;
    for (const map of maps)
      if (hasGrammars || MAY_NAME_FORMAT.test(decodeText(await this.read(map)))) await this.load(map);
    this.#formats = formatsOf(this, maps);
    for (const [path, format] of this.#formats) {
      if (this.locationOf(path) === undefined || this.kindOf(path) === 'map') continue;
      this.#kinds.set(path, 'topic');
      this.#documents.delete(path);
      this.#readings.delete(path);
      for (const [name, part] of (format === 'openapi' && (await this.document(path)).parts) || []) {
        this.#kinds.set(partPath(path, name), 'topic');
        this.#documents.set(partPath(path, name), Promise.resolve(part));
      }
    }
  }

  async load(path: string): Promise<void> {
    if (!isDocumentKind(this.kindOf(path)) || this.#loaded.has(path)) return;
    const known = this.#earlier && this.#takeOver(path) && this.#earlier.#loaded.get(path);
    this.#loaded.set(path, known ?? this.#summarize(await this.document(path)));
  }

  #summarize(document: SourceDocument): Loaded {
    const summary = summarize(document);
    // The digest of a converted tree leaves out its lines and its diagnostics, which an export has.
    if (summary.digest) summary.digest = this.hashOf(document.path);
    const addresses = summary.references?.map(([, address]) => address) ?? [];
    return { summary: Kept.of(summary), hrefs: addresses.filter((address) => !address.startsWith('#')) };
  }

  /** Loads some documents, and all that they lead to. A key needs no following, since an href defines it. */
  async loadReachable(starts: readonly string[]): Promise<void> {
    // A summary cuts an href at its first `#`, even where that is part of a file's name.
    const reached = new Set([...starts, ...this.#files.paths.filter((path) => path.includes('#'))]);
    for (const path of reached) {
      await this.load(path);
      for (const href of this.#loaded.get(path)?.hrefs ?? []) reached.add(locate(this, path, href).path);
    }
  }

  sizeOf(path: string): number {
    return this.#files.sizeOf(path);
  }

  locationOf(path: string): string | undefined {
    return this.#files.locationOf(path);
  }

  find(path: string): string | undefined {
    return this.#kinds.has(path) ? path : this.#files.find(path);
  }

  read(path: string): Promise<Uint8Array> {
    return this.#files.read(this.#storedPathOf(path));
  }

  /** A part is stored in its owner. */
  #storedPathOf(path: string): string {
    const owner = splitPartPath(path)?.owner;
    return owner === undefined || this.#files.find(path) === path ? path : owner;
  }

  grammarPaths(): readonly string[] {
    return this.#files.grammarPaths();
  }

  async withGrammarCache<T>(key: string, derive: () => Promise<T>): Promise<T> {
    const [value] = await withInputs(this.#files, (files) => files.withGrammarCache(key, derive));
    return value;
  }

  kindOf(path: string): FileKind | undefined {
    return this.#kinds.get(path);
  }

  nameOf(path: string): string {
    return shortNameOf(this, path);
  }

  /** That of a document also follows the files that parsing it consulted. */
  hashOf(path: string): string | undefined {
    const stored = this.#storedPathOf(path);
    const reading = this.#readings.get(stored);
    return reading ? reading.version : this.#files.hashOf(stored);
  }

  pathsOf(kind: FileKind): readonly string[] {
    return this.perStructure(kind, () => [...this.#kinds.keys()].filter((path) => this.kindOf(path) === kind).sort());
  }

  pushingPaths(): readonly string[] {
    return this.pathsOf('topic').filter((path) => this.summaryOf(path)?.pushes);
  }

  summaryOf(path: string): Summary | undefined {
    return this.#loaded.get(path)?.summary.value;
  }

  document(path: string): Promise<SourceDocument> {
    const document = this.#documents.get(path) ?? this.parse(path);
    this.#documents.set(path, document);
    return document;
  }

  /** Like `document`, but a tree that is not held yet is not kept. */
  async parse(path: string): Promise<SourceDocument> {
    const held = this.#documents.get(path);
    if (held) return held;
    const [bytes, format] = [await this.read(path), this.#formats.get(path)];
    const hash = this.#files.hashOf(path, bytes);
    const [document, inputs] = await withInputs(this.#files, (files) => loadFile(path, bytes, files, format));
    const version = digest([hash, inputs, format]);
    if (!this.#readings.has(path)) this.#readings.set(path, { kind: document.kind, hash, inputs, format, version });
    return document;
  }

  perStructure<T>(key: string, derive: () => T): T {
    if (!this.#derived.has(key)) this.#derived.set(key, derive());
    return this.#derived.get(key) as T;
  }
}
