import type { Element } from '../../../xml/index.js';
import type { Diagnostic } from '../../common/diagnostic.js';

/** The conditions of a request. Content is kept only if every filter and every `when` keeps it. */
export interface Conditions {
  /** Paths of DITAVAL files. */
  filters: readonly string[];
  /** Attribute to the values to keep. */
  when: Readonly<Record<string, readonly string[]>>;
  /**
   * Set for a limited view. Its filters alone decide what is published, and `when` only removes from that. Authors'
   * notes are excluded, and nothing is quoted from a topic that has no page.
   */
  isLimited?: boolean;
  /** By default, all but a limited view have. */
  hasLinkedPages?: boolean;
}

/** One use of a topic. */
export interface Page {
  /** The topic's file. A page that `chunk` makes of a heading has none, and has its name here. */
  path: string;
  /** Unique in the publication and stable under edits elsewhere. The first use has `project.nameOf(path)`. */
  name: string;
  /** Set for a page of a peer map, to that map's path. */
  map?: string;
}

/** A page, or a topic further down on it. */
export interface Place {
  page: Page;
  /** The topic's id. */
  topic?: string;
}

/** A `startflag` or an `endflag`. */
interface FlagMark {
  text?: string;
  image?: string;
}

/** A DITAVAL flag on an entry, with the attributes of its rule that say how it looks. */
export interface EntryFlag
  extends Partial<Record<'color' | 'backcolor' | 'style' | 'changebar' | 'outputclass', string>> {
  start?: FlagMark;
  end?: FlagMark;
}

/** A node of the navigation: a page, or a heading without one. An untitled group is replaced by its children. */
export interface Entry extends Readonly<Partial<Place>> {
  /** The page of a peer map that it leads to, in place of `page`. */
  readonly peer?: Page;
  /** The target of an external reference, or of a peer one that leads out of the group. */
  readonly externalHref?: string;
  /** The path of a file in the group that is no topic, such as a PDF. */
  readonly resource?: string;
  readonly inToc: boolean;
  /** The `class` of the topic reference, which tells a chapter from a `figurelist`. */
  readonly role: string;
  /** An image in them is a path in the group, or an external URL. */
  readonly flags?: readonly EntryFlag[];
  readonly parent?: Entry;
  readonly children: readonly Entry[];
}

/** Makes the URLs that stand in a resolved document. The processor adds the fragment. */
export interface Linker {
  page(page: Page): string;
  /** Anything else in the group: an image, a file, a map, or a topic that the publication has no page for. */
  resource(path: string): string;
}

export interface ResolvedTopic {
  /** A tree of fresh elements, which the caller may change. */
  root: Element;
  diagnostics: Diagnostic[];
  /** The images and other non-DITA files that it shows or links to. */
  assets: string[];
  /**
   * Its dependencies: the queries that made it, encoded for `Publication.fingerprint`. A query whose result
   * depends on a file's content holds that file's path as it is, unless the path has a `%` or a `|` in it.
   * A chunk has none if one of its files gave nothing, since nothing then shows when that ends.
   */
  inputs: string[];
}

/** A title, and the queries that made it, as in `ResolvedTopic.inputs`. */
export type TrackedTitle = [title: string, queries: string[]];

/** What stands with a book's main title, as plain text. */
export interface OtherTitles {
  library?: string;
  subtitles?: string[];
}

/** A list that is generated from the terms in a publication's pages. */
export type ListName = 'index' | 'glossary';

/** `title` is empty unless the map gives one. */
export interface OfferedList {
  name: ListName;
  title: string;
}

/** A map under conditions, at one revision. It belongs to one request, and is cheap to open. */
export interface Publication {
  /** In reading order. */
  readonly pages: readonly Page[];
  /** The topics that the map reaches only by a link, a key or a relationship table. They have no entry. */
  readonly linkedPages: readonly Page[];
  readonly entries: readonly Entry[];
  /** The names that are those of no page but lead into one, such as that of a topic which `chunk` has merged. */
  readonly formerNames: ReadonlyMap<string, Place>;
  /** Whether `chunk` has regrouped its pages. */
  readonly isChunked: boolean;
  /** The same content in the pages that `chunk` asks for. */
  chunked(): Publication;
  /** The files whose topics a page shows. */
  filesOf(page: Page): string[];
  /** What is wrong in the maps and filters themselves. */
  diagnostics(): Promise<Diagnostic[]>;
  title(): Promise<string>;
  otherTitles(): Promise<OtherTitles>;
  /** The lists that the map asks for, and an index if its topics have terms. Conditions may leave one empty. */
  lists(): Promise<OfferedList[]>;
  /** The entries whose references have index terms, in reading order, each with its resolved metadata. */
  indexKeywords(): Promise<[Entry, Element][]>;
  /** Where a topic of the unchunked publication stands in this one. Nothing, if no chunk selects it. */
  placeOf(place: Place): Place | undefined;
  /** The page of that name. */
  findPage(name: string): Page | undefined;
  /** The first page that shows this file. */
  firstPageOf(path: string): Page | undefined;
  findByResourceId(id: string): Place | undefined;
  /** The position in `pages`; -1 for any other page. */
  indexOf(page: Page): number;
  entryOf(page: Page): Entry | undefined;
  /** The resolved navigation title, as plain text. It opens no topic, only files that the title reuses. */
  titleOf(entry: Entry): Promise<string>;
  trackedTitleOf(entry: Entry): Promise<TrackedTitle>;
  /** The resolved short description, as plain text: the map's, else the topic's. It opens no topic either. */
  shortdescOf(entry: Entry): Promise<string>;
  /** The resolved title of any topic or map, from its summary. Nothing if it is excluded; empty if it is malformed. */
  titleOfFile(path: string): Promise<string | undefined>;
  /**
   * Takes one of its pages, or any other topic, which then gets the root scope's keys.
   * Gives nothing when the conditions exclude the topic, or it is malformed.
   */
  resolve(page: Page, linker: Linker): Promise<ResolvedTopic | undefined>;
  /** The map as one resolved document, with its submaps merged in. */
  resolveMap(linker: Linker): Promise<ResolvedTopic>;
  /**
   * Reads no file. While it stays the same for a page and the `inputs` of its last resolution, in any later
   * revision, the page would resolve to the same result. Edits that the page does not depend on leave it alone.
   */
  fingerprint(page: Page, inputs: readonly string[]): string;
}
