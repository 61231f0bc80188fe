import { digest } from '../../util/index.js';
import type { Element } from '../../xml/index.js';
import { childOf, childrenOf, create, type ElementTest, is } from '../common/classes.js';
import type { Diagnostic } from '../common/diagnostic.js';
import { holdsType, unpack } from '../common/packed.js';
import { hasTitleRole, isNavtitle, plainText } from '../common/text.js';
import { versionOf } from '../load/formats.js';
import type { Project } from '../load/project.js';
import { mapTitleOf } from '../load/summary/summary.js';
import { entryTreeOf } from '../publication/model/entries.js';
import type { MapModel } from '../publication/model/model.js';
import { pageIndexOf } from '../publication/model/page-index.js';
import { formerNamesOf, withPeers } from '../publication/model/places.js';
import type {
  Entry,
  Linker,
  OfferedList,
  OtherTitles,
  Page,
  Place,
  Publication,
  ResolvedTopic,
  TrackedTitle,
} from '../publication/model/publication.js';
import { type MapMetadata, metadataOf, type Topicref, topicrefAt } from '../publication/model/topicref.js';
import { navigationTitle, shortDescription } from './handlers/links/titles.js';
import { topicText } from './handlers/links/topic-text.js';
import { resolveOnePage, setupOf } from './page.js';
import { Resolver } from './resolver.js';
import { contextOfMetadata, resolveMetadata } from './state/map-text.js';
import { rerunQuery } from './state/query-tracker.js';
import type { WalkState } from './state/state.js';
import { checkMap, resolveWholeMap } from './whole-map.js';

const indexResourceIds = ({ data }: MapModel) => new Map(data.resourceIds);

/** A publication as its map has it, with a page for each use of a file. */
export abstract class BasePublication implements Publication {
  abstract readonly isChunked: boolean;
  protected readonly resolver: Resolver;
  private grammars: string | undefined;

  constructor(
    protected readonly project: Project,
    protected readonly model: MapModel,
  ) {
    this.resolver = new Resolver({ project, model });
  }

  get pages(): readonly Page[] {
    return pageIndexOf(this.model).pages;
  }

  get linkedPages(): readonly Page[] {
    return pageIndexOf(this.model).linkedPages;
  }

  get formerNames(): ReadonlyMap<string, Place> {
    return this.model.derive(formerNamesOf);
  }

  abstract chunked(): Publication;

  filesOf({ path }: Page): string[] {
    return [path];
  }

  get entries(): readonly Entry[] {
    return entryTreeOf(this.model).top;
  }

  diagnostics(): Promise<Diagnostic[]> {
    return this.resolver.run((state) => {
      checkMap(state, this.model);
      return state.diagnostics.list();
    });
  }

  title(): Promise<string> {
    return this.resolver.run((state) => this.mapTitle(state));
  }

  otherTitles(): Promise<OtherTitles> {
    const metadata = metadataOf(this.model, 0);
    return this.resolver.run((state) => {
      const find = (matches: ElementTest) => state.narrow(resolveMetadata(state, metadata, matches));
      const title = find((element) => is(element, 'bookmap/booktitle'));
      const library = plainText(childOf(title, 'bookmap/booklibrary'));
      const written = [
        ...childrenOf(title, 'bookmap/booktitlealt'),
        find((element) => hasTitleRole(element, 'subtitle')),
      ];
      const subtitles = written.map(plainText).filter(Boolean);
      return { ...(library && { library }), ...(subtitles.length > 0 && { subtitles }) };
    });
  }

  lists(): Promise<OfferedList[]> {
    return this.resolver.run((state) =>
      this.model.data.lists.map(({ name, node }) => ({
        name,
        title:
          node === undefined || this.model.setting(node).kind !== 'topicref'
            ? ''
            : navigationTitle(state, topicrefAt(this.model, node)),
      })),
    );
  }

