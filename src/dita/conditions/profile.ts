import { remember } from '../../util/index.js';
import { type Attributes, CONDITIONAL_ATTRIBUTES } from '../common/attributes.js';
import { type ElementTest, isAuthorsNote } from '../common/classes.js';
import type { Filter, Flag, Rule } from './ditaval.js';
import { type ControlledValues, groupsOf, type ValueGroup } from './values.js';

/** An attribute, and the only values of it to keep. */
export type ValueSelection = [attribute: string, values: readonly string[]];

export interface AppliedFlag {
  flag: Flag;
  filter: Filter;
}

/** The result of applying the filters to one attribute value. */
interface Evaluation {
  isExcluded: boolean;
  flags: AppliedFlag[];
  passed: string[];
}

export interface Decoration {
  flags: AppliedFlag[];
  /** `data-*` attributes. */
  passthrough: Attributes;
}

/** A DITAVAL may name these, but its default for all conditions must not reach them. */
const NOT_CONDITIONS = /^(rev|importance|status|outputclass|type|translate|dir|xml:lang|print|format|scope|id)$/;
const MAX_EVALUATIONS = 4096;

const ruleKey = (attribute = '', value = ''): string => `${attribute} ${value}`;
const rulesByKey = (rules: Rule[]): Map<string, Rule> =>
  new Map(rules.map((rule) => [ruleKey(rule.attribute, rule.value), rule]));

/** All the conditions in force at one place in a map. Content stays only if each of them keeps it. */
export class Profile {
  /** Whether any rule flags or passes through. */
  readonly decorates: boolean;
  /**
   * In a limited view, the caller's own conditions. They choose nothing, be it a key, a push or an element by its id:
   * they only remove from what the filters have published.
   */
  readonly narrowing: Profile | undefined;
  private readonly selections: readonly ValueSelection[];
  private readonly filters: { filter: Filter; rules: Map<string, Rule>; revisions: Map<string, Rule> }[];
  private readonly watched: ReadonlySet<string>;
  /** By attribute, then by value. */
  private readonly evaluations = new Map<string, Map<string, Evaluation>>();
  private evaluationCount = 0;

  constructor(
    filters: readonly Filter[],
    selections: readonly ValueSelection[],
    readonly controlled: ControlledValues,
    readonly isLimited = false,
  ) {
    this.selections = isLimited ? [] : selections;
    this.narrowing = isLimited && selections.length > 0 ? new Profile([], selections, controlled) : undefined;
    this.filters = filters.map((filter) => ({
      filter,
      rules: rulesByKey(filter.rules),
      revisions: rulesByKey(filter.revisions),
    }));
    const rules = filters.flatMap((filter) => [...filter.rules, ...filter.revisions]);
    const named = [...rules.flatMap(({ attribute }) => attribute ?? []), ...this.selections.map(([name]) => name)];
    this.watched = new Set(rules.length + this.selections.length > 0 ? [...CONDITIONAL_ATTRIBUTES, ...named] : []);
    this.decorates = rules.some(({ action }) => action === 'flag' || action === 'passthrough');
  }

  /** `props` names the document's own specializations of that attribute. */
  excludes(attributes: Attributes | undefined, props: readonly string[]): boolean {
    if (this.isLimited && isAuthorsNote(attributes?.class)) return true;
    if (this.watched.size === 0) return false;
    for (const name in attributes) if (this.evaluationOf(name, attributes, props)?.isExcluded) return true;
    return false;
  }

  /** The same test, for elements. A subject scheme may supply a value that one lacks. */
  exclusionTest(props: readonly string[]): ElementTest {
    return (element) => this.excludes(this.controlled.withDefaults(element), props);
  }

  /** Whether a scheme's default excludes some type of element. Summaries know no element's name, so cannot tell which. */
  get excludesByDefault(): boolean {
    return this.controlled.elementDefaults.some((values) => this.excludes(values, []));
  }

