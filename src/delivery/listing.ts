import { type CatalogProject, derive, topicName } from '../catalog/index.js';
import {
  type Conditions,
  type Entry,
  type Linker,
  type OtherTitles,
  type Page,
  type Place,
  type Publication,
  urlOfEntry,
  urlOfPlace,
  withImageUrls,
} from '../dita/index.js';
import type { NavigationItem } from '../render/index.js';
import { mapInParallel, merged, remember } from '../util/index.js';
import { effectiveConditions } from './effective-conditions.js';
import { areBounded, slotOf } from './publications.js';

/** A publication's titles. They follow every edit, so they are cached apart from its structure. */
export interface Listing {
  title: string;
  otherTitles: OtherTitles;
  titleOf(entry: Entry): string;
  nameOf(page: Page): string;
}

/** Parents before their children. */
export function flattenEntries(entries: readonly Entry[], into: Entry[] = []): Entry[] {
  for (const entry of entries) {
    into.push(entry);
    flattenEntries(entry.children, into);
  }
  return into;
}

/** The entries that lead to a topic of the publication, in reading order. Several may lead into one page. */
export function topicEntriesOf({ entries }: Pick<Publication, 'entries'>): (Entry & Place)[] {
  return flattenEntries(entries).filter((entry): entry is Entry & Place => entry.page !== undefined);
}

/** Those in reading order, and then the linked ones. */
export function allPagesOf({ pages, linkedPages }: Publication): readonly Page[] {
  return linkedPages.length > 0 ? [...pages, ...linkedPages] : pages;
}

const positionsByTree = new WeakMap<readonly Entry[], Map<Entry, number>>();

/** Each entry with its position in reading order, kept as long as the publication is. */
function positionsOf({ entries }: Publication): Map<Entry, number> {
  return remember(positionsByTree, entries, () => new Map(flattenEntries(entries).map((entry, at) => [entry, at])));
}

export async function listingOf(
  project: CatalogProject,
  map: string,
  asked: Conditions,
  publication: Publication,
): Promise<Listing> {
  const conditions = await effectiveConditions(project, asked);
  const positions = positionsOf(publication);
  const { title, otherTitles, titles } = await derive(project.context, {
    kind: publication.isChunked ? 'chunked-listing' : 'listing',
    slot: slotOf(project, map, conditions),
    version: project.catalog.head.digests.content,
    shared: areBounded(conditions),
    build: async () => ({
      title: await publication.title(),
      otherTitles: await publication.otherTitles(),
      titles: await mapInParallel([...positions.keys()], (entry) => publication.titleOf(entry)),
    }),
  });
  return {
    title: title || project.nameOf(map),
    otherTitles,
    titleOf: (entry) => titles[positions.get(entry) ?? -1] ?? '',
    nameOf: (page) => topicName(project, page),
  };
}

export interface TocEntry extends NavigationItem {
  name?: string;
  children: TocEntry[];
}

/** One entry of a table of contents, and the entries below it in the map. */
type TocRow = [fields: Omit<TocEntry, 'children'>, below: readonly Entry[]];

/** One level of a table of contents. An entry that is left out passes its place to those below it. */
export function* tocLevelOf(
  entries: readonly Entry[],
  listing: Pick<Listing, 'titleOf' | 'nameOf'>,
  linker: Linker,
): Generator<TocRow> {
  for (const entry of entries) {
    if (!entry.inToc) {
      yield* tocLevelOf(entry.children, listing, linker);
      continue;
    }
    const name = entry.page && listing.nameOf(entry.page);
    const flags = withImageUrls(entry.flags, (path) => linker.resource(path));
    yield [
      { title: listing.titleOf(entry), name, href: urlOfEntry(entry, linker), ...(flags && { flags }) },
      entry.children,
    ];
  }
}

export function tocOf(
  entries: readonly Entry[],
  listing: Pick<Listing, 'titleOf' | 'nameOf'>,
  linker: Linker,
): TocEntry[] {
  return Array.from(tocLevelOf(entries, listing, linker), ([fields, below]) =>
    merged(fields, { children: tocOf(below, listing, linker) }),
  );
}

/** What answers in a map beside its items, for a client that copies all of it. */
export function otherAddressesOf(
  publication: Publication,
  { nameOf }: Pick<Listing, 'nameOf'>,
  linker: Linker,
): { linked: { name: string; href: string }[]; moved: { from: string; href: string }[] } {
  const places = new Map(publication.formerNames);
  // A file whose every use has another name still answers to its own.
  for (const page of allPagesOf(publication).filter((each) => publication.filesOf(each).includes(each.path))) {
    const own = nameOf(page).slice('topic/'.length);
    if (!publication.findPage(own) && !places.has(own)) places.set(own, { page });
  }
  return {
    linked: publication.linkedPages.map((page) => ({ name: nameOf(page), href: linker.page(page) })),
    moved: [...places].map(([name, place]) => ({
      from: linker.page({ ...place.page, name }),
      href: urlOfPlace(place, linker),
    })),
  };
}
