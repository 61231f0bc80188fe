import { type Entry, type Linker, type Page, type Publication, urlOfEntry, withImageUrls } from '../../dita/index.js';
import { safeLinkUrl } from '../../render/index.js';
import { remember } from '../../util/index.js';
import type { Card, ContentsItem, Navigation, NavigationLink } from './model.js';

/** With up to this many topics, each page holds the whole of the contents. Above it, only its own branch. */
const MOST_TOPICS_IN_FULL = 150;
/** A longer run of entries is shown a part at a time. */
const MOST_SIBLINGS = 100;
const MOST_ON_A_CARD = 6;
const ELLIPSIS = '…';

type Hierarchy = Pick<Publication, 'pages' | 'entries' | 'entryOf' | 'indexOf' | 'titleOf'> &
  Partial<Pick<Publication, 'shortdescOf'>>;

interface Run {
  before?: Entry;
  shown: readonly Entry[];
  after?: Entry;
}

/** The entry itself if it has a page, else the first below it that has. */
function firstWithPage(entry: Entry): Entry | undefined {
  if (entry.page) return entry;
  for (const child of entry.children) {
    const found = firstWithPage(child);
    if (found) return found;
  }
  return undefined;
}

/** It stops once there are too many to show in full. */
function countTopics(entries: readonly Entry[], before = 0): number {
  let count = before;
  for (const { page, children } of entries) {
    if (count > MOST_TOPICS_IN_FULL) break;
    count = countTopics(children, page ? count + 1 : count);
  }
  return count;
}

/** It outlasts a request, so that a page of a large, flat map does not go through all its entries. */
const listedByLevel = new WeakMap<readonly Entry[], readonly Entry[]>();

/** The entries that the contents show. One that is left out passes its place to those below it. */
function listed(entries: readonly Entry[]): readonly Entry[] {
  if (!entries.length) return entries;
  return remember(listedByLevel, entries, () =>
    entries.flatMap((entry) => {
      if (!entry.inToc) return listed(entry.children);
      // A bare heading, such as `indexlist`, leads nowhere.
      return (entry.externalHref ?? entry.resource ?? entry.peer ?? firstWithPage(entry)) === undefined ? [] : entry;
    }),
  );
}

function runAround(entries: readonly Entry[], position: number, size: number): Run {
  const start = Math.max(0, Math.min(position - size / 2, entries.length - size));
  return { before: entries[start - 1], shown: entries.slice(start, start + size), after: entries[start + size] };
}

/**
 * Builds the navigation of one publication's pages. It asks only for the titles that it shows, and for each once.
 * Pages that have the same linker share their items, so never change one.
 */
export class NavigationBuilder {
  readonly #titles = new Map<Entry, string>();
  readonly #wantedTitles = new Set<Entry>();
  /** Of the entries that are not on the way to the current page. */
  readonly #itemsByLinker = new WeakMap<Linker, Map<Entry, ContentsItem>>();
  readonly #isSmall: boolean;

  constructor(private readonly publication: Hierarchy) {
    this.#isSmall = countTopics(publication.entries) <= MOST_TOPICS_IN_FULL;
  }

