import { flaggedTitle, htmlDocument, toHtml } from '../../render/index.js';
import { flatCopy, remember } from '../../util/index.js';
import { html, Markup } from '../markup.js';
import { bar, toggle } from './bar.js';
import { dayOf } from './date.js';
import { head } from './head.js';
import { footer, linkList } from './look.js';
import type { ContentsItem, NavigationLink, OutlineItem, ReaderPage } from './model.js';

const CURRENT_PAGE = html` aria-current="page"`;
const CLOSED = html` class="reader-closed"`;

export function linkOrText({ title, href }: NavigationLink): Markup {
  return href === undefined ? html`<span>${title}</span>` : html`<a href="${href}">${title}</a>`;
}

/** The pages of an export share most of their items. */
const writtenItems = new WeakMap<ContentsItem, Markup>();

function contentsItem(item: ContentsItem): Markup {
  return remember(writtenItems, item, () => new Markup(flatCopy(writeItem(item).source)));
}

/** A link may not stand in a `summary`, so the two are side by side. */
function writeItem({ title, href, flags, isCurrent, isOpen, hasMore, children }: ContentsItem): Markup {
  const words = flags ? new Markup(toHtml(flaggedTitle(title, flags))) : title;
  const label =
    href === undefined
      ? html`<span>${words}</span>`
      : html`<a href="${href}"${isCurrent && CURRENT_PAGE}${hasMore && CLOSED}>${words}</a>`;
  if (!children.length) return html`<li>${label}</li>`;
  return html`<li class="reader-branch">${label}<details${isOpen && ' open'}><summary aria-label="${title}"></summary><ul>${children.map(contentsItem)}</ul></details></li>`;
}

/** On a phone it has the header's links too, for which the bar has no room. */
function sidebar({ labels, contents, look }: ReaderPage): Markup | undefined {
  if (!contents?.length) return undefined;
  const closer = toggle('close', labels.close);
  return html`<nav class="reader-contents" id="reader-contents" popover aria-label="${labels.contents}">${closer}<ul>${contents.map(contentsItem)}</ul>${linkList(look?.headerLinks)}</nav>`;
}

function breadcrumbTrail({ labels, breadcrumbs }: ReaderPage): Markup | undefined {
  if (!breadcrumbs?.length) return undefined;
  const items = breadcrumbs.map((crumb) => html`<li>${linkOrText(crumb)}</li>`);
  return html`<nav class="reader-trail" aria-label="${labels.breadcrumbs}"><ol>${items}</ol></nav>`;
}

function notice({ notice }: ReaderPage): Markup | undefined {
  return notice && html`<p class="reader-notice">${notice.text} ${linkOrText(notice.link)}</p>`;
}

function outlineList(items: readonly OutlineItem[], isNested = false): Markup {
  const below = ({ children }: OutlineItem) => !isNested && children.length > 0 && outlineList(children, true);
  return html`<ul>${items.map((item) => html`<li><a href="${item.href}"><bdi>${item.title}</bdi></a>${below(item)}</li>`)}</ul>`;
}

/** "On this page", in two forms: folded above the text, and beside it where the screen has room. */
function outlines({ labels, outline = [] }: ReaderPage): { above?: Markup; beside?: Markup } {
  if (outline.length < 2 && !outline[0]?.children.length) return {};
  const list = outlineList(outline);
  return {
    above: html`<details class="reader-outline"><summary>${labels.onThisPage}</summary>${list}</details>`,
    beside: html`<nav class="reader-outline" aria-label="${labels.onThisPage}"><p>${labels.onThisPage}</p>${list}</nav>`,
  };
}

function lastChange({ labels, lang, modified }: ReaderPage): Markup | undefined {
  if (modified === undefined) return undefined;
  return html`<p class="reader-modified">${labels.lastUpdated}${labels.colon} ${dayOf(modified, lang)}</p>`;
}

function pager({ labels, previous, next }: ReaderPage): Markup | undefined {
  if (!previous && !next) return undefined;
  const link = (rel: string, label: string, target: NavigationLink | undefined): Markup | undefined =>
    target && html`<a rel="${rel}" href="${target.href}"><small>${label}</small> ${target.title}</a>`;
  return html`<nav class="reader-pager" aria-label="${labels.pager}">${link('prev', labels.previous, previous)}${link('next', labels.next, next)}</nav>`;
}

/** A whole HTML document that needs no script. */
export function renderReaderPage(page: ReaderPage): string {
  const { lang, labels, meta, site, wholeHref } = page;
  const whole = wholeHref && html`<p class="reader-whole"><a href="${wholeHref}">${labels.onePage}</a></p>`;
  const { above, beside } = outlines(page);
  const body = html`${bar(page)}
<div class="reader-columns">${sidebar(page)}
<div class="reader-page"><main class="reader-main" id="reader-text">${notice(page)}${breadcrumbTrail(page)}${above}
${page.body}
${whole}${lastChange(page)}${pager(page)}</main>${beside}${footer(page)}</div></div>`;
  const title = page.title === site.title ? site.title : `${page.title} · ${site.title}`;
  return htmlDocument({ title, lang, meta, head: head(page).source, body: body.source });
}
