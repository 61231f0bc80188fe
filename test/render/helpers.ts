import { HtmlValidate } from 'html-validate';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { gfmFromMarkdown } from 'mdast-util-gfm';
import { gfm } from 'micromark-extension-gfm';
import { type DefaultTreeAdapterTypes as Html, parseFragment } from 'parse5';
import { loadDocument } from '../../src/dita/index.js';
import { htmlDocument, renderHtml, renderMarkdown } from '../../src/render/index.js';
import { memoryFiles } from '../support/memory-files.js';

export const PAGE = '/guide/page';

/** A document with its classes, standing in for a resolved topic. */
export async function load(xml: string) {
  const { root, diagnostics } = await loadDocument('page.dita', new TextEncoder().encode(xml), memoryFiles({}));
  if (!root) throw new Error(diagnostics[0]?.message);
  return root;
}

export const topic = (body: string) => `<topic id="t"><title>Title</title><body>${body}</body></topic>`;

const validator = new HtmlValidate({
  extends: ['html-validate:standard', 'html-validate:a11y'],
  // HTML allows any id without white space; the strict form of this rule wants ASCII.
  // An image has no `alt` where its author gave none.
  rules: {
    'wcag/h37': 'off',
    'valid-id': ['error', { relaxed: true }],
    'heading-level': 'error',
    'no-missing-references': 'error',
  },
});

export async function validationErrors(body: string) {
  const report = await validator.validateString(htmlDocument({ title: 'Test', lang: 'en', body }));
  return report.results.flatMap(({ messages }) => messages.map((message) => `${message.ruleId}: ${message.message}`));
}

/** The HTML of a document. It throws unless that is valid, so every case also tests validity. */
export async function pageHtml(xml: string) {
  const html = renderHtml(await load(xml), { pageUrl: PAGE });
  const errors = await validationErrors(html);
  if (errors.length > 0) throw new Error(`${errors.join('\n')}\n${html}`);
  return html;
}

/** What follows the title, without the wrappers of the topic and its body. */
export async function bodyHtml(body: string) {
  const html = await pageHtml(topic(body));
  return html.replace(/^.*?<div class="body">/s, '').replace(/<\/div><\/article>$/, '');
}

export async function bodyMarkdown(body: string) {
  const markdown = renderMarkdown(await load(topic(body)), { pageUrl: PAGE });
  return markdown.replace('# Title\n\n<a id="t"></a>\n', '').trim();
}

export const withoutClasses = (html: string) => html.replace(/ class="[^"]*"/g, '');

export const bareHtml = async (body: string) => withoutClasses(await bodyHtml(body));

/** What a reader's software finds in an output. */
export interface Parsed {
  text: string;
  elements: { name: string; attributes: Record<string, string> }[];
  ids: string[];
  links: string[];
  images: string[];
}

export function parseHtml(html: string): Parsed {
  const parsed: Parsed = { text: '', elements: [], ids: [], links: [], images: [] };
  const visit = (node: Html.Node) => {
    if (node.nodeName === '#text') parsed.text += (node as Html.TextNode).value;
    if ('tagName' in node) {
      const attributes = Object.fromEntries(node.attrs.map(({ name, value }) => [name, value]));
      parsed.elements.push({ name: node.tagName, attributes });
      if (attributes.id !== undefined) parsed.ids.push(attributes.id);
      if (attributes.href !== undefined) parsed.links.push(attributes.href);
      if (attributes.src !== undefined) parsed.images.push(attributes.src);
    }
    if ('childNodes' in node) node.childNodes.forEach(visit);
  };
  visit(parseFragment(html));
  return parsed;
}

const markdownTree = (markdown: string) =>
  fromMarkdown(markdown, { extensions: [gfm()], mdastExtensions: [gfmFromMarkdown()] });

type MarkdownNode = { type: string; value?: string; url?: string; children?: MarkdownNode[] };

/** Reads Markdown as a renderer that trusts raw HTML would. */
export function parseMarkdown(markdown: string): Parsed {
  const quote = (value = '') => value.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`);
  const write = (node: MarkdownNode): string => {
    const content = node.children?.map(write).join('') ?? quote(node.value);
    if (node.type === 'html') return node.value ?? '';
    if (node.type === 'image') return `<img src="${quote(node.url)}">`;
    return node.type === 'link' ? `<a href="${quote(node.url)}">${content}</a>` : content;
  };
  return parseHtml(write(markdownTree(markdown)));
}

/** The hrefs within the document that match no id. */
export function danglingAnchors({ ids, links }: Pick<Parsed, 'ids' | 'links'>) {
  const known = new Set(ids);
  return links.filter((href) => href.startsWith('#') && !known.has(decodeURIComponent(href.slice(1))));
}
