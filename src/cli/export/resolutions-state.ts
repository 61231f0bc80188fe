import type { Conditions, PageTerms, PublicationData } from '../../dita/index.js';
import type { ProjectSnapshot } from '../folder-project.js';
import type { Kept } from '../kept.js';

/** Which publication of a project is exported. */
export interface Choice {
  map: string;
  conditions: Conditions;
  isChunked: boolean;
}

/** Results share most of their inputs, and so name them by their positions among the `queries`. */
export interface Result {
  inputs: number[];
}

export interface PageResult extends Result {
  terms?: PageTerms;
}

export interface TitleResult extends Result {
  title: string;
}

/** What one run resolved, and from what. */
export interface ResolutionsState {
  project: ProjectSnapshot;
  choice: Choice;
  data: Kept<PublicationData>;
  queries: string[];
  pages: [name: string, Kept<PageResult>][];
  /** Of the entries, in document order. */
  titles: TitleResult[];
  /** A digest of the map's own index terms. */
  keywords?: string;
}
