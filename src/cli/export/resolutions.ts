import { flattenEntries } from '../../delivery/index.js';
import {
  buildPublication,
  type Entry,
  openPublication,
  type Page,
  type PageTerms,
  type Publication,
  type PublicationData,
} from '../../dita/index.js';
import { digest, remember } from '../../util/index.js';
import type { FolderProject } from '../folder-project.js';
import { Kept } from '../kept.js';
import { Changes, type Earlier, isSameJson } from './changes.js';
import type { Choice, PageResult, ResolutionsState, Result, TitleResult } from './resolutions-state.js';

function open(project: FolderProject, data: PublicationData, { isChunked }: Choice): Publication {
  const publication = openPublication(project, data);
  return isChunked ? publication.chunked() : publication;
}

/**
 * A folder's publication, which knows the pages and titles that would resolve as they did in an earlier run. It keeps
 * that run's summaries rather than its fingerprints, so only a page that an edit may reach is ever fingerprinted.
 */
export class Resolutions {
  readonly publication: Publication;
  /** By the name of each page so far. */
  readonly terms: Map<string, PageTerms> = new Map();
  readonly #pages = new Map<string, Kept<PageResult>>();
  readonly #titles: TitleResult[] = [];
  readonly #earlierPages: Map<string, Kept<PageResult>>;
  /** The earlier queries whose results may have changed. Without it, anything may have. */
  readonly #suspects: Set<number> | undefined;
  /** With `#suspects`, the earlier queries keep their positions, so that their results can be kept as they are. */
  readonly #positions: Map<string, number>;
  #earlierPublication: Publication | undefined;
  #hasNewTerms = false;
  #keywords: string | undefined;

  private constructor(
    private readonly project: FolderProject,
    private readonly choice: Choice,
    private readonly data: Kept<PublicationData>,
    private readonly earlier?: Earlier,
    changes?: Changes,
  ) {
    this.publication = open(project, data.value, choice);
    this.#earlierPages = new Map(earlier?.state.pages);
    this.#suspects = changes?.suspectsUnder(data.value);
    this.#positions = new Map(this.#suspects && earlier?.state.queries.map((query, position) => [query, position]));
  }

  /** All that the map leads to must be loaded. */
  static async open(project: FolderProject, choice: Choice, earlier?: Earlier): Promise<Resolutions> {
    const changes = earlier && new Changes(earlier, project, choice);
    const known = changes?.keepPublication ? earlier?.state.data : undefined;
    const data = known ?? Kept.of(await buildPublication(project, choice.map, choice.conditions));
    return new Resolutions(project, choice, data, earlier, changes);
  }

  /** Of all the entries. */
  async titles(): Promise<Map<Entry, string>> {
    const titles = new Map<Entry, string>();
    for (const [position, entry] of flattenEntries(this.publication.entries).entries()) {
      let result = this.#suspects && this.earlier?.state.titles[position];
      if (!result || this.#suspectsOf(result).length > 0) {
        const [title, inputs] = await this.publication.trackedTitleOf(entry);
        result = { title, inputs: this.#positionsOf(inputs) };
      }
      this.#titles[position] = result;
      titles.set(entry, result.title);
    }
    return titles;
  }

  /** Nothing, unless the pages and the entries are otherwise as they were. For after `titles`. */
  get newTitles(): Set<string> | undefined {
    const before = this.#suspects && this.earlier?.state.titles;
    return before && new Set(this.#titles.flatMap(({ title }, at) => (title === before[at]?.title ? [] : title)));
  }

  /** Whether the pages and the map give the index and the glossary what they gave. For after all are recorded. */
  get keepTerms(): boolean {
    return !this.#hasNewTerms && this.#keywords === this.earlier?.state.keywords;
  }

  /** The map's own index terms. */
  async recordKeywords(): Promise<void> {
    this.#keywords = digest((await this.publication.indexKeywords()).map(([, holder]) => holder));
  }

  record({ name }: Page, inputs: readonly string[], terms: PageTerms | undefined): void {
    this.#hasNewTerms ||= !terms || !isSameJson(terms, this.#earlierPages.get(name)?.value.terms);
    if (terms) this.terms.set(name, terms);
    if (inputs.length > 0) this.#pages.set(name, Kept.of({ inputs: this.#positionsOf(inputs), terms }));
    else this.#pages.delete(name);
  }

  /** Whether the page would resolve as it did. If so, it is recorded as it was. */
  carryOver(page: Page): boolean {
    const known = this.#earlierPages.get(page.name);
    if (!known || !this.earlier) return false;
    const { project, state } = this.earlier;
    const inputs = this.#suspectsOf(known.value).map((position) => state.queries[position] ?? '');
    if (inputs.length > 0) {
      this.#earlierPublication ??= open(project, state.data.value, state.choice);
      const before = this.#earlierPublication.findPage(page.name);
      if (before?.path !== page.path || before.name !== page.name) return false;
      if (this.#earlierPublication.fingerprint(before, inputs) !== this.publication.fingerprint(page, inputs))
        return false;
    }
    const { terms } = known.value;
    if (terms) this.terms.set(page.name, terms);
    this.#pages.set(page.name, this.#suspects ? known : Kept.of({ inputs: this.#positionsOf(inputs), terms }));
    return true;
  }

  state(): ResolutionsState | undefined {
    const { choice, data } = this;
    const project = this.project.snapshot();
    const queries = [...this.#positions.keys()];
    return (
      project && {
        project,
        choice,
        data,
        queries,
        pages: [...this.#pages],
        titles: this.#titles,
        keywords: this.#keywords,
      }
    );
  }

  #positionsOf(queries: readonly string[]): number[] {
    return queries.map((query) => remember(this.#positions, query, () => this.#positions.size));
  }

  #suspectsOf({ inputs }: Result): number[] {
    return inputs.filter((position) => this.#suspects?.has(position) ?? true);
  }
}
