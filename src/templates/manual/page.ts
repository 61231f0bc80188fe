import { childOf, childrenOf, descendantsOf, plainText } from '../../dita/index.js';
import { labelsFor, renderHtml } from '../../render/index.js';
import { type Element, text } from '../../xml/index.js';
import { html, type Markup } from '../markup.js';
import type { ContentsItem, ReaderPage } from '../reader/model.js';
import { readerText } from '../reader/text.js';
import { type Manual, openManual } from './book.js';

const MOST_GROUPS = 100;
/** Where a path starts in an example: after a method, a header's name, a quote or a bracket. */
const PATH_START = /(?<=[A-Z:] |["<]|example\.com)\/(?=v0\b|health\b|mcp\b|openapi\.json|index\.)/g;

const STYLES = `
.book>article,.book>:first-child{margin-top:3rem;padding-top:2rem;border-top:1px solid var(--line)}
.book h2.title{margin-top:0;padding:0;border:0;font-size:1.65rem}
.book .shortdesc{color:var(--faint);font-size:1.08rem}
pre{white-space:pre-wrap}
pre.request{margin-bottom:0;border-radius:.5rem .5rem 0 0;background:var(--wash)}
pre.response{border-top:0;border-radius:0 0 .5rem .5rem}
.parml dt{font-family:var(--mono);font-size:.925rem}
td.proptype{font:.85rem/1.75 var(--mono);white-space:nowrap}
`;

export interface LiveGroup {
  lang: string;
  name: string;
  title?: string;
  href: string;
  reader: string;
  explorer: string;
}

function withBasePath(topic: Element, basePath: string): Element {
  const copy = structuredClone(topic);
  for (const code of descendantsOf(copy, 'pr-d/codeblock')) {
    code.children = code.children.map((child) =>
      child.type === 'text' ? text(child.value.replace(PATH_START, `${basePath}/`)) : child,
    );
  }
  return copy;
}

function contentsItem({ title, root }: Manual['topics'][number]): ContentsItem {
  const href = `#${root.attributes.id}`;
  const sections = childrenOf(childOf(root, 'topic/body') ?? root, 'topic/section').filter(
    ({ attributes }) => attributes.id,
  );
  const children = sections.map((section) => ({
    title: plainText(childOf(section, 'topic/title')),
    href: `${href}__${section.attributes.id}`,
    children: [],
  }));
  return { title, href, children };
}

function groupRow({ lang, name, title, href, reader, explorer }: LiveGroup): Markup {
  return html`<tr><th scope="row"><a href="${href}">${name}</a>${title && html`<p class="reader-aside"><bdi>${title}</bdi></p>`}</th><td>${lang}</td><td><a href="${reader}">Read</a> · <a href="${explorer}">Explore</a></td></tr>`;
}

function groupList(basePath: string, groups: readonly LiveGroup[] | undefined): Markup {
  if (!groups) return html`<p>The bucket does not answer now, so its groups cannot be listed.</p>`;
  if (!groups.length)
    return html`<p>There are none that you may see. <a href="#writing">Writing</a> tells how to add one.</p>`;
  const headings = ['Group', 'Language', 'Open'].map((heading) => html`<th scope="col">${heading}</th>`);
  const more =
    groups.length > MOST_GROUPS && html`<p><a href="${basePath}/v0?view">All ${groups.length} groups</a></p>`;
  return html`<div class="reader-scroll" tabindex="0"><table><thead><tr>${headings}</tr></thead><tbody>${groups.slice(0, MOST_GROUPS).map(groupRow)}</tbody></table></div>${more}`;
}

let rendered: { basePath: string; text: Markup } | undefined;

function textOf({ topics }: Manual, basePath: string): Markup {
  if (rendered?.basePath !== basePath) {
    const articles = topics.map(({ root }) => renderHtml(withBasePath(root, basePath), { headingLevel: 2 }));
    rendered = { basePath, text: readerText(`<div class="book">${articles.join('\n')}</div>`) };
  }
  return rendered.text;
}

/** The whole manual as one page, below the groups of this deployment: `undefined` if they cannot be listed. */
export async function manualPage(basePath: string, groups: readonly LiveGroup[] | undefined): Promise<ReaderPage> {
  const manual = await openManual();
  const { title } = manual;
  const description = 'DITA from a bucket, resolved on request, as XML, JSON, HTML or Markdown.';
  const body = html`<h1>${title}</h1><p class="shortdesc">${description}</p>
<p>Start at <a href="${basePath}/v0">${basePath}/v0</a>, <a href="${basePath}/v0?doc">explore it</a> in the browser, or give <a href="${basePath}/openapi.json">openapi.json</a> to your tools.</p>
<h2 id="live-groups">Groups served here</h2>${groupList(basePath, groups)}
${textOf(manual, basePath)}`;
  const contents = [
    { title: 'Groups served here', href: '#live-groups', children: [] },
    ...manual.topics.map(contentsItem),
  ];
  const site = { title, href: `${basePath}/` };
  return {
    lang: 'en',
    labels: labelsFor('en'),
    title,
    meta: [['description', description]],
    site,
    contents,
    body,
    styles: STYLES,
  };
}
