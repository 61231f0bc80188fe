import type { AttributeDefaults } from '../../xml/parse.js';
import type { Element } from '../../xml/tree.js';

/** Foreign vocabularies share names such as `title`, `image` and `text` with DITA. */
const FOREIGN_ROOT = /^(?:[^:]+:)?(?:svg|math)$/;
const FOREIGN_CONTAINER = / topic\/(?:foreign|unknown)(?: |$)/;
const DITA_CLASS = /^\s*[-+]\s+\S+\/\S/;

/** The `class` that an element has, or would get from the first source that knows it. */
export function classOf(element: Element, sources: readonly AttributeDefaults[]): string | undefined {
  const own = element.attributes.class;
  if (own !== undefined && DITA_CLASS.test(own)) return own;
  for (const source of sources) {
    const classes = source.get(element.name)?.get('class');
    if (classes !== undefined) return classes;
  }
  return undefined;
}

/**
 * Gives each DITA element its `class` and the default attributes that it lacks, earlier sources first.
 * Returns the first element of each name that is left without a class.
 */
export function classify(root: Element, sources: readonly AttributeDefaults[]): Element[] {
  const unknown = new Map<string, Element>();
  const merged = new Map<string, [string, string][]>();

  function visit(element: Element, inForeign: boolean): void {
    if (isForeign(element)) return;
    const defaults = merged.get(element.name) ?? mergeDefaults(element.name, sources);
    merged.set(element.name, defaults);
    const classes = applyDefaults(element, defaults);
    if (classes === undefined) {
      if (inForeign) return;
      if (!unknown.has(element.name) && !(element === root && root.name === 'dita')) unknown.set(element.name, element);
    }
    const holdsForeign = classes !== undefined && FOREIGN_CONTAINER.test(classes);
    for (const child of element.children) if (child.type === 'element') visit(child, holdsForeign);
  }

  visit(root, false);
  return [...unknown.values()];
}

function isForeign({ name, attributes }: Element): boolean {
  return FOREIGN_ROOT.test(name) || (attributes.xmlns?.startsWith('http://www.w3.org/') ?? false);
}

/** A source that gives the name another class describes another element, so its defaults do not apply. */
function mergeDefaults(name: string, sources: readonly AttributeDefaults[]): [string, string][] {
  const merged = new Map<string, string>();
  for (const source of sources) {
    const defaults = source.get(name);
    const classes = defaults?.get('class');
    if (!defaults || (classes && merged.has('class') && merged.get('class') !== normalizeClass(classes))) continue;
    for (const [attribute, value] of defaults) {
      if (merged.has(attribute) || isAboutGrammar(attribute)) continue;
      merged.set(attribute, attribute === 'class' ? normalizeClass(value) : value);
    }
  }
  return [...merged];
}

function isAboutGrammar(attribute: string): boolean {
  return attribute === 'xmlns:ditaarch' || attribute === 'ditaarch:DITAArchVersion' || attribute.startsWith('dita:');
}

function applyDefaults({ attributes }: Element, defaults: [string, string][]): string | undefined {
  const own = attributes.class;
  if (own !== undefined && DITA_CLASS.test(own)) attributes.class = normalizeClass(own);
  for (const [name, value] of defaults) {
    // A `class` that is not DITA's, such as one pasted from HTML, would hide what the element is.
    if (attributes[name] === undefined || (name === 'class' && !DITA_CLASS.test(own ?? ''))) attributes[name] = value;
  }
  return own === undefined || DITA_CLASS.test(attributes.class ?? '') ? attributes.class : undefined;
}

/** One space after each token, so that ` topic/p ` always matches. */
function normalizeClass(classes: string): string {
  return /^\s|\s\s|\S$/.test(classes) ? `${classes.trim().split(/\s+/).join(' ')} ` : classes;
}
