import { typesIn } from '../dita/classes.js';
import type { Element } from '../xml/tree.js';

export interface Ancestry {
  /** Such as `task/step`, `topic/li`: the most specialized first. */
  types: readonly string[];
  /** The HTML class, as DITA-OT writes it: `li step`. */
  className: string;
}

const CACHE_ENTRIES = 2000;
const CACHED_LENGTH = 256;
const cache = new Map<string, Ancestry>();

/** An element without `class` has no types, and its own name as its HTML class. */
export function ancestryOf(node: Element): Ancestry {
  const value = node.attributes.class ?? '';
  const ancestry = cache.get(value) ?? parse(value);
  return ancestry.className ? ancestry : { types: [], className: node.name };
}

function parse(value: string): Ancestry {
  const types = typesIn(value);
  const names = new Set(types.map((type) => type.slice(type.indexOf('/') + 1)));
  const ancestry = { types: types.toReversed(), className: [...names].join(' ') };
  if (cache.size >= CACHE_ENTRIES) cache.clear();
  if (value.length <= CACHED_LENGTH) cache.set(value, ancestry);
  return ancestry;
}
