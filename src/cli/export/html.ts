import { dirname } from 'node:path';
import type { Linker } from '../../dita/index.js';
import { escapeHtml, htmlDocument, labelsFor, listTree, toHtml } from '../../render/index.js';
import {
  type ContentsItem,
  coverBody,
  HIGHLIGHTER,
  linkedLook,
  Markup,
  NavigationBuilder,
  pagePolicy,
  READER_SCRIPT,
  READER_STYLES,
  renderReaderPage,
  topicParts,
  withLists,
} from '../../templates/index.js';
import { digest, encodePath, hrefBetween, merged, remember } from '../../util/index.js';
import type { ExportFormat, FramedText, PageText, SiteOptions, Writer } from './format.js';
import { Outline } from './outline.js';
import { SEARCH_MODULE } from './pagefind.js';
import type { Site } from './site.js';

const STYLESHEET = 'dita-edge.css';
const SCRIPT = 'dita-edge.js';
const HIGHLIGHTER_SCRIPT = 'dita-edge-highlighter.js';
/** Browsers check no hash of a script that is opened from disk. Pagefind is WebAssembly. */
const POLICY = pagePolicy("'self'", "'wasm-unsafe-eval'");
/** Stands for a page's text in its frame, which escapes every `<` that an author wrote. */
const SLOT = new Markup('<!--text-->');

/** A project may have a folder for each topic. */
const MOST_LINKERS = 32;

/** The files of one folder get the same linker, so that they share the items of their navigation. */
function linkers(): (file: string) => Linker {
  const byFolder = new Map<string, Linker>();
  return (file) => {
    if (byFolder.size > MOST_LINKERS) byFolder.clear();
    return remember(byFolder, dirname(file), () => ({
      page: ({ name }) => hrefBetween(file, name),
      resource: (path) => hrefBetween(file, path),
    }));
  };
}

const itemDigests = new WeakMap<ContentsItem, string>();

function digestOfItem(item: ContentsItem): string {
  return remember(itemDigests, item, () => digest(merged(item, { children: item.children.map(digestOfItem) })));
}

/** What a file of the site loads, and the URL that it has on the web. */
function headFor(site: Site, file: string, { hasSearch, url: siteUrl }: SiteOptions) {
  const href = (target: string): string => hrefBetween(file, target);
  const url = siteUrl && siteUrl + encodePath(file);
  return {
    policy: POLICY,
    stylesheet: href(STYLESHEET),
    scripts: { main: { src: href(SCRIPT) }, highlighter: { src: href(HIGHLIGHTER_SCRIPT) } },
    look: linkedLook(site.source.look, (path) => href(site.assetFile(path))),
    search: hasSearch ? { pagefind: href(SEARCH_MODULE) } : undefined,
    canonical: url,
    url,
  };
}

function writerFor(site: Site, options: SiteOptions): Writer {
  const outline = new Outline(site);
  const linkerFrom = linkers();
  const ways = new NavigationBuilder(outline);
  const { labelOverrides, otherTitles } = site.source;
  const navigationAt = (file: string) => ways.navigation(linkerFrom(file), { name: file, path: file });
  const frameOf = (lang: string, file: string, navigation: Awaited<ReturnType<typeof navigationAt>>) => ({
    lang,
    labels: labelsFor(lang, labelOverrides),
    site: { title: site.source.title, href: hrefBetween(file, site.index) },
    ...headFor(site, file, options),
    ...withLists(
      navigation,
      site.lists.map((list) => merged(list, { href: hrefBetween(file, list.file), isCurrent: list.file === file })),
      labelsFor(lang, labelOverrides),
    ),
  });
  return {
    async frame(place) {
      outline.settle(place);
      const { file } = place;
      const navigation = await navigationAt(file);
      const refill = (text: PageText, lang: string): FramedText => {
        const parts = merged(text.details as object, { title: text.title, body: SLOT });
        const [before = '', after = ''] = renderReaderPage(merged(frameOf(lang, file, navigation), parts)).split(
          SLOT.source,
        );
        return { before, text, after };
      };
      return {
        navigation: merged(navigation, { contents: navigation.contents?.map(digestOfItem) }),
        refill,
        fill({ root, lang, title: fallback }) {
          const pageUrl = hrefBetween(file, file);
          const { title, body, ...details } = topicParts(root, { lang, pageUrl, labelOverrides });
          return refill({ title: title || fallback, html: body.map(({ source }) => source), details }, lang);
        },
      };
    },
    mayShowNewTitle(place) {
      outline.settle(place);
      return outline.retitled.some((entry) => ways.mayShow(entry, { name: place.file, path: place.file }));
    },
    async list(list, { file, title }) {
      const frame = frameOf(list.lang, file, await navigationAt(file));
      const body = new Markup(toHtml([listTree(list, { labels: frame.labels, title })]));
      return renderReaderPage({ ...frame, title: title || frame.labels[list.name], body });
    },
    async index(lang) {
      const { title } = site.source;
      const frame = frameOf(lang, site.index, await ways.navigation(linkerFrom(site.index)));
      const body = coverBody(frame.labels, { title, ...otherTitles }, await ways.overview(linkerFrom(site.index)));
      return renderReaderPage({ ...frame, title, body });
    },
  };
}

/** A static host cannot redirect, so the page does. */
function forward(href: string, { source: { title, lang } }: Site): string {
  const url = escapeHtml(href);
  const head = `<meta http-equiv="refresh" content="0; url=${url}">\n<meta name="robots" content="noindex">`;
  return htmlDocument({ title, lang, head, body: `<p><a href="${url}">${escapeHtml(title)}</a></p>` });
}

/** A whole site, in the reader's layout. */
export const htmlFormat: ExportFormat = {
  fixedFiles: { [STYLESHEET]: READER_STYLES, [SCRIPT]: READER_SCRIPT.source, [HIGHLIGHTER_SCRIPT]: HIGHLIGHTER.source },
  isChunked: true,
  hasLists: true,
  forward,
  writerFor,
};
