import { setImmediate } from 'node:timers/promises';
import { digest, encodePath } from '../../util/index.js';
import { say } from '../terminal.js';
import type { Output, Stamped } from './output.js';
import { Pagefind } from './pagefind.js';
import { type PageRecord, readText } from './pages.js';

export interface SearchState {
  /** A digest of what was indexed of each page. */
  texts: string[];
  files: Stamped[];
}

/**
 * The search of a site. Pagefind can only build a whole index. It starts at the first text that differs from the earlier
 * run's, and then works beside the writing of the pages.
 */
export class SearchIndex {
  readonly #records: PageRecord[] = [];
  readonly #texts: string[] = [];
  #pagefind: Pagefind | undefined;
  #indexed = 0;
  #isOutdated = false;

  constructor(
    private readonly output: Output,
    private readonly earlier: SearchState | undefined,
  ) {}

  /** Takes the pages in any order, each once its file is written or kept. */
  async add(position: number, record: PageRecord): Promise<void> {
    const { file, lang, text } = record;
    if (!text?.hash) return;
    this.#records[position] = record;
    this.#texts[position] = digest([file, lang, text.title, text.hash]);
    this.#isOutdated ||= this.#texts[position] !== this.earlier?.texts[position];
    if (!this.#isOutdated) return;
    this.#feed();
    // The pipe to Pagefind moves only between tasks.
    await setImmediate();
  }

  async finish(): Promise<SearchState | undefined> {
    const { output, earlier } = this;
    const isSame = !this.#isOutdated && earlier?.texts.length === this.#texts.length;
    if (isSame && output.keepAll(earlier.files)) return earlier;
    this.#feed();
    if (!this.#pagefind) return undefined;
    say('Building the search index');
    const files = await this.#pagefind.files();
    output.claim(files.map(([file]) => file));
    return { texts: this.#texts, files: files.map(([file, content]) => [file, output.writeStamped(file, content)]) };
  }

  async close(): Promise<void> {
    await this.#pagefind?.close();
  }

  /** In the order of the pages, so that the index is the same on each run. */
  #feed(): void {
    for (let record = this.#records[this.#indexed]; record; record = this.#records[++this.#indexed]) {
      const text = readText(record, this.output);
      this.#pagefind ??= new Pagefind(record.lang);
      if (text) this.#pagefind.add({ title: text.title, html: text.html.join(''), href: encodePath(record.file) });
    }
  }
}
