import type { TocEntry } from '../../client/index.js';
import { flattenEntries } from '../../delivery/index.js';
import { type Entry, type Page, type Publication, withImageUrls } from '../../dita/index.js';
import type { PagePlace } from './format.js';
import { type Site, splitFragment } from './site.js';

interface OutlineEntry extends Entry {
  title: string;
  parent?: OutlineEntry;
  children: OutlineEntry[];
}

/** The hierarchy as the reader's navigation takes it. A page's name here is its file. */
export class Outline implements Pick<Publication, 'pages' | 'entries' | 'entryOf' | 'indexOf' | 'titleOf'> {
  readonly pages: Page[];
  readonly entries: OutlineEntry[];
  /** The entries that have one of the source's `newTitles`. */
  readonly retitled: OutlineEntry[];
  readonly #site: Site;
  readonly #positions: Map<string, number>;
  readonly #places = new Map<string, OutlineEntry>();

  constructor(site: Site) {
    this.#site = site;
    const ordered = site.pages.slice(0, site.orderedCount);
    this.pages = ordered.map(({ file }) => ({ name: file, path: file }));
    this.#positions = new Map(ordered.map(({ file }, position) => [file, position]));
    for (const [position, { item, file }] of ordered.entries()) {
      this.#places.set(file, {
        title: item.title ?? '',
        page: this.pages[position],
        inToc: false,
        role: '',
        children: [],
      });
    }
    this.entries = site.source.toc.map((entry) => this.#entryFor(entry));
    const all = new Set([...flattenEntries(this.entries), ...this.#places.values()] as OutlineEntry[]);
    this.retitled = [...all].filter(({ title }) => site.source.newTitles?.has(title));
  }

  entryOf({ name }: Page): OutlineEntry | undefined {
    return this.#places.get(name);
  }

  indexOf({ name }: Page): number {
    return this.#positions.get(name) ?? -1;
  }

  async titleOf(entry: Entry): Promise<string> {
    return (entry as OutlineEntry).title;
  }

  /** A page that the contents leave out stands below the nearest page above it that they list. */
  settle({ file, breadcrumbs }: PagePlace): void {
    const place = this.#places.get(file);
    if (!place || place.inToc) return;
    const above = breadcrumbs.map(({ href }) =>
      this.#places.get((href && this.#site.fileOf(splitFragment(href)[0])) ?? ''),
    );
    place.parent = above.findLast((other) => other?.inToc);
  }

  #entryFor({ title, href, flags, children }: TocEntry, parent?: OutlineEntry): OutlineEntry {
    const [url, fragment] = splitFragment(href ?? '');
    const file = href === undefined ? null : this.#site.fileOf(url);
    const topic = decodeURIComponent((file && fragment.slice(1)) || '') || undefined;
    const page = this.#places.get(file ?? '')?.page;
    const target = page
      ? { page, topic }
      : file === undefined
        ? { externalHref: href }
        : { resource: file ?? undefined };
    const place: OutlineEntry = {
      title,
      parent,
      inToc: true,
      role: '',
      children: [],
      ...target,
      flags: withImageUrls(flags, (image) => this.#site.fileOf(image) ?? undefined),
    };
    // Of the entries that lead into a page, the one to its top stands for it.
    if (page && (topic === undefined || !this.#places.get(page.name)?.inToc)) this.#places.set(page.name, place);
    place.children = children.map((child) => this.#entryFor(child, place));
    return place;
  }
}
