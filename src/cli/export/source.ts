import type { Look } from '../../catalog/index.js';
import type { Crumb, Item, TocEntry } from '../../client/index.js';
import type { Diagnostic, GeneratedList, ListName, OfferedList, OtherTitles } from '../../dita/index.js';
import type { LabelOverrides } from '../../render/index.js';
import type { Element } from '../../xml/index.js';
import type { ResolutionsState } from './resolutions-state.js';

/** What one of a source's URLs leads to. `unpublished` is a map, or a topic that this map has no page for. */
export type Target = { kind: 'page'; name: string } | { kind: 'file'; path: string } | { kind: 'unpublished' };

export interface SourcePage {
  path: string;
  /** A fresh tree, whose local hrefs are the source's URLs. */
  root: Element;
  diagnostics: Diagnostic[];
  breadcrumbs: Crumb[];
}

/** A publication as the API lists it, from a folder or from a URL. All that an export writes follows from this. */
export interface Source {
  /** The language of content that states none. */
  lang: string;
  title: string;
  otherTitles: OtherTitles;
  labelOverrides?: LabelOverrides;
  /** Only the HTML has a use for it. Its paths are those that `file` takes. */
  look?: Look;
  /** In reading order. Several may lead into one page, by a fragment. */
  items: Item[];
  linked: Item[];
  /** Former addresses, each with where it leads. */
  moved: { from: string; href: string }[];
  toc: TocEntry[];
  lists: OfferedList[];
  /** Takes a URL without its fragment. Gives nothing for one that is not the source's own. */
  targetOf(url: string): Target | undefined;
  /** The bytes of a page's source. Absent where pages come over the network. */
  sizeOf?(item: Item): number;
  /** For a topic that cannot be read, gives the reason. */
  page(item: Item): Promise<SourcePage | string>;
  /** Gives nothing unless `page` would give the same tree and diagnostics as in the earlier run. Stands in for it. */
  unchangedPage?(item: Item): Pick<SourcePage, 'breadcrumbs'> | undefined;
  /** The titles that are new, if the items, the contents and all breadcrumbs are otherwise those of the earlier run. */
  newTitles?: ReadonlySet<string>;
  /** Whether the lists have the terms of the earlier run. For when all the pages have been asked for. */
  hasSameTerms?(): boolean;
  /** What the next run needs to tell all that. For when all the pages have been asked for. */
  state?(): ResolutionsState | undefined;
  /** For when all the pages have been asked for. Its hrefs are the source's URLs. */
  list(name: ListName): Promise<GeneratedList>;
  file(path: string): Promise<Uint8Array>;
}

export interface Selection {
  map?: string;
  filter?: string[];
  lang?: string;
  group?: string;
  release?: string;
  chunk?: boolean;
}
