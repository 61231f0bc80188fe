import { remember } from '../../../util/index.js';
import { type AttributeDefaults, type Element, MAX_DEFAULTS_GROWTH, XmlError } from '../../../xml/index.js';
import { type Attributes, without } from '../../common/attributes.js';
import { interned } from '../../common/classes.js';

/** Foreign vocabularies share names such as `title`, `image` and `text` with DITA. */
const FOREIGN_ROOT = /^(?:[^:]+:)?(?:svg|math)$/;
const FOREIGN_CONTAINER = / topic\/(?:foreign|unknown) /;
const DITA_CLASS = /^\s*[-+]\s+\S+\/\S/;
const MAX_REPORTED = 100;
const MOST_TAGS = 4096;
const MOST_TYPES = 1000;
/** What an attribute costs in memory besides its text, in characters. */
const ATTRIBUTE_OVERHEAD = 24;

/** What elements of one name and one written `class` are given. */
interface ElementType {
  classes?: string;
  defaults: { name: string; value: string }[];
  size: number;
  isForeign: boolean;
  holdsForeign: boolean;
}

/** What a start tag comes to. Elements that shared their attributes go on sharing them. A foreign one has none. */
interface ClassifiedTag {
  name: string;
  type: ElementType;
  attributes?: Attributes;
}

const typesBySource = new WeakMap<AttributeDefaults, Map<string, ElementType>>();

/** Most documents declare nothing of their own, and so share what is known of their vocabulary. */
function typesFrom(sources: readonly AttributeDefaults[]): Map<string, ElementType> {
  const [only, other] = sources.filter(({ size }) => size > 0);
  return only && !other ? remember(typesBySource, only, () => new Map()) : new Map();
}

/** The `class` that an element has, or would get from the first source that knows it. */
export function classOf(element: Element, sources: readonly AttributeDefaults[]): string | undefined {
  return typeOf(element, sources).classes;
}

/**
 * Gives each DITA element its `class` and the default attributes that it lacks, earlier sources first.
 * Returns the first element of each name that is left without a class.
 */
export function classify(root: Element, sources: readonly AttributeDefaults[]): Element[] {
  const unknown = new Map<string, Element>();
  const types = typesFrom(sources);
  const tags = new Map<Attributes, ClassifiedTag>();
  let growth = 0;

  function tagOf(element: Element): ClassifiedTag {
    const known = tags.get(element.attributes);
    return known?.name === element.name ? known : classifyTag(element);
  }

  function classifyTag(element: Element): ClassifiedTag {
    const { name, attributes: written } = element;
    const key = written.class === undefined ? name : `${name} ${written.class}`;
    if (types.size >= MOST_TYPES) types.clear();
    const type = remember(types, key, () => typeOf(element, sources));
    const isForeign = type.isForeign || written.xmlns?.startsWith('http://www.w3.org/');
    const tag = { name, type, attributes: isForeign ? undefined : withDefaults(written, type) };
    if (tags.size >= MOST_TAGS) tags.clear();
    tags.set(written, tag);
    return tag;
  }

  function visit(element: Element, inForeign: boolean): void {
    const { name, type, attributes } = tagOf(element);
    if (!attributes) return;
    if (type.classes === undefined) {
      if (inForeign) return;
      if (unknown.size < MAX_REPORTED && !unknown.has(name) && name !== 'dita') unknown.set(name, element);
    }
    growth += type.size;
    if (growth > MAX_DEFAULTS_GROWTH) throw tooManyDefaults(element);
    element.attributes = attributes;
    for (const child of element.children) if (child.type === 'element') visit(child, type.holdsForeign);
  }

  visit(root, false);
  return [...unknown.values()];
}

function withDefaults(written: Attributes, { classes, defaults }: ElementType): Attributes {
  const attributes = without(written, []);
  if (classes !== undefined) attributes.class = classes;
  // An id is a token by every DITA grammar, and a validating parser trims those.
  if (attributes.id !== undefined) attributes.id = attributes.id.trim();
  for (const { name, value } of defaults) attributes[name] ??= value;
  return attributes;
}

function typeOf(element: Element, sources: readonly AttributeDefaults[]): ElementType {
  // A `class` that is not DITA's, such as one pasted from HTML, would hide what the element is.
  let classes = ditaClass(element.attributes.class);
  const defaults: ElementType['defaults'] = [];
  let size = 0;
  for (const source of sources) {
    const declared = source.get(element.name);
    if (!declared) continue;
    const declaredClasses = ditaClass(declared.get('class'));
    classes ??= declaredClasses;
    // An element of the same name from another module is a different one, so its defaults do not apply.
    if (classes && declaredClasses && lastToken(classes) !== lastToken(declaredClasses)) continue;
    for (const [name, value] of declared) {
      size += value.length + ATTRIBUTE_OVERHEAD;
      if (name !== 'class' && !isAboutGrammar(name)) defaults.push({ name, value });
    }
  }
  const holdsForeign = FOREIGN_CONTAINER.test(classes ?? '');
  return {
    classes: classes && interned(classes),
    defaults,
    size,
    isForeign: FOREIGN_ROOT.test(element.name),
    holdsForeign,
  };
}

/** One space after each token, so that ` topic/p ` always matches. */
function ditaClass(classes: string | undefined): string | undefined {
  if (classes === undefined || !DITA_CLASS.test(classes)) return undefined;
  return /^\s|\s\s|\S$/.test(classes) ? `${classes.trim().split(/\s+/).join(' ')} ` : classes;
}

function lastToken(classes: string): string {
  return classes.slice(classes.lastIndexOf(' ', classes.length - 2));
}

function isAboutGrammar(attribute: string): boolean {
  return attribute === 'xmlns:ditaarch' || attribute === 'ditaarch:DITAArchVersion' || attribute.startsWith('dita:');
}

function tooManyDefaults({ line = 1, column = 1 }: Element): XmlError {
  const message = `Default attributes add over ${MAX_DEFAULTS_GROWTH} characters, the limit.`;
  return new XmlError('too-large', message, { line, column });
}
