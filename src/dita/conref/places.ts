import type { Element, Node } from '../../xml/tree.js';
import type { Address } from '../address.js';
import { is } from '../classes.js';
import { remember } from '../collections.js';

/** An element of a source document, with the way up to its root. */
export interface Place {
  element: Element;
  parent?: Place;
  /** The position among the parent's children. */
  index: number;
  /** The id of the nearest topic, itself included. */
  topic?: string;
}

interface IdSpace {
  place: Place;
  elements: Map<string, Place>;
}

interface Ids {
  /** The first topic, or the map. */
  first: IdSpace;
  topics: Map<string, IdSpace>;
}

const idsByRoot = new WeakMap<Element, Ids>();

function indexIds(root: Element): Ids {
  const outside: IdSpace = { place: { element: root, index: 0 }, elements: new Map() };
  const topics = new Map<string, IdSpace>();
  let first: IdSpace | undefined;
  const visit = (place: Place, enclosing: IdSpace): void => {
    const { id } = place.element.attributes;
    let space = enclosing;
    if (is(place.element, 'topic/topic')) {
      place.topic = id;
      space = { place, elements: new Map() };
      first ??= space;
      if (id && !topics.has(id)) topics.set(id, space);
    } else if (id && !space.elements.has(id)) space.elements.set(id, place);
    place.element.children.forEach((element, index) => {
      if (element.type === 'element') visit({ element, parent: place, index, topic: place.topic }, space);
    });
  };
  visit(outside.place, outside);
  return { first: first ?? outside, topics };
}

/** Finds a topic or an element by id. Each document is indexed once, however much of it is reused. */
export function placeOf(root: Element, { topic, element }: Omit<Address, 'path'>): Place | undefined {
  const { first, topics } = remember(idsByRoot, root, () => indexIds(root));
  // In a map, one id names an element.
  if (is(root, 'map/map')) return (element ?? topic) ? first.elements.get(element ?? topic ?? '') : first.place;
  const space = topic === undefined ? first : topics.get(topic);
  if (element === undefined) return space?.place;
  // `key/id` is often written for a topic nested in the key's.
  return space?.elements.get(element) ?? (topic === undefined ? topics.get(element)?.place : undefined);
}

export function ancestorsOf(place: Place): Element[] {
  const ancestors: Element[] = [];
  for (let above = place.parent; above; above = above.parent) ancestors.push(above.element);
  return ancestors;
}

/** The nodes from `start` to `end`, provided that they are siblings in that order. */
export function rangeOf(start: Place, end: Place | undefined): Node[] | undefined {
  if (!end || start.parent !== end.parent || end.index < start.index) return undefined;
  return start.parent?.element.children.slice(start.index, end.index + 1) ?? [start.element];
}
