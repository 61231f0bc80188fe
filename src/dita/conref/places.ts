import type { Element, Node } from '../../xml/tree.js';
import type { Address } from '../address.js';
import { is } from '../classes.js';
import { append, remember } from '../collections.js';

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
  /** An id may stand on several elements, for the conditions to choose between. */
  elements: Map<string, Place[]>;
}

interface Ids {
  /** The topics in document order, or the map alone. */
  all: IdSpace[];
  topics: Map<string, IdSpace[]>;
}

const idsByRoot = new WeakMap<Element, Ids>();

function indexIds(root: Element): Ids {
  const outside: IdSpace = { place: { element: root, index: 0 }, elements: new Map() };
  const { all, topics }: Ids = { all: [], topics: new Map() };
  const visit = (place: Place, enclosing: IdSpace): void => {
    const { id } = place.element.attributes;
    let space = enclosing;
    if (is(place.element, 'topic/topic')) {
      place.topic = id;
      space = { place, elements: new Map() };
      all.push(space);
      if (id) append(topics, id, space);
    } else if (id) append(space.elements, id, place);
    place.element.children.forEach((element, index) => {
      if (element.type === 'element') visit({ element, parent: place, index, topic: place.topic }, space);
    });
  };
  visit(outside.place, outside);
  return { all: all.length > 0 ? all : [outside], topics };
}

/** Says whether the conditions exclude an element by its own attributes. */
export type Hides = (element: Element) => boolean;

export function isHidden(place: Place | undefined, hides: Hides): boolean {
  return place !== undefined && (hides(place.element) || isHidden(place.parent, hides));
}

/**
 * Finds a topic or an element by id: the first that the conditions keep, else the first.
 * Each document is indexed once, however much of it is reused.
 */
export function placeOf(root: Element, { topic, element }: Omit<Address, 'path'>, hides: Hides): Place | undefined {
  const { all, topics } = remember(idsByRoot, root, () => indexIds(root));
  const chooseSpace = (spaces: IdSpace[] = []) =>
    (spaces.length > 1 && spaces.find(({ place }) => !isHidden(place, hides))) || spaces[0];
  const choose = (places: Place[] = []) =>
    (places.length > 1 && places.find((place) => !isHidden(place, hides))) || places[0];
  // In a map, one id names an element.
  const isMap = is(root, 'map/map');
  const id = isMap ? (element ?? topic) : element;
  const space = chooseSpace(isMap || topic === undefined ? all : topics.get(topic));
  if (id === undefined) return space?.place;
  // `key/id` is often written for a topic nested in the key's.
  return choose(space?.elements.get(id)) ?? (topic === undefined ? chooseSpace(topics.get(id))?.place : undefined);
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