  /** The contents, breadcrumbs and neighbours of a page; without one, of the cover. */
  navigation(linker: Linker, page?: Page): Promise<Navigation> {
    const { publication } = this;
    const current = page && publication.entryOf(page);
    const path: Entry[] = [];
    for (let entry = current; entry; entry = entry.parent) path.unshift(entry);
    const position = current && page ? publication.indexOf(page) : -1;
    return this.#withTitles(() => ({
      contents: this.#contents(publication.entries, path, linker),
      breadcrumbs: path.slice(0, -1).map((entry) => this.#linkTo(entry, linker)),
      previous: this.#neighbour(publication.pages[position - 1], linker),
      next: page && !current ? undefined : this.#neighbour(publication.pages[position + 1], linker),
    }));
  }

  /** A quick test that every entry passes whose title is in the page's `navigation`. */
  mayShow(entry: Entry, page: Page): boolean {
    const { publication } = this;
    let above = entry.parent;
    while (above && !above.inToc) above = above.parent;
    if (!above || this.#isSmall || this.#isAlwaysOpen(above)) return true;
    for (let onPath = publication.entryOf(page); onPath; onPath = onPath.parent) if (onPath === above) return true;
    const position = publication.indexOf(page);
    const neighbours = [publication.pages[position - 1], publication.pages[position + 1]];
    return neighbours.some((other) => other && publication.entryOf(other) === entry);
  }

  /** The top of the hierarchy, and the first few entries below each, for a cover. */
  async overview(linker: Linker): Promise<Card[]> {
    const top = listed(this.publication.entries);
    // One entry that holds all the rest would make a cover of one card.
    const below = top.length === 1 ? listed(top[0]?.children ?? []) : [];
    const run = runAround(below.length ? below : top, 0, MOST_SIBLINGS);
    const remarks = await Promise.all(run.shown.map((entry) => this.publication.shortdescOf?.(entry)));
    const bare = (entry: Entry): ContentsItem => ({ ...this.#linkTo(entry, linker), children: [] });
    const card = (entry: Entry, position: number): Card & ContentsItem => ({
      ...bare(entry),
      remark: remarks[position],
      children: itemsOf(runAround(listed(entry.children), 0, MOST_ON_A_CARD), linker, bare),
    });
    return this.#withTitles(() => itemsOf(run, linker, card));
  }

  /** Builds once to learn which titles are missing, and if any are, again with them. */
  async #withTitles<Built>(build: () => Built): Promise<Built> {
    const built = build();
    if (this.#wantedTitles.size === 0) return built;
    const wanted = [...this.#wantedTitles];
    this.#wantedTitles.clear();
    await Promise.all(wanted.map(async (entry) => this.#titles.set(entry, await this.publication.titleOf(entry))));
    return build();
  }

  #contents(entries: readonly Entry[], path: readonly Entry[], linker: Linker): ContentsItem[] {
    const isSmall = this.#isSmall;
    const siblings = listed(entries);
    const position = siblings.findIndex((entry) => path.includes(entry));
    const run = isSmall ? { shown: siblings } : runAround(siblings, position, MOST_SIBLINGS);
    const shared = remember(this.#itemsByLinker, linker, () => new Map<Entry, ContentsItem>());
    return itemsOf(run, linker, (entry) => {
      const isOnPath = entry === siblings[position];
      const known = isOnPath ? undefined : shared.get(entry);
      if (known) return known;
      const isOpen = isOnPath || this.#isAlwaysOpen(entry);
      const children = isOpen || isSmall ? this.#contents(entry.children, path, linker) : [];
      const hasMore = !isOpen && !isSmall && listed(entry.children).length > 0;
      const { title, href } = this.#linkTo(entry, linker);
      const flags = withImageUrls(entry.flags, (path) => linker.resource(path));
      const item = { title, href, flags, isCurrent: entry === path.at(-1), isOpen, hasMore, children };
      if (!isOnPath && this.#wantedTitles.size === 0) shared.set(entry, item);
      return item;
    });
  }

  /** The only entry at the top is. */
  #isAlwaysOpen(entry: Entry): boolean {
    const top = listed(this.publication.entries);
    return top.length === 1 && top[0] === entry;
  }

  #neighbour(page: Page | undefined, linker: Linker): NavigationLink | undefined {
    if (!page) return undefined;
    const entry = this.publication.entryOf(page);
    return { title: entry ? this.#titleOf(entry) : page.name, href: linker.page(page) };
  }

  #linkTo(entry: Entry, linker: Linker): NavigationLink {
    return { title: this.#titleOf(entry), href: hrefOf(entry, linker) };
  }

  #titleOf(entry: Entry): string {
    const title = this.#titles.get(entry);
    if (title === undefined) this.#wantedTitles.add(entry);
    return title || entry.page?.name || ELLIPSIS;
  }
}

function itemsOf(run: Run, linker: Linker, itemOf: (entry: Entry, position: number) => ContentsItem): ContentsItem[] {
  const gap = (entry: Entry): ContentsItem => ({ title: ELLIPSIS, href: hrefOf(entry, linker), children: [] });
  const items = run.shown.map(itemOf);
  if (run.before) items.unshift(gap(run.before));
  if (run.after) items.push(gap(run.after));
  return items;
}

/** A heading has no page of its own, and leads to the first below it. */
function hrefOf(entry: Entry, linker: Linker): string | undefined {
  if (entry.externalHref !== undefined) return safeLinkUrl(entry.externalHref);
  return urlOfEntry(entry, linker) ?? urlOfEntry(firstWithPage(entry) ?? entry, linker);
}
