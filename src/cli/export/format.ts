import type { TocEntry } from '../../client/index.js';
import { type GeneratedList, withImageUrls } from '../../dita/index.js';
import type { Site } from './site.js';
import type { SourcePage } from './source.js';

/** Where a page stands in the site. */
export interface PagePlace extends Pick<SourcePage, 'breadcrumbs'> {
  file: string;
  /** Among the site's pages. */
  position: number;
}

/** A resolved page whose links are relative already. */
export interface PlacedPage extends SourcePage, PagePlace {
  title: string;
  lang: string;
}

/** What a page shows of its own topic. */
export interface PageText {
  title: string;
  /** In pieces. */
  html: readonly string[];
  /** Whatever else `refill` needs, as JSON. */
  details: unknown;
}

/** The content of a file, in three parts. Joining them would copy the text once more. */
export interface FramedText {
  before: string;
  text: PageText;
  after: string;
}

/** What surrounds the content of a page. */
export interface Frame {
  /** All that it shows of other pages, as JSON. A later run writes the page again when this has changed. */
  navigation?: object;
  fill(page: PlacedPage): string | FramedText;
  /** Takes the text of an earlier run, so that a change in the navigation needs no resolving. */
  refill?(text: PageText, lang: string): FramedText;
}

export interface Writer {
  frame(place: PagePlace): Frame | Promise<Frame>;
  /** Whether the frame may show one of the source's `newTitles`. Without it, any may. */
  mayShowNewTitle?(place: PagePlace): boolean;
  /** An index or a glossary, whose links are relative already. */
  list?(list: GeneratedList, place: Site['lists'][number]): string | Promise<string>;
  /** The file to start from. `lang` is the first page's. */
  index(lang: string): string | Promise<string>;
}

/** What the command asks of a site, beyond its content. */
export interface SiteOptions {
  hasSearch?: boolean;
  /** Where the site will be served, with a `/` at the end. */
  url?: string;
}

export interface ExportFormat {
  /** Files that are the same for every publication, by path. */
  fixedFiles?: Readonly<Record<string, string>>;
  /** Whether its pages are those that `chunk` asks for. */
  isChunked?: boolean;
  /** Whether it has a page for the index and the glossary. */
  hasLists?: boolean;
  /** The file to leave at a former address, if the format can send a reader on. */
  forward?(href: string, site: Site): string;
  writerFor(site: Site, options: SiteOptions): Writer;
}

/** The table of contents, with its links as the index file has them. */
export function linkedToc(site: Site, entries: readonly TocEntry[] = site.source.toc): TocEntry[] {
  return entries.map(({ title, name, href, flags, children }) => ({
    title,
    name,
    href: site.href(site.index, href),
    flags: withImageUrls(flags, (url) => site.href(site.index, url)),
    children: linkedToc(site, children),
  }));
}
