import { splitKeyref } from '../address.js';
import { without } from '../attributes.js';
import { KeySpace } from '../keys/space.js';
import { locate } from '../locate.js';
import type { Draft } from './draft.js';
import type { Workspace } from './workspace.js';

const MAX_CHAIN = 200;
/** What a reference never takes from the definition of its key. */
const NOT_COMBINED = ['class', 'processing-role', 'collection-type', 'chunk', 'cascade'];

export function keySpaceOf({ scopes, drafts }: Workspace): KeySpace {
  const keys = new KeySpace(scopes.list, (node) => drafts[node]?.depth ?? 0);
  for (const { source, scope, index } of drafts) {
    if (source.attributes.keys) keys.define(scope, source.attributes.keys, index);
  }
  return keys;
}

function applyCopyTo({ project }: Workspace, draft: Draft): void {
  const copyTo = draft.source.attributes['copy-to'];
  if (!copyTo?.trim() || !(draft.destination.path ?? draft.destination.missing)) return;
  // Names become URLs and exported files, so none may climb out of the group.
  const alias = locate(project, draft.file, copyTo).path.replace(/^(\.\.(\/|$))+/, '');
  if (alias && alias !== draft.destination.path) draft.destination = { ...draft.destination, alias };
}

function combine({ attributeSets }: Workspace, draft: Draft, definition: Draft, element: string | undefined): void {
  draft.definition = definition;
  if (draft.kind === 'mapref') return;
  const { destination } = definition;
  draft.destination =
    element && !destination.href ? { ...destination, fragment: fragmentIn(definition, element) } : destination;
  // The format is a fact about the resource, and the key may have been bound to another kind of one.
  const format = definition.attributes.format ?? '';
  draft.attributes = attributeSets.of({ ...without(definition.attributes, NOT_COMBINED), ...draft.attributes, format });
}

function fragmentIn({ destination: { fragment } }: Draft, element: string): string {
  return fragment ? `${fragment}/${element}` : element;
}

function reportUndefined(work: Workspace, keys: KeySpace, draft: Draft, key: string): void {
  const { source, file, scope, destination } = draft;
  if (source.attributes.class?.includes(' subjectScheme/')) return;
  if (keys.isInPeer(scope, key)) {
    work.diagnostics.report('info', 'peer-key', `The key "${key}" belongs to another deliverable.`, file, source);
  } else {
    const severity = destination.path || destination.href ? 'info' : draft.inTable ? 'warning' : 'error';
    work.diagnostics.report(severity, 'undefined-key', `The key "${key}" is not defined.`, file, source);
  }
}

/** Gives each reference the resource and attributes of its key, through any chain. `href` is the fallback. */
export function bindKeys(work: Workspace, keys: KeySpace): void {
  const settled = new Set<Draft>();
  const chain = new Set<Draft>();
  const bind = (draft: Draft): void => {
    const { keyref } = draft.source.attributes;
    if (keyref?.trim()) {
      if (settled.has(draft)) return;
      const { key, element } = splitKeyref(keyref);
      const definition = work.drafts[keys.lookUp(draft.scope, key) ?? -1];
      chain.add(draft);
      if (!definition) reportUndefined(work, keys, draft, key);
      else if (chain.has(definition) || chain.size > MAX_CHAIN) {
        const message = `The key "${key}" is defined in terms of itself, or through over ${MAX_CHAIN} others.`;
        work.diagnostics.report('error', 'key-cycle', message, draft.file, draft.source);
      } else {
        bind(definition);
        combine(work, draft, definition, element);
      }
      chain.delete(draft);
      settled.add(draft);
    }
    applyCopyTo(work, draft);
  };
  for (const draft of work.drafts) bind(draft);
}
