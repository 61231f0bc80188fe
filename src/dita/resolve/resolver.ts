import { settle } from '../links/settle.js';
import type { SourceDocument } from '../project.js';
import type { Linker, Page } from '../publication.js';
import { Facts } from './facts.js';
import type { World } from './questions.js';
import { Run, type Steps } from './run.js';
import { Shelf } from './shelf.js';
import { copy } from './walk.js';

const STEPS: Steps = { copy, settle };

/** For results in which no URL is kept. */
const NO_LINKER: Linker = { page: () => '', resource: () => '' };

interface Options {
  linker?: Linker;
  page?: Page;
  /** Documents that the task is likely to need, which are fetched together before it starts. */
  expected?: readonly string[];
}

/** Runs the synchronous tasks of one request, and fetches the files that they ask for. */
export class Resolver {
  private readonly recent = new Map<string, SourceDocument>();

  private readonly answers = new Map<string, unknown>();

  constructor(readonly world: World) {}

  /** Repeats the task until it has every file that it asks for: once for each level of reuse at most. */
  async run<T>(task: (run: Run) => T, { linker = NO_LINKER, page, expected = [] }: Options = {}): Promise<T> {
    const shelf = new Shelf(this.world.project, this.recent);
    for (const path of expected) shelf.document(path);
    for (;;) {
      if (!shelf.isComplete) await shelf.fetch();
      const result = task(new Run(new Facts(this.world, this.answers), shelf, linker, STEPS, page));
      if (shelf.isComplete) return result;
    }
  }
}
