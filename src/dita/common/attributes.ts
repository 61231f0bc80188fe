import { remember } from '../../util/index.js';
import { childElements, type Element } from '../../xml/index.js';

export type Attributes = Record<string, string>;

/** Stands for "not specified here" on an element that takes its attributes from another. */
export const USE_TARGET = '-dita-use-conref-target';

/** The conditional attributes that every document has. Others are declared as specializations of `props`. */
export const CONDITIONAL_ATTRIBUTES: readonly string[] = [
  'audience',
  'platform',
  'product',
  'otherprops',
  'props',
  'deliveryTarget',
];

const NEVER_CONDITIONS = /^(id|class|domains|specializations|xml:space|xmlns(:.*)?|xsi:.*|.*DITAArchVersion)$/;

export function tokensOf(value: string | undefined): string[] {
  return value?.match(/\S+/g) ?? [];
}

/** Most elements have no other attribute, and finding that out is quicker than asking for each. */
export function hasOnlyClass(attributes: Attributes): boolean {
  for (const name in attributes) if (name !== 'class') return false;
  return true;
}

export function isContentReference(attributes: Attributes): boolean {
  return Boolean(attributes.conref || attributes.conkeyref);
}

/** The attributes that a filter might act on or a processor follow. A DITAVAL may name any, so few are left out. */
export function significantAttributes(attributes: Attributes, ignored?: ReadonlySet<string>): Attributes | undefined {
  let found: Attributes | undefined;
  for (const name in attributes) {
    if (name === 'class' || ignored?.has(name) || NEVER_CONDITIONS.test(name)) continue;
    found ??= {};
    found[name] = attributes[name] ?? '';
  }
  return found;
}

const declaredByRoot = new WeakMap<Element, string[]>();

function declaredOn({ attributes: { domains = '', specializations = '' } }: Element): string[] {
  return [...domains.matchAll(/a\(\s*props\s([^)]*)\)/g), ...specializations.matchAll(/@props\/(\S+)/g)]
    .flatMap((match) => match[1]?.match(/[^\s/]+/g) ?? [])
    .filter((name) => !CONDITIONAL_ATTRIBUTES.includes(name));
}

/** The attributes that a document specializes from `props`, by `domains` (DITA 1.x) or `specializations` (2.0). */
export function specializedConditions(root: Element): string[] {
  const holders = () => (root.attributes.class ? [root] : childElements(root));
  return remember(declaredByRoot, root, () => [...new Set(holders().flatMap(declaredOn))]);
}

export function only(attributes: Attributes, names: readonly string[]): Attributes {
  const kept: Attributes = {};
  for (const name in attributes) if (names.includes(name)) kept[name] = attributes[name] ?? '';
  return kept;
}

export function without(attributes: Attributes, names: readonly string[]): Attributes {
  const rest: Attributes = {};
  for (const name in attributes) if (!names.includes(name)) rest[name] = attributes[name] ?? '';
  return rest;
}

/** Joins lists of values. A group such as `database(a b)` is one item. */
export function mergeValues(outer: string, inner: string): string {
  return [...new Set(`${outer} ${inner}`.match(/[^\s()]+\s*\([^()]*\)|\S+/g))].join(' ');
}
