import {
  type CatalogProject,
  extensionOf,
  type Group,
  type GroupId,
  type Look,
  projectOf,
  type Settings,
  withoutExtension,
} from '../catalog/index.js';
import { changedPages, type PageChange } from '../changes/index.js';
import {
  allPagesOf,
  type BookPart,
  hasConditions,
  type Listing,
  labelOverridesOf,
  listingOf,
  publicationOf,
  refuseMalformed,
  resolvePage,
  type TopicUse,
} from '../delivery/index.js';
import {
  type Conditions,
  compileList,
  type DocumentKind,
  type FileKind,
  type GeneratedList,
  type Linker,
  type ListName,
  type Place,
  type Publication,
  type ResolvedTopic,
} from '../dita/index.js';
import { type BookFormat, bookOf, type Scope, termsOfScope, type WrittenBook } from '../incremental/index.js';
import { type PassageBatch, type PassageRequest, readPassages } from '../passages/index.js';
import { type LabelOverrides, type Labels, labelsFor } from '../render/index.js';
import { type Search, type SearchResults, searchPages } from '../search/index.js';
import { type SyncBatch, type SyncRequest, synchronize } from '../sync/index.js';
import { Problem } from '../util/index.js';
import { type Caller, isMember, maySee } from './caller.js';
import type { StoredFile } from './files.js';

export interface ListedDocument {
  kind: DocumentKind;
  path: string;
  /** As in `topic/installing`. */
  name: string;
}

/**
 * What one caller sees of a group, in one state and under the request's conditions. Handlers reach the group through
 * nothing else, and no method gives more than the caller may see.
 */
export abstract class GroupView {
  /** The one map of a view that shows nothing else. Its topics have their addresses in it. */
  abstract readonly onlyMap: string | undefined;
  /** Nothing, for a caller who may not know them. */
  abstract readonly settings: Settings | undefined;
  /** The names of the filters to choose from, and of those that apply. Nothing, if there is no choice. */
  abstract readonly filters: { all: string[]; chosen: string[] } | undefined;
  protected readonly project: CatalogProject;

  constructor(
    protected readonly group: Group,
    protected readonly caller: Caller | undefined,
    protected readonly conditions: Conditions,
  ) {
    this.project = projectOf(group);
  }

  get id(): GroupId {
    return this.group.id;
  }

  get title(): string {
    return this.group.settings.title ?? this.id.name;
  }

  /** It is part of every page, so whoever sees a page may know it, and have its files. */
  get look(): Look | undefined {
    return this.group.settings.look;
  }

  /** The other languages in which the caller may see the group. */
  get translations(): string[] {
    const others = this.group.state.translations.filter(({ lang }) => lang !== this.id.lang);
    return others.filter(({ name, settings }) => maySee(this.caller, name, settings)).map(({ lang }) => lang);
  }

  get defaultMap(): string | undefined {
    return this.onlyMap ?? this.project.pathOf('map', this.group.settings.map ?? '');
  }

  get isFiltered(): boolean {
    return hasConditions(this.conditions);
  }

  /** The group's own labels. They are part of every page, so whoever sees a page may know them. */
  labelOverrides(): Promise<LabelOverrides | undefined> {
    return labelOverridesOf(this.project);
  }

  /** The labels in the group's language. */
  async labels(): Promise<Labels> {
    return labelsFor(this.id.lang, await this.labelOverrides());
  }

  nameOf(path: string): string {
    return this.project.nameOf(path);
  }

  abstract pathOf(kind: DocumentKind, name: string): string | undefined;
  abstract pathsOf(kind: FileKind): readonly string[];
  /** Sorted by name. */
  abstract documents(kind: DocumentKind): Promise<readonly ListedDocument[]>;
  /** The maps that a reader would start from. */
  abstract rootMaps(): Promise<string[]>;
  /** Gives nothing for a document that the conditions exclude. */
  abstract titleOf(document: Omit<ListedDocument, 'name'>, isResolved: boolean): Promise<string | undefined>;
  /** Where a topic stands when it is asked for outside a map. Gives nothing if the conditions exclude it. */
  abstract useOf(path: string): Promise<TopicUse | undefined>;
  /** The sorted paths of the images, or of all files, whose bytes the caller may have. */
  abstract files(type: 'image' | 'file'): Promise<readonly string[]>;
  protected abstract findFile(path: string): Promise<StoredFile | undefined>;

