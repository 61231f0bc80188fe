import { type Element, element, type Node, text } from '../../xml/index.js';
import { only, without } from './attributes.js';
import { baseTypeOf, childrenOf, create, type ElementTest, is, topicTypes, typesIn } from './classes.js';
import { INLINE, isAside, plainText, singleSpaced } from './text.js';

/** Past this size a quotation is cut, as plain text, because every list and link repeats it. */
const MAX_CHARACTERS = 10_000;
/** What an element counts for, in characters. */
const ELEMENT_SIZE = 80;
/** These say nothing that their text does not. */
const NEUTRAL = new Set(topicTypes('ph keyword term text xref'));
const KEPT_ATTRIBUTES = ['class', 'outputclass', 'xml:lang', 'dir', 'translate', 'tmtype', 'name', 'value', 'state'];

/** Whether a quotation of this element is more than its plain text. */
function keepsMarkup(source: Element): boolean {
  const { class: classValue, outputclass, dir, 'xml:lang': lang } = source.attributes;
  const types = typesIn(classValue);
  if (types.includes('mathml-d/mathml')) return true;
  if (!INLINE.has(types[0] ?? '') || types[0] === 'topic/xref' || types[0] === 'topic/q') return false;
  return !NEUTRAL.has(types.at(-1) ?? '') || (outputclass ?? dir ?? lang) !== undefined;
}

/** A copy that shares no element with the original. It has no ids, which would then occur twice. */
export function copyOf(nodes: readonly Node[]): Node[] {
  return nodes.map((node) =>
    node.type === 'text' ? node : element(node.name, without(node.attributes, ['id']), copyOf(node.children)),
  );
}

function addText(output: Node[], value: string): void {
  const last = output.at(-1);
  const spaced = singleSpaced(value);
  if (last?.type === 'text')
    output[output.length - 1] = text(last.value + (last.value.endsWith(' ') ? spaced.replace(/^ /, '') : spaced));
  else if (spaced) output.push(text(spaced));
}

/** Quotation marks and a menu's separators become text, as in DITA-OT. */
function add(output: Node[], node: Node, keepsLink: ElementTest): void {
  const addAll = (into: Node[], nodes: readonly Node[]): Node[] => {
    for (const child of nodes) add(into, child, keepsLink);
    return into;
  };
  if (node.type === 'text') addText(output, node.value);
  else if (isAside(node)) return;
  else if (is(node, 'topic/image')) addText(output, plainText(element('', {}, [node])));
  else if (is(node, 'topic/foreign')) output.push(...copyOf([node]));
  else if (is(node, 'topic/q')) addAll(output, [text('“'), ...node.children, text('”')]);
  else if (is(node, 'ui-d/menucascade')) {
    addAll(
      output,
      childrenOf(node, 'ui-d/uicontrol')
        .flatMap((control) => [text(' > '), control])
        .slice(1),
    );
  } else if (is(node, 'topic/xref') && node.attributes.href && keepsLink(node)) {
    output.push(create('topic/xref', { href: node.attributes.href }, addAll([], node.children)));
  } else if (keepsMarkup(node))
    output.push(element(node.name, only(node.attributes, KEPT_ATTRIBUTES), addAll([], node.children)));
  else if (INLINE.has(baseTypeOf(node) ?? 'topic/ph')) addAll(output, node.children);
  else addAll(output, [text(' '), ...node.children, text(' ')]);
}

export function sizeOf(nodes: readonly Node[]): number {
  return nodes.reduce(
    (sum, node) => sum + (node.type === 'text' ? node.value.length : ELEMENT_SIZE + sizeOf(node.children)),
    0,
  );
}

export function clip(value: string): string {
  return value.length <= MAX_CHARACTERS ? value : `${value.slice(0, MAX_CHARACTERS).replace(/[\ud800-\udbff]$/, '')}…`;
}

/** Plain text as a quotation. */
export function asQuote(value: string | undefined): Node[] {
  return value ? [text(value)] : [];
}

/**
 * The content of resolved elements as a link shows it: on one line, with its phrases' markup, but without footnotes,
 * metadata and ids. It is empty if there is nothing to read.
 */
export function quote(sources: readonly Element[], keepsLink: ElementTest = () => false): Node[] {
  const output: Node[] = [];
  for (const source of sources) for (const node of [text(' '), ...source.children]) add(output, node, keepsLink);
  const [first] = output;
  if (first?.type === 'text') output[0] = text(first.value.trimStart());
  const last = output.at(-1);
  if (last?.type === 'text') output[output.length - 1] = text(last.value.trimEnd());
  const plain = plainText(element('', {}, output));
  if (!plain || sizeOf(output) > MAX_CHARACTERS) return asQuote(clip(plain));
  return output.filter((node) => node.type === 'element' || node.value);
}
