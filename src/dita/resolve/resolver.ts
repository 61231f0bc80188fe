import type { SourceDocument } from '../common/index.js';
import type { Linker, Page } from '../publication/model/index.js';
import { completeLinks } from './handlers/links/complete.js';
import { type Database, FileLoader, type QueryCache, QueryTracker, type Walker, WalkState } from './state/index.js';
import { copy } from './walk.js';

const WALKER: Walker = { copy, completeLinks };

/** For results in which no URL is kept. */
export const NO_LINKER: Linker = { page: () => '', resource: () => '' };

interface Options {
  linker?: Linker;
  page?: Page;
  /** Documents that the task is likely to need, which are fetched together before it starts. */
  expected?: readonly string[];
}

/** Runs the synchronous tasks of one request, and fetches the files that they ask for. */
export class Resolver {
  private readonly recent = new Map<string, SourceDocument>();
  private readonly cache: QueryCache = new Map();

  constructor(readonly db: Database) {}

  /** Repeats the task until it has every file that it asks for: once for each level of reuse at most. */
  async run<T>(task: (state: WalkState) => T, options: Options = {}): Promise<T> {
    const { linker = NO_LINKER, page, expected = [] } = options;
    const files = new FileLoader(this.db.project, this.recent);
    for (const path of expected) files.document(path);
    for (;;) {
      if (!files.isComplete) await files.fetch();
      const result = task(new WalkState(new QueryTracker(this.db, this.cache), files, linker, WALKER, page));
      if (files.isComplete) return result;
    }
  }
}
