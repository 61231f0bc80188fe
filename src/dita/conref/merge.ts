import type { Element } from '../../xml/tree.js';
import { rebase } from '../address.js';
import { USE_TARGET, without } from '../attributes.js';

const NOT_CARRIED = ['id', 'conref', 'conkeyref', 'conrefend', 'conaction'];

/**
 * The element that a content reference stands for: the target's content, generalized to the referencing element,
 * whose attributes win ("Processing attributes when resolving conrefs"). It has no id, and reads as if written in
 * the target's file. Where the target is itself a reference, so is the result.
 */
export function mergeReference(referencing: Element, from: string, target: Element, to: string): Element {
  const attributes = without(target.attributes, target.attributes.conaction ? NOT_CARRIED : ['id']);
  for (const name in referencing.attributes) {
    const value = referencing.attributes[name];
    if (value === undefined || value === USE_TARGET || NOT_CARRIED.includes(name)) continue;
    attributes[name] = name === 'href' && referencing.attributes.scope !== 'external' ? rebase(value, from, to) : value;
  }
  return { ...target, name: referencing.name, attributes };
}

/** The element that names the target of a push: the pushed one itself, or the `mark` next to it. */
export function markerOf(siblings: Element[], index: number, action: string): Element | undefined {
  if (action === 'pushreplace') return siblings[index];
  const step = action === 'pushbefore' ? 1 : -1;
  let at = index;
  while (siblings[at]?.attributes.conaction === action) at += step;
  return siblings[at]?.attributes.conaction === 'mark' ? siblings[at] : undefined;
}
