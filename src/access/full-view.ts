import {
  type EventPage,
  isDocumentKind,
  missingFilesOfLook,
  type RoleView,
  readEvents,
  type Settings,
  shadowedFiles,
} from '../catalog/index.js';
import {
  checkFile,
  DefaultMaps,
  type DiagnosticsPage,
  diagnose,
  publicationOf,
  readableRootMaps,
  refuseMalformed,
  type TopicUse,
} from '../delivery/index.js';
import {
  type Diagnostic,
  type DocumentKind,
  type FileKind,
  isFilterFault,
  isXmlDocument,
  type Linker,
  loadSource,
  type ResolvedTopic,
  type Summary,
  usersOf,
} from '../dita/index.js';
import { Problem } from '../util/index.js';
import type { Element } from '../xml/index.js';
import { hasRight, refusal } from './caller.js';
import { fileOfLook, lookFilesOf, type StoredFile, storedFile } from './files.js';
import { GroupView, type ListedDocument } from './view.js';

/** Every file of a group, sources included, under whichever conditions the caller asks for. */
export class FullView extends GroupView {
  readonly onlyMap: undefined;
  readonly #defaultMaps = new DefaultMaps(this.project, this.conditions, this.group.settings.map);

  get settings(): Settings {
    return this.group.settings;
  }

  get filters(): { all: string[]; chosen: string[] } {
    const usable = this.pathsOf('filter').filter((path) => !this.summaryOf(path)?.fault);
    const nameOf = (path: string): string => this.nameOf(path);
    return { all: usable.map(nameOf), chosen: this.conditions.filters.map(nameOf) };
  }

  kindOf(path: string): FileKind | undefined {
    return this.project.kindOf(path);
  }

  pathOf(kind: DocumentKind, name: string): string | undefined {
    return this.project.pathOf(kind, name);
  }

  pathsOf(kind: FileKind): readonly string[] {
    return this.project.pathsOf(kind);
  }

  summaryOf(path: string): Summary | undefined {
    return this.project.summaryOf(path);
  }

  async documents(kind: DocumentKind): Promise<ListedDocument[]> {
    const sort = (): ListedDocument[] => this.sortedByName(kind, this.pathsOf(kind));
    return this.project.perStructure(`sorted-${kind}`, sort, (all) => all.length);
  }

  rootMaps(): Promise<string[]> {
    return readableRootMaps(this.project);
  }

  async titleOf({ kind, path }: Omit<ListedDocument, 'name'>, isResolved: boolean): Promise<string | undefined> {
    if (kind === 'filter' || !isResolved) return this.summaryOf(path)?.title;
    const publication =
      kind === 'map' ? await this.#defaultMaps.publication(undefined) : (await this.useOf(path))?.publication;
    return publication?.titleOfFile(path);
  }

  useOf(path: string): Promise<TopicUse | undefined> {
    return this.#defaultMaps.useOf(path);
  }

  override resolve(use: TopicUse, linker: Linker): Promise<ResolvedTopic | undefined> {
    refuseMalformed(this.project, use.page.path);
    return super.resolve(use, linker);
  }

  async files(type: 'image' | 'file'): Promise<readonly string[]> {
    return type === 'image' ? this.pathsOf(type) : this.project.allPaths();
  }

  protected async findFile(path: string): Promise<StoredFile | undefined> {
    return storedFile(this.group, path) ?? fileOfLook(this.group, path);
  }

  /** Whether a document is made from a file in another format, so that its XML is stored nowhere. */
  isConverted(path: string): boolean {
    return isDocumentKind(this.kindOf(path)) && !(isXmlDocument(path) && this.project.catalog.keyOf(path));
  }

  /** A document with its classes and default attributes, and as it is written. */
  async parse(path: string): Promise<{ root: Element; written: Element; diagnostics: Diagnostic[] }> {
    const { project } = this;
    refuseMalformed(project, path);
    const [{ root, diagnostics }, source] = await Promise.all([
      project.document(path),
      this.isConverted(path)
        ? project.document(path)
        : project.read(path).then((bytes) => loadSource(path, bytes, project)),
    ]);
    if (root && source.root) return { root, written: source.root, diagnostics };
    throw new Problem('invalid-content', `"${path}" cannot be read: ${diagnostics[0]?.message}`);
  }

  /** Of a map's publication, or else of the whole group. */
  diagnose(map: string | undefined, range: { start: number; limit: number }): Promise<DiagnosticsPage> {
    const ofGroup = async () => [
      ...shadowedFiles(this.project),
      // A release that lacks such a file takes the working copy's.
      ...(this.group.release ? [] : missingFilesOfLook(this.project, await lookFilesOf(this.group))),
      ...(await this.#whyNothingIsPublished(map)),
    ];
    return diagnose(this.project, this.#defaultMaps, map, range, ofGroup);
  }

  async checkFile(path: string): Promise<Diagnostic[]> {
    const own = [...shadowedFiles(this.project, path), ...(await checkFile(this.project, this.#defaultMaps, path))];
    const isInput = this.kindOf(path) === 'map' || this.kindOf(path) === 'filter';
    return isInput ? [...own, ...(await this.#whyNothingIsPublished())] : own;
  }

  /** The faults for which a limited view shows nothing. Its readers get no reason, so the group's members must. */
  async #whyNothingIsPublished(asked?: string): Promise<Diagnostic[]> {
    const { visibility, map: publicMap, filter: publicFilter, views = [] } = this.settings;
    const limits: Partial<RoleView>[] = [
      ...(visibility === 'published' ? [{ map: publicMap, filter: publicFilter }] : []),
      ...(visibility === 'public' ? [] : views),
    ];
    const diagnostics: Diagnostic[] = [];
    for (const { role, map: mapName = '', filter } of limits) {
      const map = this.pathOf('map', mapName);
      if (map === undefined || (asked ?? map) !== map) continue;
      const filters = filter === undefined ? [] : [this.pathOf('filter', filter) ?? filter];
      const publication = await publicationOf(this.project, map, { filters, when: {} });
      const who = role === undefined ? 'without a token' : `with the role "${role}"`;
      for (const fault of (await publication.diagnostics()).filter(isFilterFault)) {
        const message = `Readers ${who} get nothing until this is mended. ${fault.message}`;
        diagnostics.push({ ...fault, code: 'nothing-published', message });
      }
    }
    return diagnostics;
  }

  async usersOf(path: string): Promise<{ path: string; line: number; kind: string }[]> {
    return usersOf(this.project, path);
  }

  async events(since: string | undefined, limit: number): Promise<EventPage> {
    if (this.group.release) throw refusal(this.caller, 'While a release is live, the events need the right to write.');
    const page = await readEvents(this.group, since, limit);
    if (hasRight(this.caller, this.id.name, 'read')) return page;
    // Authors are named to members only, and an earlier group of this name may have been private.
    const events = page.events.filter(({ time }) => time > (this.settings.deletedAt ?? 0));
    return { ...page, events: events.map((event) => ({ ...event, author: undefined })) };
  }
}