  indexKeywords(): Promise<[Entry, Element][]> {
    const holders: [Entry, MapMetadata][] = [];
    const visit = (entry: Entry): void => {
      for (const metadata of this.topicrefOf(entry).metadata) {
        const elements = metadata.elements.filter((packed) => holdsType(packed, 'topic/indexterm'));
        if (elements.length > 0) holders.push([entry, { ...metadata, elements }]);
      }
      entry.children.forEach(visit);
    };
    this.entries.forEach(visit);
    return this.resolver.run((state) =>
      holders.map(([entry, metadata]): [Entry, Element] => {
        const context = contextOfMetadata(state, metadata).with({ isTextOnly: true });
        const resolved = metadata.elements.flatMap((packed) => context.resolve(unpack(packed)) ?? []);
        const holder = create('map/topicmeta', {}, resolved);
        state.narrow(holder);
        return [entry, holder];
      }),
    );
  }

  placeOf(place: Place): Place | undefined {
    return place;
  }

  findPage(name: string): Page | undefined {
    return pageIndexOf(this.model).named(name);
  }

  firstPageOf(path: string): Page | undefined {
    const nodes = pageIndexOf(this.model).nodesOf(path);
    return this.pageAt(nodes.find((node) => !this.model.node(node).withheld));
  }

  findByResourceId(id: string): Place | undefined {
    return pageIndexOf(this.model).placeOf(this.model.derive(indexResourceIds).get(id) ?? -1);
  }

  indexOf(page: Page): number {
    return pageIndexOf(this.model).positionOf(page);
  }

  entryOf(page: Page): Entry | undefined {
    return entryTreeOf(this.model).byNode[pageIndexOf(this.model).nodeOf(page) ?? -1];
  }

  titleOf(entry: Entry): Promise<string> {
    const topicref = this.topicrefOf(entry);
    return this.resolver.run((state) => navigationTitle(state, topicref));
  }

  trackedTitleOf(entry: Entry): Promise<TrackedTitle> {
    const topicref = this.topicrefOf(entry);
    return this.tracked((state) => navigationTitle(state, topicref));
  }

  shortdescOf(entry: Entry): Promise<string> {
    const topicref = this.topicrefOf(entry);
    return this.resolver.run((state) => shortDescription(state, topicref));
  }

  titleOfFile(path: string): Promise<string | undefined> {
    return this.resolver.run((state) => {
      const info = state.queries.ask('topic', path, '', '', '');
      return info.isExcluded ? undefined : topicText(state, { path, info }, 'title');
    });
  }

  resolve(page: Page, linker: Linker): Promise<ResolvedTopic | undefined> {
    return resolveOnePage(this.resolver, page, withPeers(linker));
  }

  resolveMap(linker: Linker): Promise<ResolvedTopic> {
    return this.resolver.run((state) => resolveWholeMap(state, this.model), { linker: withPeers(linker) });
  }

  fingerprint(page: Page, dependencies: readonly string[]): string {
    const { project, model, resolver } = this;
    // A grammar gives documents their classes and entities, so any page may depend on it.
    this.grammars ??= digest(project.grammarPaths().map((path) => [path, project.hashOf(path)]));
    const setup = setupOf(resolver.db, page);
    const own = [page.path, page.name, versionOf(project, page.path), model.rulesOf(setup.usage.branch).digest];
    return digest([this.grammars, own, setup, dependencies.map((query) => rerunQuery(resolver.db, query))]);
  }

  protected tracked(title: (state: WalkState) => string): Promise<TrackedTitle> {
    return this.resolver.run((state): TrackedTitle => [title(state), state.queries.dependencies]);
  }

  protected mapTitle(state: WalkState): string {
    const { map } = this.model.data;
    const metadata = metadataOf(this.model, 0);
    const title = resolveMetadata(state, metadata, (element) => is(element, 'topic/title') || isNavtitle(element));
    return mapTitleOf(state.narrow(title)) || (map === undefined ? '' : this.project.nameOf(map));
  }

  protected topicrefOf(entry: Entry): Topicref {
    return topicrefAt(this.model, entryTreeOf(this.model).nodes.get(entry) ?? -1);
  }

  private pageAt(node: number | undefined): Page | undefined {
    return pageIndexOf(this.model).named(this.model.node(node ?? -1).page);
  }
}
