import type { Element } from '../../xml/tree.js';
import { type Attributes, tokensOf, USE_TARGET } from '../attributes.js';
import { remember } from '../collections.js';
import type { Enumeration } from './scheme.js';

/** Values that are evaluated together. Those outside any group form one without a name. */
export interface Group {
  name?: string;
  values: string[];
}

/** Parses `a b database(x y)`. Groups of one name are one group, and empty groups are none. */
export function groupsOf(value: string): Group[] {
  const groups = new Map<string | undefined, string[]>();
  for (const [token, name, inner] of value.matchAll(/([^\s()]+)\s*\(([^()]*)\)|[^\s()]+/g)) {
    if (token !== USE_TARGET) remember(groups, name, () => []).push(...tokensOf(inner ?? token));
  }
  return [...groups].filter(([, values]) => values.length > 0).map(([name, values]) => ({ name, values }));
}

/** The subject schemes of a publication, ready for look-up. */
export class ControlledValues {
  private readonly broader = new Map<string, Map<string, string | undefined>>();

  private readonly defaults = new Map<string | undefined, Attributes>();

  constructor(private readonly enumerations: readonly Enumeration[]) {
    for (const { attribute, element, values, defaultValue } of enumerations) {
      if (defaultValue) this.defaults.set(element, { [attribute]: defaultValue, ...this.defaults.get(element) });
      const known = remember(this.broader, attribute, () => new Map<string, string | undefined>());
      for (const [value, broader] of values) known.set(value, known.get(value) ?? broader);
    }
  }

  /** The value, then each broader one. */
  lineage(attribute: string, value: string): string[] {
    const broader = this.broader.get(attribute);
    const lineage = new Set([value]);
    for (const subject of lineage) lineage.add(broader?.get(subject) ?? value);
    return [...lineage];
  }

  isBound(attribute: string): boolean {
    return this.broader.has(attribute);
  }

  /** Each value is a kind of itself. */
  isKindOf(attribute: string, narrow: string, broad: string): boolean {
    return this.lineage(attribute, narrow).includes(broad);
  }

  /** The values on an element that its scheme does not allow, as `attribute="value"`. */
  strangersOn({ name, attributes }: Element): string[] {
    const strangers: string[] = [];
    for (const { attribute, element = name } of this.enumerations) {
      if (element !== name || !Object.hasOwn(attributes, attribute)) continue;
      for (const value of groupsOf(attributes[attribute] ?? '').flatMap(({ values }) => values)) {
        if (!this.broader.get(attribute)?.has(value)) strangers.push(`${attribute}="${value}"`);
      }
    }
    return strangers;
  }

  /** An element's attributes, with the default subjects that are bound to its type. */
  withDefaults({ name, attributes }: Element): Attributes {
    const defaults = this.defaults.size > 0 ? this.defaults.get(name) : undefined;
    return defaults ? { ...defaults, ...attributes } : attributes;
  }

  /** Defaults that are bound to no element type. On every phrase they would mean nothing, so they go to whole topics. */
  get generalDefaults(): Attributes {
    return this.defaults.get(undefined) ?? {};
  }
}
