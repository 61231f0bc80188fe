import { filesOfLook } from '../../catalog/index.js';
import type { Item } from '../../client/index.js';
import { create, firstTopic, titleOfTopic } from '../../dita/index.js';
import { digest, inBlocks, mapInParallel, merged } from '../../util/index.js';
import { text } from '../../xml/index.js';
import { checksumOf } from '../checksum.js';
import { Kept } from '../kept.js';
import { progress, say } from '../terminal.js';
import type { Frame, FramedText, PagePlace, PageText, SiteOptions, Writer } from './format.js';
import type { Output } from './output.js';
import type { PageLinks, Site } from './site.js';
import type { SourcePage } from './source.js';

/** What a run knows of a page that it has written, so that the next can keep the page and report on it unread. */
export interface PageRecord {
  file: string;
  /** The source's URL. */
  href: string;
  stamp: string;
  lang: string;
  isUnreadable?: true;
  /** A digest of each of its errors. */
  errors: string[];
  links: PageLinks;
  /** Digests: of its name and the files that its links lead to; and of `Frame.navigation`. */
  targets: string;
  navigation: string;
  /** With where in the file its HTML stands. It has a hash where the site has a search. */
  text?: Omit<PageText, 'html'> & { start: number; end: number; hash?: string };
}

export interface PagesState {
  /** A digest of what shows on every page. */
  settings: string;
  records: Kept<PageRecord>[];
}

/** Stands for a topic that cannot be read, so that the links to it still lead somewhere. */
function emptyPage({ name, title }: Item): SourcePage {
  const root = create('topic/topic', { id: 'unreadable' }, [create('topic/title', {}, [text(title || name)])]);
  return { path: '', root, diagnostics: [], breadcrumbs: [] };
}

/**
 * Small pages go through each stage together, which keeps that stage's code in the processor's cache. A large page goes
 * alone, so that its trees die young.
 */
const BYTES_AT_ONCE = 64_000;

const navigationOf = ({ navigation }: Frame): string => digest(navigation ?? null);

/** Takes a page whose file this run has written or found intact. */
export function readText({ file, text }: PageRecord, output: Output): PageText | undefined {
  return text && { title: text.title, details: text.details, html: [output.textOf(file).slice(text.start, text.end)] };
}

/** Writes the pages of a site, except those that would come out as an earlier run left them. */
export class PageWriter {
  /** How many pages were not resolved. */
  kept = 0;
  /** Whether the frames are as they were, but for the source's `newTitles`. */
  readonly #keepsOutline: boolean;
  readonly #settings: string;
  readonly #earlier: Map<string, Kept<PageRecord>>;

  constructor(
    private readonly site: Site,
    private readonly writer: Writer,
    private readonly output: Output,
    private readonly options: SiteOptions,
    earlier: PagesState | undefined,
  ) {
    const { lang, title, labelOverrides, look } = site.source;
    const lookFiles = filesOfLook(look).map((path) => site.freeFile(path));
    this.#settings = digest([site.index, site.lists, options, lang, title, labelOverrides, look, lookFiles]);
    const records = earlier?.settings === this.#settings ? earlier.records : [];
    this.#earlier = new Map(records.map((record) => [record.value.file, record]));
    // The count tells whether the linked pages are left out.
    this.#keepsOutline = site.source.newTitles !== undefined && records.length === site.pages.length;
  }

  /** Whether every frame is as it was. */
  get keepsFrames(): boolean {
    return this.#keepsOutline && this.site.source.newTitles?.size === 0;
  }

  #keepsFrame(place: PagePlace): boolean {
    return this.keepsFrames || (this.#keepsOutline && this.writer.mayShowNewTitle?.(place) === false);
  }

  async writeAll(onPage: (position: number, record: PageRecord) => Promise<void>): Promise<PagesState> {
    const { source, pages } = this.site;
    const advance = progress('Writing pages', pages.length);
    const records: Kept<PageRecord>[] = [];
    const sizeOf = ([, { item }]: [number, Site['pages'][number]]): number => source.sizeOf?.(item) ?? 0;
    for (const block of inBlocks([...pages.entries()], sizeOf, BYTES_AT_ONCE)) {
      await mapInParallel(block, async ([position, { item, file }]) => {
        const earlier = this.#earlier.get(file);
        const kept = earlier && (await this.#keep(earlier.value, item, position));
        if (kept) this.kept++;
        const record = kept ?? (await this.#write(item, file, position));
        records[position] = record === earlier?.value ? earlier : Kept.of(record);
        await onPage(position, record);
        advance();
      });
    }
    return { settings: this.#settings, records };
  }

  #targetsOf({ name }: Item, links: PageLinks): string {
    return digest([name, this.site.filesOf(links)]);
  }

  /** Nothing, if the page must be resolved. */
  async #keep(record: PageRecord, item: Item, position: number): Promise<PageRecord | undefined> {
    const { file } = record;
    // Another page may have had this file, and its links must not add to the assets.
    const unchanged = record.href === item.href && this.site.source.unchangedPage?.(item);
    if (!unchanged || record.targets !== this.#targetsOf(item, record.links)) return undefined;
    if (!this.output.isIntact([file, record.stamp])) return undefined;
    const place = { file, position, ...unchanged };
    if (!this.#keepsFrame(place)) {
      const frame = await this.writer.frame(place);
      const navigation = navigationOf(frame);
      if (navigation !== record.navigation) return this.#reframe(record, frame, navigation);
    }
    this.output.keep(file);
    return record;
  }

  /** Puts the earlier text of a page into its present frame, where the format can. */
  #reframe(record: PageRecord, frame: Frame, navigation: string): PageRecord | undefined {
    const text = readText(record, this.output);
    const content = text && frame.refill?.(text, record.lang);
    return content && { ...record, navigation, ...this.#save(record.file, content) };
  }

  #save(file: string, content: string | FramedText): Pick<PageRecord, 'stamp' | 'text'> {
    if (typeof content === 'string') return { stamp: this.output.writeStamped(file, content) };
    const {
      before,
      text: { html, title, details },
      after,
    } = content;
    const hash = this.options.hasSearch ? checksumOf(html.join('')) : undefined;
    const end = html.reduce((sum, piece) => sum + piece.length, before.length);
    return {
      stamp: this.output.writeStamped(file, [before, ...html, after]),
      text: { title, details, start: before.length, end, hash },
    };
  }

  async #write(item: Item, file: string, position: number): Promise<PageRecord> {
    const { site } = this;
    const found = await site.source.page(item);
    if (typeof found === 'string') say(found);
    const page = typeof found === 'string' ? emptyPage(item) : found;
    const { root } = page;
    // These name what the filter hides, and an export is made to be handed on.
    const diagnostics = page.diagnostics.filter(({ code }) => !code.startsWith('excluded-'));
    const links = site.relink(file, root);
    const lang = firstTopic(root).attributes['xml:lang'] || root.attributes['xml:lang'] || site.source.lang;
    const placed = merged(page, { file, position, lang, title: titleOfTopic(root) || item.name, diagnostics });
    const frame = await this.writer.frame(placed);
    return {
      file,
      href: item.href,
      ...this.#save(file, frame.fill(placed)),
      lang,
      isUnreadable: typeof found === 'string' || undefined,
      errors: diagnostics.filter(({ severity }) => severity === 'error').map(digest),
      links,
      targets: this.#targetsOf(item, links),
      navigation: navigationOf(frame),
    };
  }
}