  decorationOf(attributes: Attributes, props: readonly string[]): Decoration | undefined {
    let decoration: Decoration | undefined;
    for (const name in attributes) {
      const evaluation = this.evaluationOf(name, attributes, props);
      if (!evaluation || evaluation.flags.length + evaluation.passed.length === 0) continue;
      decoration ??= { flags: [], passthrough: {} };
      for (const applied of evaluation.flags) {
        if (!decoration.flags.some(({ flag }) => flag === applied.flag)) decoration.flags.push(applied);
      }
      if (evaluation.passed.length > 0)
        decoration.passthrough[`data-${name.replace(':', '-')}`] = evaluation.passed.join(' ');
    }
    return decoration;
  }

  private evaluationOf(name: string, attributes: Attributes, props: readonly string[]): Evaluation | undefined {
    if (!this.watched.has(name) && !props.includes(name)) return undefined;
    const value = attributes[name] ?? '';
    return this.evaluations.get(name)?.get(value) ?? this.evaluateOnce(name, value);
  }

  private evaluateOnce(name: string, value: string): Evaluation {
    if (++this.evaluationCount % MAX_EVALUATIONS === 0) this.evaluations.clear();
    const evaluation = this.evaluate(name, groupsOf(value));
    remember(this.evaluations, name, () => new Map<string, Evaluation>()).set(value, evaluation);
    return evaluation;
  }

  /** "Filtering": a group is excluded when all its values are, and an attribute when any of its groups is. */
  private evaluate(attribute: string, groups: ValueGroup[]): Evaluation {
    const evaluation: Evaluation = { isExcluded: this.isUnselected(attribute, groups), flags: [], passed: [] };
    for (const { filter, rules, revisions } of this.filters) {
      for (const { name, values } of groups) {
        const applied = values.map((value) => this.ruleFor(rules, attribute, name, value));
        if (applied.every((rule) => rule?.action === 'exclude')) evaluation.isExcluded = true;
        values.forEach((value, index) => {
          const revision = revisions.get(ruleKey(attribute, value)) ?? revisions.get(ruleKey(attribute));
          for (const rule of [applied[index], revision]) {
            if (rule?.flag) evaluation.flags.push({ flag: rule.flag, filter });
            const written = name ? `${name}(${value})` : value;
            if (rule?.action === 'passthrough' && !evaluation.passed.includes(written)) evaluation.passed.push(written);
          }
        });
      }
    }
    return evaluation;
  }

  /** The most specific rule, in the order that "Filtering" gives. */
  private ruleFor(rules: Map<string, Rule>, attribute: string, group: string | undefined, value: string) {
    const defaults = group ? [ruleKey(group), ruleKey(attribute, group), ruleKey(attribute)] : [ruleKey(attribute)];
    if (!NOT_CONDITIONS.test(attribute)) defaults.push(ruleKey(undefined, value), ruleKey());
    return (
      (group ? this.ruleForSubject(rules, group, value) : undefined) ??
      this.ruleForSubject(rules, attribute, value) ??
      defaults.map((key) => rules.get(key)).find(Boolean)
    );
  }

  /**
   * "How hierarchies defined in a subject scheme map affect filtering": a value without a rule takes that of a
   * broader one, and keeps its flag even when included. A broad value is kept when a narrower one is included.
   */
  private ruleForSubject(rules: Map<string, Rule>, attribute: string, value: string): Rule | undefined {
    const lineage = this.controlled.lineage(attribute, value);
    const [nearest, ...broader] = lineage.flatMap((subject) => rules.get(ruleKey(attribute, subject)) ?? []);
    if (nearest) return (nearest.action === 'include' && broader.find(({ flag }) => flag)) || nearest;
    if (!this.controlled.isBound(attribute)) return undefined;
    const keepsAKind = (rule: Rule) =>
      rule.attribute === attribute &&
      rule.action !== 'exclude' &&
      this.controlled.isKindOf(attribute, rule.value ?? '', value);
    return [...rules.values()].some(keepsAKind) ? { action: 'include' } : undefined;
  }

  private isUnselected(attribute: string, groups: ValueGroup[]): boolean {
    return this.selections.some(([selected, kept]) => {
      const values = groups.flatMap(({ name, values }) => (selected === attribute || selected === name ? values : []));
      const isKindOf = (narrow: string, broad: string) => this.controlled.isKindOf(selected, narrow, broad);
      return (
        values.length > 0 && !values.some((value) => kept.some((one) => isKindOf(value, one) || isKindOf(one, value)))
      );
    });
  }
}
