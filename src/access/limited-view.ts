import { type Group, isDocumentKind, type Settings } from '../catalog/index.js';
import { allPagesOf, limitPublication, type TopicUse, titleOfPage } from '../delivery/index.js';
import type { Conditions, DocumentKind, FileKind, Publication } from '../dita/index.js';
import { publishedAssets } from '../sync/index.js';
import type { Caller } from './caller.js';
import { fileOfLook, type StoredFile, storedFile } from './files.js';
import { GroupView, type ListedDocument } from './view.js';

export function limited(conditions: Conditions, { linked }: Settings): Conditions {
  return { ...conditions, isLimited: true, hasLinkedPages: linked };
}

/** One map through one filter, resolved. Sources, the other maps and unused files do not exist in it. */
export class LimitedView extends GroupView {
  readonly onlyMap: string;
  readonly settings: undefined;
  readonly filters: undefined;
  #publication?: Promise<Publication>;
  #assets?: Promise<ReadonlySet<string>>;

  constructor(group: Group, caller: Caller | undefined, conditions: Conditions, map: string) {
    super(group, caller, limited(conditions, group.settings));
    this.onlyMap = map;
  }

  pathOf(kind: DocumentKind, name: string): string | undefined {
    return kind === 'map' && this.project.pathOf(kind, name) === this.onlyMap ? this.onlyMap : undefined;
  }

  pathsOf(kind: FileKind): string[] {
    return kind === 'map' ? [this.onlyMap] : [];
  }

  async documents(kind: DocumentKind): Promise<ListedDocument[]> {
    const pages = kind === 'topic' && allPagesOf(await this.#published());
    return this.sortedByName(kind, pages ? new Set(pages.map(({ path }) => path)) : this.pathsOf(kind));
  }

  async rootMaps(): Promise<string[]> {
    return [this.onlyMap];
  }

  async titleOf({ path }: { path: string }): Promise<string | undefined> {
    const publication = await this.#published();
    const page = publication.firstPageOf(path);
    return path === this.onlyMap ? publication.title() : page && titleOfPage(publication, page);
  }

  async useOf(path: string): Promise<TopicUse | undefined> {
    const publication = await this.#published();
    const page = publication.firstPageOf(path);
    return page && { map: this.onlyMap, publication, page };
  }

  override async publication(map: string): Promise<Publication> {
    return limitPublication(await super.publication(map));
  }

  async files(type: 'image' | 'file'): Promise<string[]> {
    const kinds = ['image', type];
    return [...(await this.#used())].filter((path) => kinds.includes(this.project.kindOf(path) ?? '')).sort();
  }

  protected async findFile(path: string): Promise<StoredFile | undefined> {
    const ofLook = await fileOfLook(this.group, path);
    if (ofLook) return ofLook;
    const isUsed = (await this.#used()).has(path) && !isDocumentKind(this.project.kindOf(path));
    return isUsed ? storedFile(this.group, path) : undefined;
  }

  #published(): Promise<Publication> {
    this.#publication ??= this.publication(this.onlyMap);
    return this.#publication;
  }

  #used(): Promise<ReadonlySet<string>> {
    this.#assets ??= publishedAssets({ project: this.project, conditions: this.conditions, map: this.onlyMap });
    return this.#assets;
  }
}
