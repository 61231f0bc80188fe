import { type PublicationData, type Summary, shapeOf } from '../../dita/index.js';
import type { FolderProject } from '../folder-project.js';
import type { Choice, ResolutionsState } from './resolutions-state.js';

/** Looking for more paths than this takes longer than checking every page. */
const MOST_EDITS = 100;

/** An earlier run, with its project restored. */
export interface Earlier {
  project: FolderProject;
  state: ResolutionsState;
}

export const isSameJson = (a: unknown, b: unknown): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);

/** Links and reuse decide which topics are pages, and have no say in how `chunk` divides those. */
const shapeForChunks = (summary: Summary): string => shapeOf({ ...summary, links: undefined, references: undefined });

/** What differs between an earlier run and this one. */
export class Changes {
  private readonly paths: string[];
  /** Whether nothing differs but the content of those files. */
  private readonly areEditsOnly: boolean;

  constructor(
    private readonly then: Earlier,
    private readonly now: FolderProject,
    private readonly choice: Choice,
  ) {
    this.paths = now.editedSince(then.project);
    this.areEditsOnly = isSameJson(choice, then.state.choice) && now.hasFilesOf(then.project);
  }

  /** Whether each edited topic keeps its shape. One that only one run has loaded has none to compare. */
  private keep(shape: (summary: Summary) => string): boolean {
    return this.paths.every((path) => {
      if (this.now.kindOf(path) !== 'topic') return true;
      const [before, after] = [this.then.project.summaryOf(path), this.now.summaryOf(path)];
      return before && after ? shape(before) === shape(after) : before === after;
    });
  }

  get keepPublication(): boolean {
    const isStructure = (path: string): boolean => ['map', 'filter'].includes(this.now.kindOf(path) ?? '');
    return this.areEditsOnly && !this.paths.some(isStructure) && this.keep(shapeOf);
  }

  /** The earlier queries whose results may have changed, given this run's publication. Nothing, if any may have. */
  suspectsUnder(data: PublicationData): Set<number> | undefined {
    const { paths, then } = this;
    // Queries escape these.
    if (!this.areEditsOnly || paths.length > MOST_EDITS || paths.some((path) => /[%|]/.test(path))) return undefined;
    if (!isSameJson(then.state.data.value, data) || (this.choice.isChunked && !this.keep(shapeForChunks)))
      return undefined;
    const suspects = new Set<number>();
    then.state.queries.forEach((query, position) => {
      if (paths.some((path) => query.includes(path))) suspects.add(position);
    });
    return suspects;
  }
}
