import { extensionOf, withoutExtension } from '../../catalog/index.js';
import type { Item } from '../../client/index.js';
import type { ListName, OfferedList } from '../../dita/index.js';
import { foldPath, hrefBetween, merged, remember } from '../../util/index.js';
import type { Element } from '../../xml/index.js';
import type { Source } from './source.js';

/** The API adds it to a few names, such as `index`, that an address would misread. */
const SOURCE_EXTENSION = /(?<=[^/])\.(dita|xml)$/i;

/** As other documentation tools name them. `index` is taken by the file to start from. */
const LIST_FILES: Readonly<Record<ListName, string>> = { index: 'genindex', glossary: 'glossary' };

/** The fragment keeps its `#`. */
export function splitFragment(href: string): [url: string, fragment: string] {
  const hash = href.includes('#') ? href.indexOf('#') : href.length;
  return [href.slice(0, hash), href.slice(hash)];
}

/** Each page once, where its first topic stands, under the title of the item that leads to its top. */
function pagesAmong(items: readonly Item[]): Item[] {
  const pages = new Map<string, Item>();
  for (const item of items) {
    const [href, fragment] = splitFragment(item.href);
    if (!pages.has(href) || !fragment) pages.set(href, merged(item, { href }));
  }
  return [...pages.values()];
}

/** What a page links to: pages by name, and other files by path. */
export interface PageLinks {
  pages: string[];
  files: string[];
  /** How many links were left as plain text, since their targets are not in the export. */
  dropped: number;
}

/** Gives each page and asset of a publication its file, and turns the source's URLs into relative links. */
export class Site {
  readonly source: Source;
  readonly index: string;
  /** In reading order, and then the linked pages. */
  readonly pages: readonly { item: Item; file: string }[];
  /** How many of them are in the reading order. */
  readonly orderedCount: number;
  /** The files at former addresses, each with the source's URL that it leads to. */
  readonly forwards: readonly { file: string; href: string }[];
  readonly lists: readonly (OfferedList & { file: string })[];
  /** The file of each asset that has been linked to so far, by its path in the project. */
  readonly assets: Map<string, string> = new Map();
  readonly #taken: Set<string>;
  readonly #pageFiles = new Map<string, string>();

  /** `reserved` are the further files that the format writes. */
  constructor(source: Source, extension: string, reserved: readonly string[]) {
    this.source = source;
    this.index = `index.${extension}`;
    this.#taken = new Set([this.index, ...reserved]);
    const fileFor = (url: string, listedName: string): [name: string, file: string] => {
      const target = source.targetOf(url);
      const name = target?.kind === 'page' ? target.name : listedName;
      // A file that is called `a.dita.dita` has the first of those in its name.
      const isBare = name.endsWith('.dita') && listedName === `topic/${name}`;
      const file = this.freeFile(`${isBare ? name : name.replace(SOURCE_EXTENSION, '')}.${extension}`);
      this.#taken.add(foldPath(file));
      return [name, file];
    };
    const ordered = pagesAmong(source.items);
    this.orderedCount = ordered.length;
    this.pages = [...ordered, ...source.linked].map((item) => {
      const [name, file] = fileFor(item.href, item.name);
      this.#pageFiles.set(name, file);
      return { item, file };
    });
    this.forwards = source.moved.map(({ from, href }) => ({ file: fileFor(from, '')[1], href }));
    this.lists = source.lists.map((list) => ({ ...list, file: fileFor('', LIST_FILES[list.name])[1] }));
  }

  /** The file that a URL of the source stands for: `null` if the export lacks it, nothing if it is no such URL. */
  fileOf(url: string): string | null | undefined {
    const target = this.source.targetOf(url);
    if (!target) return undefined;
    if (target.kind !== 'file') return (target.kind === 'page' && this.#pageFiles.get(target.name)) || null;
    return this.assetFile(target.path);
  }

  /** The file that an image or other file of the project is copied to. */
  assetFile(path: string): string {
    return remember(this.assets, path, () => this.freeFile(path));
  }

  /** An href as it must stand in the file `from`; nothing, if the export lacks its target. */
  href(from: string, href: string | undefined): string | undefined {
    if (!href?.startsWith('/')) return href;
    const [url, fragment] = splitFragment(href);
    const file = this.fileOf(url);
    if (file === undefined) return href;
    return file === null ? undefined : hrefBetween(from, file) + fragment;
  }

  /** Makes the links of a page relative. Media keep their addresses in attributes of several names, so all are looked at. */
  relink(from: string, root: Element): PageLinks {
    const hrefs = new Map<string, string | undefined>();
    const targets = { pages: new Set<string>(), files: new Set<string>() };
    let dropped = 0;
    const follow = (url: string): string | undefined => {
      const target = this.source.targetOf(splitFragment(url)[0]);
      if (target?.kind === 'page') targets.pages.add(target.name);
      if (target?.kind === 'file') targets.files.add(target.path);
      const href = this.href(from, url);
      hrefs.set(url, href);
      return href;
    };
    const visit = ({ attributes, children }: Element): void => {
      for (const name in attributes) {
        const url = attributes[name];
        if (name === 'class' || url?.[0] !== '/') continue;
        const href = hrefs.get(url) ?? follow(url);
        if (href !== undefined) attributes[name] = href;
        else {
          delete attributes[name];
          dropped++;
        }
      }
      for (const child of children) if (child.type === 'element') visit(child);
    };
    visit(root);
    return { pages: [...targets.pages], files: [...targets.files], dropped };
  }

  /** Where links lead in this site. The files among them become its assets. */
  filesOf({ pages, files }: PageLinks): (string | undefined)[] {
    return [...pages.map((name) => this.#pageFiles.get(name)), ...files.map((path) => this.assetFile(path))];
  }

  /** The name itself, or with a number if a page has it. */
  freeFile(wanted: string): string {
    const composed = wanted.normalize();
    let file = composed;
    for (let count = 2; this.#taken.has(foldPath(file)); count++)
      file = `${withoutExtension(composed)}-${count}${extensionOf(composed)}`;
    return file;
  }
}
