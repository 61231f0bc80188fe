import type { Look } from '../../catalog/index.js';
import type { EntryFlag } from '../../dita/index.js';
import type { Labels, Meta } from '../../render/index.js';
import type { ScriptFile } from '../browser/settings.js';
import type { Markup } from '../markup.js';

/** A title that may lead somewhere. */
export interface NavigationLink {
  title: string;
  href?: string;
}

export interface ContentsItem extends NavigationLink {
  flags?: readonly EntryFlag[];
  isCurrent?: boolean;
  /** Set on the way down to the current page, and on that page. */
  isOpen?: boolean;
  /** It has entries below it that were left out to keep the page small. */
  hasMore?: boolean;
  children: ContentsItem[];
}

export interface Card extends NavigationLink {
  /** A line below the title. */
  remark?: string;
  children?: readonly NavigationLink[];
}

/** Where a page stands in its publication. */
export interface Navigation {
  contents?: readonly ContentsItem[];
  breadcrumbs?: readonly NavigationLink[];
  previous?: NavigationLink;
  next?: NavigationLink;
}

export interface Choice {
  title: string;
  href: string;
  isCurrent: boolean;
  /** The language that `title` is written in, and that `href` leads to. */
  lang?: string;
}

/** The URL of the results without `q`, and the text that was searched for; or, in an export, the URL of Pagefind's module. */
export type SearchBox = { href: string; text?: string } | { pagefind: string };

/** A heading of the page. */
export interface OutlineItem extends Required<NavigationLink> {
  children: OutlineItem[];
}

/** The reader's control for signing in or out. */
export interface AccountControl {
  action: 'signIn' | 'signOut';
  href: string;
}

export interface ReaderPage extends Navigation {
  lang: string;
  title: string;
  labels: Labels;
  meta?: readonly Meta[];
  /** The publication, or whatever else the page belongs to. */
  site: Required<NavigationLink>;
  /** It holds the page's `h1`. A long one may come in pieces. */
  body: Markup | readonly Markup[];
  outline?: readonly OutlineItem[];
  /** When the text last changed, in milliseconds since the epoch. */
  modified?: number;
  /** With a URL in place of each path. */
  look?: Look;
  /** The URL of the page together with all that is below it. */
  wholeHref?: string;
  search?: SearchBox;
  account?: AccountControl;
  filters?: readonly Choice[];
  languages?: readonly Choice[];
  versions?: readonly Choice[];
  /** Stands above the text. */
  notice?: { text: string; link: Required<NavigationLink> };
  /** The URL that search engines should show in place of this one. */
  canonical?: string;
  /** The absolute URL by which the page is shared. */
  url?: string;
  /** Where `READER_SCRIPT` and `HIGHLIGHTER` are. */
  scripts?: Record<'main' | 'highlighter', ScriptFile>;
  /** Its content security policy, where no header can carry that. */
  policy?: string;
  /** The URL of a file that holds `READER_STYLES`. Without one, they stand in the page. */
  stylesheet?: string;
  /** Rules to add to those. */
  styles?: string;
}
