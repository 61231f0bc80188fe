import { type Element, type Node, type Text, text } from '../../../xml/index.js';
import { childOf, is, isAny } from '../../common/classes.js';
import { isBlank } from '../../common/text.js';

/** Adds text, and merges it with a text node before it. */
export function appendText(output: Node[], node: Text): void {
  const last = output.at(-1);
  if (last?.type === 'text') output[output.length - 1] = text(last.value + node.value);
  else if (node.value !== '') output.push(node);
}

/** Whether an element waits for text from a key or a target. A description is not its text. */
export function lacksText(element: Element): boolean {
  if (is(element, 'topic/image')) return !element.attributes.alt && !childOf(element, 'topic/alt');
  return element.children.every(isNoText);
}

function isNoText(node: Node): boolean {
  if (node.type === 'text') return isBlank(node);
  return is(node, 'topic/desc') || (is(node, 'topic/linktext') && lacksText(node));
}

/** Puts a child after the last one of the types that a content model has before it, or else first. */
export function insertAfter(parent: Element, child: Element, precedes: (sibling: Node) => boolean): Element {
  parent.children.splice(parent.children.findLastIndex(precedes) + 1, 0, child);
  return child;
}

export function isRow(node: Node): node is Element {
  return isAny(node, ['topic/row', 'topic/strow', 'topic/sthead']);
}

/** How many rows below its own a cell covers, in either kind of table. */
export function rowsBelow({ attributes: { morerows, rowspan = '1' } }: Element): number {
  return Math.max(Math.trunc(Number(morerows ?? Number(rowspan) - 1)) || 0, 0);
}