  publication(map: string): Promise<Publication> {
    return publicationOf(this.project, this.#checked(map), this.conditions);
  }

  listing(map: string, publication: Publication): Promise<Listing> {
    return listingOf(this.project, this.#checked(map), this.conditions, publication);
  }

  /** Where a name leads, with or without its file's extension. `hasMoved` is set for a name that no page has any more. */
  findPlace(publication: Publication, name: string): (Place & { hasMoved?: true }) | undefined {
    const placeNamed = (wanted: string) => {
      const page = publication.findPage(wanted);
      const former = page ? undefined : publication.formerNames.get(wanted);
      return page ? { page } : former && { ...former, hasMoved: true as const };
    };
    const byStem = placeNamed(withoutExtension(name));
    const found =
      placeNamed(name) ?? (byStem && extensionOf(byStem.page.path) === extensionOf(name) ? byStem : undefined);
    if (found) return found;
    const path = this.project.pathOf('topic', name);
    // An address is in NFC, and a key scope or a branch's prefix in the name may not be.
    const page =
      path === undefined
        ? allPagesOf(publication).find((each) => each.name.normalize() === name)
        : publication.firstPageOf(path);
    return page && { page };
  }

  /** When a page's own files last changed. What it reuses from others does not count. */
  modifiedOf({ publication, page }: TopicUse): number | undefined {
    const times = publication.filesOf(page).map((path) => this.project.catalog.record(path)?.modified ?? 0);
    return times.reduce((a, b) => Math.max(a, b), 0) || undefined;
  }

  resolve(use: TopicUse, linker: Linker): Promise<ResolvedTopic | undefined> {
    return resolvePage(this.project, use, linker);
  }

  book(map: string | undefined, part: BookPart, format: BookFormat): Promise<WrittenBook> {
    return bookOf(this.#scope(map), part, format);
  }

  /** A map's index or glossary. With `isChunked`, it links to the pages that `chunk` makes. */
  async generatedList(map: string, name: ListName, linker: Linker, isChunked: boolean): Promise<GeneratedList> {
    const publication = await this.publication(map);
    const terms = await termsOfScope(this.#scope(map));
    const chunked = isChunked ? publication.chunked() : undefined;
    return compileList(name, { publication, terms, lang: this.id.lang, linker, chunked });
  }

  /** Searches a map, or else all that the view shows. */
  search<Result>(
    map: string | undefined,
    search: Search,
    present: (results: SearchResults) => Promise<Result>,
  ): Promise<Result> {
    const scope = { ...this.#scope(map ? this.#checked(map) : this.onlyMap), defaultMap: this.group.settings.map };
    return searchPages(scope, search, present);
  }

  async passages(map: string, request: Omit<PassageRequest, 'rendering'>): Promise<PassageBatch> {
    const rendering = { lang: this.id.lang, labelOverrides: await this.labelOverrides() };
    return readPassages(this.#scope(this.#checked(map)), { ...request, rendering });
  }

  sync(map: string, request: SyncRequest): Promise<SyncBatch> {
    return synchronize({ ...this.#scope(this.#checked(map)), isLimited: this.onlyMap !== undefined }, request);
  }

  /** The pages of a map that read differently in another view of the group. With none, all are new. */
  async changesSince(earlier: GroupView | undefined, map: string): Promise<PageChange[]> {
    const scopeIn = (view: GroupView): Scope => view.#scope(view.#checked(map));
    return changedPages(scopeIn(this), earlier?.pathOf('map', map) === map ? scopeIn(earlier) : undefined);
  }

  async file(path: string, type: 'image' | 'file' = 'file'): Promise<StoredFile | undefined> {
    const file = await this.findFile(path);
    return type === 'image' && file?.kind !== 'image' ? undefined : file;
  }

  protected sortedByName(kind: DocumentKind, paths: Iterable<string>): ListedDocument[] {
    const documents = Array.from(paths, (path) => ({ kind, path, name: `${kind}/${this.nameOf(path)}` }));
    return documents.sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  #scope<Map extends string | undefined>(map: Map): Scope & { map: Map } {
    return { project: this.project, conditions: this.conditions, map, isAnonymous: !isMember(this.caller) };
  }

  #checked(map: string): string {
    if (this.pathOf('map', map) !== map) throw new Problem('not-found', `The group has no map "${map}".`);
    refuseMalformed(this.project, map);
    return map;
  }
}
