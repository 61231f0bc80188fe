import type { Attributes } from '../attributes.js';
import type { Packed } from '../packed.js';
import type { Destination } from './data.js';
import type { Context, MapModel } from './model.js';
import { usesOf } from './uses.js';

/** Elements from a map, with what is needed to resolve them. */
export interface Metadata extends Context {
  file: string;
  elements: Packed[];
}

/** A topic reference or key definition, complete in itself. It names no position, so edits elsewhere leave it alone. */
export interface Reference extends Omit<Destination, 'alias'>, Context {
  /** The name of the page that it leads to. */
  page?: string;
  excluded?: true;
  attributes: Attributes;

  /** Its own, then that of each key definition behind it. */
  metadata: Metadata[];
}

export function metadataOf(model: MapModel, node: number): Metadata[] {
  const { meta, definition } = model.node(node);
  const { scope, branch } = model.contextOf(node);
  const own = meta ? [{ scope, branch, file: model.setting(node).file, elements: meta }] : [];
  return definition === undefined ? own : [...own, ...metadataOf(model, definition)];
}

export function referenceAt(model: MapModel, node: number): Reference {
  const { path, fragment, href, missing, excluded } = model.node(node);
  const pageNode = usesOf(model).pageNodeOf(node);
  const { scope, branch } = model.contextOf(node);
  return {
    scope,
    branch,
    path,
    fragment,
    href,
    missing,
    excluded,
    page: pageNode === undefined ? undefined : model.node(pageNode).page,
    attributes: model.setting(node).attributes,

    metadata: metadataOf(model, node),
  };
}
