import { text, textOf } from '../xml/tree.js';
import { hrefTo, type Reference, type Target } from './anchors.js';
import { escapeMarkup } from './html/serialize.js';
import { collapse } from './html/tree.js';
import { findTarget } from './page.js';

/** U+FFFF is no character, so XML cannot hold it, and neither format's writer escapes it. */
const PLACEHOLDER = /\uffff(\d+)\uffff/g;

interface Page {
  id: string;
  targets: ReadonlyMap<string, Target>;
}

/**
 * Links between the pages of a book. A page is written as text before later ones are loaded, so each link gets
 * placeholders for its href and label, which are filled in at the end.
 */
export class BookLinks {
  readonly #pages = new Map<string, Page>();
  readonly #values: (() => string)[] = [];

  /** Links lead to the first use of a page. */
  addPage(url: string, page: Page): void {
    if (!this.#pages.has(url)) this.#pages.set(url, page);
  }

  /** Takes only strings from the reference, so that the page's tree can be let go. */
  defer({ link, fragment, labelHolder }: Reference, url: string): void {
    const outside = link.attributes.href ?? '';
    link.attributes.href = this.#placeholder(this.#href(url, fragment, outside));
    if (!labelHolder || !fragment.includes('/')) return;
    labelHolder.children = [text(this.#placeholder(this.#label(url, fragment, collapse(textOf(labelHolder)))))];
  }

  complete(written: string): string {
    return written.replace(PLACEHOLDER, (_, index) => this.#values[Number(index)]?.() ?? '');
  }

  #placeholder(value: () => string): string {
    return `\uffff${this.#values.push(value) - 1}\uffff`;
  }

  #href(url: string, fragment: string, outside: string): () => string {
    return () => {
      const page = this.#pages.get(url);
      if (page) return hrefTo((findTarget(page.targets, fragment) ?? page).id);
      // A character reference is the one escape that holds in an attribute and in a Markdown destination.
      return outside.replace(/[&()']/g, (character) => `&#${character.charCodeAt(0)};`);
    };
  }

  #label(url: string, fragment: string, title: string): () => string {
    return () => escapeMarkup(this.#pages.get(url)?.targets.get(fragment)?.label ?? title);
  }
}
