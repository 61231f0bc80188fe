import { merged, remember, UniqueNames } from '../../util/index.js';
import type { ListName, Page } from '../publication/model/publication.js';
import { Collation } from './collation.js';
import type { IndexLevel } from './index-terms.js';
import { hrefOfSpot, type PlacedTerm, placedTermsOf, type Spot, topicKeyOf } from './locations.js';
import type { GeneratedList, IndexEntry, IndexLocation, IndexReference, ListLocation, ListSource } from './model.js';

/** An index entry while its terms are gathered. */
interface Draft extends IndexLevel {
  id: string;
  places: PlacedTerm[];
  see: string[][];
  seeAlso: string[][];
  children: Map<string, Draft>;
}

const pagesOf = ({ publication }: ListSource): Page[] => [...publication.pages, ...publication.linkedPages];

function idFor(ids: UniqueNames, list: string, texts: readonly string[]): string {
  const words =
    texts
      .join(' ')
      .toLowerCase()
      .match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  return ids.take([list, ...(words.length > 0 ? words : ['symbol'])].join('-'));
}

/** Terms with the same text and the same `sort-as` at each level make one entry. */
function gather(placed: readonly PlacedTerm[]): Map<string, Draft> {
  const top = new Map<string, Draft>();
  const ids = new UniqueNames('-');
  for (const each of placed) {
    const { levels, see = [], seeAlso = [] } = each.term;
    let draft: Draft | undefined;
    for (const [depth, level] of levels.entries()) {
      draft = remember(draft?.children ?? top, JSON.stringify([level.text, level.sortAs]), (): Draft => {
        const id = idFor(
          ids,
          'index',
          levels.slice(0, depth + 1).map(({ text }) => text),
        );
        return merged(level, { id, places: [], see: [], seeAlso: [], children: new Map() });
      });
    }
    draft?.see.push(...see);
    draft?.seeAlso.push(...seeAlso);
    // "See" sends the reader elsewhere instead, so its own place is of no use.
    if (see.length === 0 || seeAlso.length > 0) draft?.places.push(each);
  }
  return top;
}

class IndexCompiler {
  /** By the texts of each entry's levels; and by those in lower case, since references are often less exact. */
  readonly #ids = new Map<string, string>();
  /** Of each topic, in reading order. */
  readonly #positions: Map<string, number>;

  constructor(
    private readonly source: ListSource,
    private readonly collation: Collation,
    top: Map<string, Draft>,
  ) {
    const topics = pagesOf(source).flatMap(
      (page) => source.terms.get(page.name)?.topics.map((topic) => topicKeyOf(merged(topic, { page }))) ?? [],
    );
    this.#positions = new Map(topics.map((key, position) => [key, position]));
    this.#noteIds(top, []);
  }

  entryOf({ text, id, places, see, seeAlso, children }: Draft): IndexEntry {
    const locations = this.#locationsOf(places);
    // "index-see": an entry that has more than a "see" is in error, which is mended by making that a "see also".
    const isRedirect = locations.length === 0 && seeAlso.length === 0;
    return {
      term: text,
      id,
      locations,
      see: isRedirect ? this.#referencesOf(see) : [],
      seeAlso: this.#referencesOf(isRedirect ? [] : [...see, ...seeAlso]),
      children: this.collation.sort(children.values()).map((child) => this.entryOf(child)),
    };
  }

  #noteIds(drafts: Map<string, Draft>, above: readonly string[]): void {
    for (const { text, id, children } of drafts.values()) {
      const term = [...above, text].join(', ');
      for (const key of [`=${term}`, `~${term.toLowerCase()}`]) remember(this.#ids, key, () => id);
      this.#noteIds(children, [...above, text]);
    }
  }

  #referencesOf(targets: readonly string[][]): IndexReference[] {
    const terms = [...new Set(targets.map((texts) => texts.join(', ')))].map((text) => ({ text }));
    return this.collation
      .sort(terms)
      .map(({ text }) => ({ term: text, id: this.#ids.get(`=${text}`) ?? this.#ids.get(`~${text.toLowerCase()}`) }));
  }

  /** One for each topic, since a page has no numbers to tell two places apart. The widest range takes in the others. */
  #locationsOf(places: readonly PlacedTerm[]): IndexLocation[] {
    const positionOf = (spot: Spot): number => this.#positions.get(topicKeyOf(spot)) ?? 0;
    const kept = new Map<string, PlacedTerm>();
    let range: PlacedTerm | undefined;
    for (const placed of places.toSorted((a, b) => positionOf(a.from) - positionOf(b.from))) {
      const { from, to } = placed;
      const around = to && range?.to && positionOf(from) <= positionOf(range.to) ? range : undefined;
      const own = around ?? remember(kept, topicKeyOf(from), () => ({ ...placed }));
      if (!to) continue;
      if (!own.to || positionOf(to) > positionOf(own.to)) own.to = to;
      range = own;
    }
    const locate = (spot: Spot): ListLocation => ({ title: spot.title, href: hrefOfSpot(this.source, spot) ?? '' });
    return [...kept.values()].map(({ from, to }) => {
      const isRange = to && (positionOf(to) > positionOf(from) || (to.element && to.element !== from.element));
      const end = isRange ? locate(to) : undefined;
      return end?.href ? { ...locate(from), end } : locate(from);
    });
  }
}

async function compileIndex(source: ListSource, lang: string): Promise<GeneratedList> {
  const collation = new Collation(lang);
  const top = gather(await placedTermsOf(source, pagesOf(source)));
  const compiler = new IndexCompiler(source, collation, top);
  const items = collation.group(top.values()).map(([letter, draft]) => ({ letter, ...compiler.entryOf(draft) }));
  return { name: 'index', lang, items };
}

/** An entry that the map uses twice, and that reads the same both times, is listed once. */
function compileGlossary(source: ListSource, lang: string): GeneratedList {
  const all = pagesOf(source).flatMap((page) =>
    (source.terms.get(page.name)?.glossary ?? []).flatMap((term) => {
      const href = hrefOfSpot(source, { ...term, page });
      return href === undefined ? [] : { ...term, text: term.title, href };
    }),
  );
  const distinct = new Map(all.toReversed().map((term) => [JSON.stringify([term.text, term.definition]), term]));
  const ids = new UniqueNames('-');
  const items = new Collation(lang)
    .group(distinct.values())
    .map(([letter, { text, href, abbreviation, definition }]) => ({
      letter,
      term: text,
      id: idFor(ids, 'glossary', [text]),
      href,
      abbreviation,
      definition,
    }));
  return { name: 'glossary', lang, items };
}

/** The index or the glossary of a publication, sorted for the language that most of its pages are in. */
export async function compileList(list: ListName, source: ListSource): Promise<GeneratedList> {
  const counts = new Map<string, number>();
  for (const { name } of pagesOf(source)) {
    const lang = source.terms.get(name)?.lang || source.lang;
    if (source.terms.has(name)) counts.set(lang, (counts.get(lang) ?? 0) + 1);
  }
  const [lang = source.lang] = [...counts].sort(([, a], [, b]) => b - a)[0] ?? [];
  return list === 'index' ? compileIndex(source, lang) : compileGlossary(source, lang);
}
