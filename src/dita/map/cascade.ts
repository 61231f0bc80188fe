import { type Attributes, CONDITIONAL_ATTRIBUTES, specializedConditions, tokensOf, without } from '../attributes.js';
import { is } from '../classes.js';
import { append } from '../collections.js';
import type { ControlledValues } from '../conditions/values.js';
import { type Draft, effective } from './draft.js';

const BETWEEN_MAPS = ['linking', 'toc', 'print', 'search', 'translate', 'processing-role', 'cascade'];
const WITHIN_A_MAP = ['xml:lang', 'dir'];

/** Joins lists of values. A group such as `database(a b)` is one item. */
export function mergeValues(outer: string, inner: string): string {
  return [...new Set(`${outer} ${inner}`.match(/[^\s()]+\s*\([^()]*\)|\S+/g))].join(' ');
}

/** The values that differ from a node's own once `above` has cascaded to it ("Cascading of metadata attributes"). */
function cascadeTo(draft: Draft, above: (name: string) => string | undefined, additive: readonly string[]): Attributes {
  const { attributes, parent } = draft;
  const inherited: Attributes = {};
  // A map reference acts as if its attributes were set on the root of what it brings in.
  const isOverridden = parent?.kind === 'mapref';
  for (const name of [...BETWEEN_MAPS, ...WITHIN_A_MAP]) {
    const value = above(name);
    const overrides = isOverridden && draft.kind === 'map' && !WITHIN_A_MAP.includes(name);
    if (value !== undefined && (attributes[name] === undefined || overrides)) inherited[name] = value;
  }
  const merges = !tokensOf(inherited.cascade ?? attributes.cascade).includes('nomerge');
  for (const name of additive) {
    const [value, own] = [above(name), attributes[name]];
    if (value !== undefined && (own === undefined || merges)) inherited[name] = mergeValues(value, own ?? '');
  }
  return inherited;
}

export function cascade(drafts: readonly Draft[], controlled: ControlledValues): void {
  const declared = drafts.flatMap(({ kind, source }) => (kind === 'map' ? specializedConditions(source) : []));
  const additive = [...new Set([...CONDITIONAL_ATTRIBUTES, 'rev', ...declared])];
  const columns = new Map<Draft | undefined, Draft[]>();
  const cells = new Map<Draft | undefined, Draft[]>();
  for (const draft of drafts) {
    const { parent, kind } = draft;
    if (kind === 'relcolspec') append(columns, parent?.parent, draft);
    if (kind === 'relcell') append(cells, parent, draft);
    if (kind === 'reltable') draft.attributes.toc ??= 'no';
    const column = kind === 'relcell' ? columns.get(parent?.parent)?.[(cells.get(parent)?.length ?? 0) - 1] : undefined;
    // A row is more specific than a column, and a column than its table.
    const above = (name: string) =>
      parent && (column ? (parent.attributes[name] ?? effective(column, name)) : effective(parent, name));
    if (parent) draft.inherited = cascadeTo(draft, above, additive);
    // A table in a map of resources still relates its topics, as it does in DITA-OT.
    if (kind === 'reltable') draft.inherited = without(draft.inherited, ['processing-role']);
    if (kind === 'topicref') addDefaultSubjects(draft, controlled);
    if (is(draft.source, 'subjectScheme/subjectScheme'))
      draft.inherited = { ...draft.inherited, 'processing-role': 'resource-only' };
  }
}

function addDefaultSubjects(draft: Draft, controlled: ControlledValues): void {
  const defaults = {
    ...(draft.destination.path && controlled.generalDefaults),
    ...controlled.withDefaults({ ...draft.source, attributes: {} }),
  };
  for (const [name, value] of Object.entries(defaults)) if (!effective(draft, name)) draft.attributes[name] = value;
}
