import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { PROCESSOR_VERSION } from '../../dita/index.js';
import { digest, NEWLINE, splitHeader } from '../../util/index.js';
import { checksumOf, newChecksum } from '../checksum.js';
import { Destination } from '../destination.js';
import { Kept, lineOf } from '../kept.js';
import { realLocation, stateFolder } from '../state-folder.js';
import { say } from '../terminal.js';
import { blocksOf } from './blocks.js';
import type { ResolutionsState } from './resolutions-state.js';
import type { SiteState } from './write.js';

const FORMAT = 2;
const EXTENSION = '.jsonl';

/** What one run leaves for the next. It only ever saves work: each part is checked against the files before use. */
interface ExportState {
  source?: ResolutionsState;
  site: SiteState;
}

/** The first line of a file. A line for each part of the state follows, then the rest of it, then a checksum of all. */
interface Header {
  format: number;
  program: string;
  folder: string;
}

/** Replaces each part that is `Kept`. */
function mapParts({ source, site }: ExportState, replace: <Value>(part: Kept<Value>) => Kept<Value>): ExportState {
  return {
    source: source && {
      ...source,
      data: replace(source.data),
      project: {
        ...source.project,
        loaded: source.project.loaded.map(([path, { summary, hrefs }]) => [path, { summary: replace(summary), hrefs }]),
      },
      pages: source.pages.map(([name, page]) => [name, replace(page)]),
    },
    site: { ...site, pages: { ...site.pages, records: site.pages.records.map(replace) } },
  };
}

/** Each with its line break. */
function linesOf(bytes: Buffer): Buffer[] {
  const lines: Buffer[] = [];
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = bytes.indexOf(NEWLINE, start) + 1 || bytes.length;
    lines.push(bytes.subarray(start, end));
  }
  return lines;
}

function* withChecksum(blocks: Iterable<Uint8Array>): Generator<Uint8Array> {
  const checksum = newChecksum();
  for (const block of blocks) {
    checksum.update(block);
    yield block;
  }
  yield Buffer.from(checksum.digest('base64url'));
}

/** The lines of a file that `withChecksum` has written and nothing has changed. */
function checkedLinesOf(location: string): Buffer[] {
  try {
    const bytes = readFileSync(location);
    const body = bytes.subarray(0, bytes.lastIndexOf(NEWLINE) + 1);
    return bytes.toString('utf8', body.length) === checksumOf(body) ? linesOf(body) : [];
  } catch {
    return [];
  }
}

function folderNamedIn(location: string): string | undefined {
  try {
    return splitHeader<Header>(readFileSync(location)).header.folder;
  } catch {
    return undefined;
  }
}

/** The state of the export in a folder. It tells of text that filters hide, so it lies among the user's own files. */
export class StateFile {
  readonly #store = stateFolder('exports');
  readonly #header: Header;
  readonly #name: string;

  /** `build` changes with the code that writes the export. Node's version stands for its collation. */
  constructor(out: string, build: string) {
    const program = [build, PROCESSOR_VERSION, process.version].join(' ');
    this.#header = { format: FORMAT, program, folder: realLocation(resolve(out)) };
    this.#name = digest(this.#header.folder) + EXTENSION;
  }

  /** Nothing, if it is missing, damaged or from another program. */
  read(): ExportState | undefined {
    const [header, ...lines] = checkedLinesOf(join(this.#store, this.#name));
    if (header?.toString() !== lineOf(this.#header)) return undefined;
    const partAt = <Value>(position: number): Kept<Value> => Kept.fromLine(lines.at(position) ?? Buffer.alloc(0));
    return mapParts(partAt<ExportState>(-1).value, (position) => partAt(Number(position)));
  }

  /** The export is whole without it, so a failure is only told. */
  write(state: ExportState): void {
    try {
      mkdirSync(this.#store, { recursive: true, mode: 0o700 });
      if (!existsSync(join(this.#store, this.#name))) this.#removeOrphans();
      new Destination(this.#store).write(this.#name, withChecksum(blocksOf(this.#linesFor(state))));
    } catch (error) {
      const reason = (error as Error).message;
      say(`The next export will start afresh: ${reason}. Set XDG_STATE_HOME to a folder that can be written.`);
    }
  }

  *#linesFor(state: ExportState): Generator<string | Buffer> {
    yield lineOf(this.#header);
    const parts: Kept<unknown>[] = [];
    // Its position stands for each part.
    const rest = mapParts(state, (part) => (parts.push(part) - 1) as never);
    for (const { line } of parts) yield line;
    yield lineOf(rest);
  }

  /** Scripts export to a new temporary folder each time. */
  #removeOrphans(): void {
    for (const name of readdirSync(this.#store).filter((each) => each.endsWith(EXTENSION))) {
      const folder = folderNamedIn(join(this.#store, name));
      if (folder !== undefined && !existsSync(folder)) rmSync(join(this.#store, name), { force: true });
    }
  }
}
