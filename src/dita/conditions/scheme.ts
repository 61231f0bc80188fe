import { childElements, type Element } from '../../xml/tree.js';
import { tokensOf } from '../attributes.js';
import { childOf, childrenOf, descendantsOf, is } from '../classes.js';
import { append } from '../collections.js';

/** The controlled values that a subject scheme binds to an attribute. */
export interface Enumeration {
  attribute: string;
  /** Set when the binding holds for one element type only. */
  element?: string;
  /** Each value, with the broader one that it is a kind of. */
  values: [value: string, broader?: string][];
  defaultValue?: string;
}

const SUBJECT = 'subjectScheme/subjectdef';

/** A subject that has only a `keyref` extends one that is defined elsewhere. */
function namesOf({ attributes }: Element): string[] {
  return tokensOf(attributes.keys ?? attributes.keyref);
}

function collectNarrower(element: Element, broader: string | undefined, narrower: Map<string, string[]>): void {
  for (const child of childElements(element)) {
    const names = is(child, SUBJECT) ? namesOf(child) : [];
    if (broader !== undefined) for (const name of names) append(narrower, broader, name);
    if (!is(child, 'subjectScheme/relatedSubjects')) collectNarrower(child, names[0] ?? broader, narrower);
  }
}

function valuesBelow(categories: string[], narrower: Map<string, string[]>): Enumeration['values'] {
  const broaderOf = new Map<string, string | undefined>(categories.map((category) => [category, undefined]));
  for (const subject of broaderOf.keys()) {
    for (const name of narrower.get(subject) ?? []) if (!broaderOf.has(name)) broaderOf.set(name, subject);
  }
  return [...broaderOf].map(([value, broader]) => (broader === undefined ? [value] : [value, broader]));
}

/** Reads the bindings of all the subject scheme maps of a publication, which extend one another. */
export function enumerationsIn(schemes: readonly Element[]): Enumeration[] {
  const narrower = new Map<string, string[]>();
  for (const scheme of schemes) collectNarrower(scheme, undefined, narrower);
  return schemes
    .flatMap((scheme) => descendantsOf(scheme, 'subjectScheme/enumerationdef'))
    .flatMap((binding) => {
      const attribute = childOf(binding, 'subjectScheme/attributedef')?.attributes.name;
      if (!attribute) return [];
      return {
        attribute,
        element: childOf(binding, 'subjectScheme/elementdef')?.attributes.name,
        values: valuesBelow(childrenOf(binding, SUBJECT).flatMap(namesOf), narrower),
        defaultValue: childOf(binding, 'subjectScheme/defaultSubject')?.attributes.keyref,
      };
    });
}
