import type { TocEntry } from '../../client/index.js';
import { childOf, is } from '../../dita/classes.js';
import { plainText } from '../../dita/text.js';
import type { Element } from '../../xml/tree.js';
import type { Site } from './site.js';
import type { SourcePage } from './source.js';

/** A resolved page whose links are relative already. */
export interface PlacedPage extends SourcePage {
  file: string;
  /** In reading order. */
  position: number;
  title: string;
  lang: string;
}

export interface Writer {
  page(page: PlacedPage): string | Promise<string>;
  /** The file to start from. `lang` is the first page's. */
  index(lang: string): string | Promise<string>;
}

export interface Format {
  /** Files that are the same for every publication, by path. */
  fixedFiles?: Readonly<Record<string, string>>;
  writerFor(site: Site): Writer;
}

/** A file of several topics is described by the first. */
export function firstTopic(root: Element): Element {
  return is(root, 'topic/topic') ? root : (childOf(root, 'topic/topic') ?? root);
}

export function titleOf(root: Element): string {
  return plainText(childOf(firstTopic(root), 'topic/title'));
}

/** The table of contents, with its links as the index file has them. */
export function linkedToc(site: Site, entries: readonly TocEntry[] = site.source.toc): TocEntry[] {
  return entries.map(({ title, name, href, children }) => ({
    title,
    name,
    href: site.href(site.index, href),
    children: linkedToc(site, children),
  }));
}
