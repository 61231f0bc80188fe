import { HtmlValidate } from 'html-validate';
import { type DefaultTreeAdapterTypes, parse } from 'parse5';

type Node = DefaultTreeAdapterTypes.Node;
type Element = DefaultTreeAdapterTypes.Element;

export const TERN = '/v0/en/content/tern';
export const DOCS = '/v0/en/content/docs';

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
