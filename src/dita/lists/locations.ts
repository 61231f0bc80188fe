import { append, merged, remember } from '../../util/index.js';
import { urlOfPlace } from '../publication/model/places.js';
import type { Entry, Page } from '../publication/model/publication.js';
import { type IndexTerm, indexTermsOf, type PagePosition } from './index-terms.js';
import type { ListSource } from './model.js';

/** A position in one of a publication's pages. */
export interface Spot extends PagePosition {
  page: Page;
}

/** An index term where it stands in a publication. `to` is the last spot of its range. */
export interface PlacedTerm {
  term: IndexTerm;
  from: Spot;
  to?: Spot;
}

/** Equal for two spots in one topic. */
export const topicKeyOf = ({ page, topic, isNested }: Omit<Spot, 'title'>): string =>
  `${page.name}#${isNested ? topic : ''}`;

/** Gives nothing for a topic that no chunk shows. */
export function hrefOfSpot(
  { chunked, linker }: ListSource,
  { page, topic, isNested, element }: Spot,
): string | undefined {
  const own = { page, topic: isNested && topic };
  const place = chunked ? chunked.placeOf(own) : own;
  // The first topic of a page keeps its id.
  const id = place?.topic ?? topic;
  if (!place || element === undefined || id === undefined) return place && urlOfPlace(place, linker);
  return `${urlOfPlace({ page: place.page, topic: id }, linker)}/${encodeURIComponent(element)}`;
}

/** "indexterm": an end closes the latest open range of its name, and one that finds none is ignored. */
class OpenRanges {
  readonly #byName = new Map<string, PlacedTerm[]>();

  open(name: string, range: PlacedTerm): void {
    append(this.#byName, name, range);
  }

  close(name: string, to: Spot): void {
    const range = this.#byName.get(name)?.pop();
    if (range) range.to = to;
  }
}

class TermPlacer {
  readonly #entries = new Map<string, Entry>();

  constructor(private readonly source: ListSource) {
    this.#noteEntries(source.publication.entries);
  }

  /** A range in a prolog covers its topic and all below that in the map. One in a body ends in that body. */
  inPage(page: Page): PlacedTerm[] {
    const placed: PlacedTerm[] = [];
    const ranges = new OpenRanges();
    for (const term of this.source.terms.get(page.name)?.index ?? []) {
      const { title, topic, isNested, element, start, end, inProlog } = term;
      const here: PlacedTerm = { term, from: { page, title, topic, isNested, element } };
      const key = topicKeyOf(here.from);
      if (end === undefined) placed.push(here);
      else if (!inProlog) ranges.close(`${key} ${end}`, here.from);
      if (start !== undefined && inProlog) here.to = this.#topicsBelow(this.#entries.get(key)).at(-1);
      else if (start !== undefined) ranges.open(`${key} ${start}`, here);
    }
    return placed;
  }

  /** A heading's terms lead to the first topic below it. A range that nothing ends runs to the end of the map. */
  async inMap(): Promise<PlacedTerm[]> {
    const { publication } = this.source;
    const placed: PlacedTerm[] = [];
    const ranges = new OpenRanges();
    const lastOfAll = publication.entries.flatMap((top) => this.#topicsBelow(top)).at(-1);
    for (const [entry, holder] of await publication.indexKeywords()) {
      const topics = this.#topicsBelow(entry);
      const [from, last] = [topics[0], topics.at(-1)];
      if (!from || !last) continue;
      const terms = indexTermsOf(holder);
      for (const term of terms.filter(({ end }) => end === undefined)) {
        const here: PlacedTerm = { term, from, to: term.start === undefined ? undefined : lastOfAll };
        if (term.start !== undefined) ranges.open(term.start, here);
        placed.push(here);
      }
      for (const { end } of terms) if (end !== undefined) ranges.close(end, last);
    }
    return placed;
  }

  #noteEntries(entries: readonly Entry[]): void {
    for (const entry of entries) {
      const start = this.#startOf(entry);
      if (start) remember(this.#entries, topicKeyOf(start), () => entry);
      this.#noteEntries(entry.children);
    }
  }

  #startOf({ page, topic }: Entry): Spot | undefined {
    const topics = page && this.source.terms.get(page.name)?.topics;
    const position = topic === undefined ? topics?.[0] : topics?.find((each) => each.topic === topic);
    return page && position && merged(position, { page });
  }

  /** The starts of the topics at and below an entry. */
  #topicsBelow(entry: Entry | undefined): Spot[] {
    const own = entry && this.#startOf(entry);
    return [...(own ? [own] : []), ...(entry?.children ?? []).flatMap((child) => this.#topicsBelow(child))];
  }
}

/** Every index term of a publication, in the order of `pages`. A topic reference's are in its topic's prolog too. */
export async function placedTermsOf(source: ListSource, pages: readonly Page[]): Promise<PlacedTerm[]> {
  const placer = new TermPlacer(source);
  const inMap = new Map<string, PlacedTerm[]>();
  for (const placed of await placer.inMap()) append(inMap, placed.from.page.name, placed);
  const all = pages.flatMap((page) => [...(inMap.get(page.name) ?? []), ...placer.inPage(page)]);
  return all.filter(({ from }) => !source.chunked || hrefOfSpot(source, from) !== undefined);
}
