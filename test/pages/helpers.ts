import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { HtmlValidate } from 'html-validate';
import { type DefaultTreeAdapterTypes, parse } from 'parse5';

type Node = DefaultTreeAdapterTypes.Node;
type Element = DefaultTreeAdapterTypes.Element;

export const TERN = '/v0/en/content/tern';
export const DOCS = '/v0/en/content/docs';
export const SOURCE_ROOT = join(import.meta.dirname, '../../src');

const childrenOf = (node: Node): Node[] => ('childNodes' in node ? node.childNodes : []);

function elementsIn(node: Node, found: Element[] = []) {
  for (const child of childrenOf(node)) {
    if (!('tagName' in child)) continue;
    found.push(child);
    elementsIn(child, found);
  }
  return found;
}

export const attribute = (element: Element | undefined, name: string) =>
  element?.attrs.find((each) => each.name === name)?.value;

export const textIn = (node: Node): string => ('value' in node ? node.value : childrenOf(node).map(textIn).join(''));

/** A page as a browser would parse it. A selector is a tag or a `.class`. */
export function pageOf(source: string) {
  const root = parse(source);
  const select = (selector: string, within: Node = root) =>
    elementsIn(within).filter((element) =>
      selector.startsWith('.')
        ? attribute(element, 'class')?.split(' ').includes(selector.slice(1))
        : element.tagName === selector,
    );
  const links = (within = 'body') =>
    select(within)
      .flatMap((part) => select('a', part))
      .map((link) => ({ text: textIn(link).trim(), href: attribute(link, 'href') ?? '' }));
  return {
    select,
    links,
    text: (selector = 'body') => select(selector).map(textIn).join(' '),
    ids: new Set(elementsIn(root).map((element) => attribute(element, 'id'))),
  };
}

const validator = new HtmlValidate({ extends: ['html-validate:standard'] });

export async function faultsIn(source: string) {
  const { results } = await validator.validateString(source);
  return results.flatMap(({ messages }) => messages.map(({ ruleId, message }) => `${ruleId}: ${message}`));
}

function sourceOf(layer: string) {
  const folder = join(SOURCE_ROOT, layer);
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.ts'));
  return files.map((name) => readFileSync(join(folder, name), 'utf8')).join('\n');
}

const namesIn = (source: string, pattern: RegExp) => [
  ...new Set([...source.matchAll(pattern)].map(([, name]) => name)),
];

/** The query parameters that the server's code reads by name. */
export const parametersRead = () =>
  namesIn(
    sourceOf('http'),
    /(?:(?:[pP]arameters|searchParams)\.(?:get|getAll|has)\(|(?:hasFlag|checkChoice|asks)\([\w.]+, )'([\w.]+)'/g,
  );

/** In lower case. */
export const headersRead = () => namesIn(sourceOf('http') + sourceOf('access'), /headers\.(?:get|has)\('([\w-]+)'/g);

export function problemCodes() {
  const source = readFileSync(join(SOURCE_ROOT, 'util/problem.ts'), 'utf8');
  return [...source.matchAll(/^ {2}'?([a-z-]+)'?: (\d{3}),$/gm)].map(([, code, status]) => ({ code, status }));
}
