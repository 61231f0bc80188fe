import { NAME } from './characters.js';
import { type Entities, REFERENCE } from './entities.js';
import { tooDeep, tooManyElements, XmlError } from './error.js';
import { MAX_XML_DEPTH, MAX_XML_ELEMENTS } from './limits.js';
import type { PositionOf, SourcePosition } from './position.js';
import { isFlatAt, parseSkeleton, type SkeletonNode } from './skeleton.js';
import { compact, sharedText } from './strings.js';
import type { Element, Node } from './tree.js';

const TAG_NAME = new RegExp(NAME, 'y');
const ATTRIBUTE = new RegExp(`[ \\t\\n]+(${NAME})[ \\t\\n]*=[ \\t\\n]*(?:"([^"<]*)"|'([^'<]*)')`, 'y');
const TAG_END = /[ \t\n]*\/?>/y;
const END_TAG = new RegExp(`</(${NAME})[ \\t\\n]*>`, 'y');
const NEEDS_NORMALIZING = /[&\t\n\r]/;
const SPECIAL_IN_TEXT = /&|\]\]>/g;
const MOST_TAGS = 4096;

type StartTag = Pick<Element, 'name' | 'attributes'>;

/** What a document shares with the entities that expand inside it. */
interface Build {
  entities: Entities;
  /** The children of all open elements. Copying each list from the end leaves it without spare capacity. */
  nodes: Node[];
  nodeCount: number;
  /** Text that is not yet a node, as more may follow. */
  text: string;
  depth: number;
  elements: number;
  skeletons: Map<string, SkeletonNode[]>;
  /** By how they are written. Most tags recur, and are read once. */
  tags: Map<string, StartTag>;
  noChildren: Node[];
}

/** The root element of what follows a document's prolog. Equal parts of the tree may be one object. */
export function buildTree(content: string, entities: Entities, positionOf: PositionOf): Element {
  const build: Build = {
    entities,
    nodes: [],
    nodeCount: 0,
    text: '',
    depth: 0,
    elements: 0,
    skeletons: new Map(),
    tags: new Map(),
    noChildren: [],
  };
  if (content !== '' && content[0] !== '<') {
    throw new XmlError('malformed-xml', 'Expected the root element, and found text.', positionOf(0));
  }
  new ContentReader(content, positionOf, build, false).read(parseSkeleton(content, positionOf));
  const [root] = build.nodes;
  if (root?.type === 'element') return root;
  throw new XmlError('malformed-xml', 'The file has no root element.', positionOf(0));
}

function nextSpecial(source: string, from: number): number {
  SPECIAL_IN_TEXT.lastIndex = from;
  return SPECIAL_IN_TEXT.exec(source)?.index ?? source.length;
}

/** Walks a skeleton in step with its source, which gives exact positions and shows what is not well-formed. */
class ContentReader {
  #offset = 0;
  /** No text before this offset holds a reference or a stray `]]>`. */
  #plainUntil = -1;

  constructor(
    private readonly source: string,
    private readonly positionOf: PositionOf,
    private readonly build: Build,
    private readonly inEntity: boolean,
  ) {}

  read(nodes: SkeletonNode[]): void {
    this.#children(nodes);
    if (this.#offset < this.source.length) throw this.#malformed('This tag closes or opens no element.');
  }

  /** The content of a flat element has no skeleton. */
  #children(nodes: readonly SkeletonNode[] | undefined): void {
    this.#textAndFlatElements(!nodes);
    if (!nodes) return;
    for (const node of nodes) {
      if (node.element) this.#element(node.element);
      else if (node['#text'] === undefined) this.#other();
      this.#textAndFlatElements(false);
    }
  }

  #textAndFlatElements(areAllFlat: boolean): void {
    const { source } = this;
    for (this.#text(); this.#offset < source.length && source[this.#offset + 1] !== '/'; this.#text()) {
      if (!areAllFlat && !isFlatAt(source, this.#offset)) return;
      this.#element(undefined);
    }
  }

  #element(content: readonly SkeletonNode[] | undefined): void {
    const build = this.build;
    const at = this.positionOf(this.#offset);
    this.#admit(at);
    this.#endText();
    const { name, attributes } = this.#startTag(at);
    const first = build.nodeCount;
    if (this.source[this.#offset - 2] !== '/') {
      build.depth++;
      this.#children(content);
      this.#endText();
      this.#endTag(name, at);
      build.depth--;
    }
    const children = build.nodeCount === first ? build.noChildren : build.nodes.slice(first, build.nodeCount);
    build.nodes[first] = { type: 'element', name, attributes, children, line: at.line, column: at.column };
    build.nodeCount = first + 1;
  }

  #admit(at: SourcePosition): void {
    const build = this.build;
    if (build.depth === 0 && build.elements > 0) throw this.#malformed('A file can have only one root element.');
    if (build.depth >= MAX_XML_DEPTH) throw tooDeep(at);
    if (++build.elements > MAX_XML_ELEMENTS) throw tooManyElements(at);
  }

  #startTag(at: SourcePosition): StartTag {
    const { tags } = this.build;
    const end = this.source.indexOf('>', this.#offset) + 1;
    const written = this.source.slice(this.#offset, end);
    const known = tags.get(written);
    if (known) {
      this.#offset = end;
      return known;
    }
    const name = this.#tagName();
    const tag = { name, attributes: this.#attributes(name, at) };
    if (tags.size >= MOST_TAGS) tags.clear();
    // A value may hold a ">", and each use of an entity counts against a limit.
    if (this.#offset === end && !written.includes('&')) tags.set(written, tag);
    return tag;
  }

  #tagName(): string {
    const start = this.#offset + 1;
    TAG_NAME.lastIndex = start;
    if (this.source[this.#offset] !== '<' || !TAG_NAME.test(this.source)) {
      throw this.#malformed('A "<" that starts no tag must be written "&lt;".');
    }
    this.#offset = TAG_NAME.lastIndex;
    return compact(this.source.slice(start, this.#offset));
  }

  #attributes(element: string, at: SourcePosition): Record<string, string> {
    const attributes: Record<string, string> = {};
    while (!this.#tagEnd()) {
      ATTRIBUTE.lastIndex = this.#offset;
      const match = ATTRIBUTE.exec(this.source);
      if (!match) throw this.#malformedTag(`In <${element}>, expected ">" or name="value", with no "<" in the value.`);
      const name = match[1] ?? '';
      if (Object.hasOwn(attributes, name)) throw this.#malformedTag(`<${element}> has the attribute "${name}" twice.`);
      this.#offset = ATTRIBUTE.lastIndex;
      let value = match[2] ?? match[3] ?? '';
      if (NEEDS_NORMALIZING.test(value)) value = this.build.entities.attributeValue(value, at, this.inEntity);
      if (name !== '__proto__') attributes[name] = compact(value);
      else Object.defineProperty(attributes, name, { value, enumerable: true, writable: true, configurable: true });
    }
    return attributes;
  }

  #tagEnd(): boolean {
    if (this.source[this.#offset] !== '>') return this.#skip(TAG_END);
    this.#offset++;
    return true;
  }

  #endTag(name: string, opened: SourcePosition): void {
    const end = this.#offset + 2 + name.length;
    if (this.source[end] === '>' && this.source.startsWith('</', this.#offset) && this.source.endsWith(name, end)) {
      this.#offset = end + 1;
      return;
    }
    END_TAG.lastIndex = this.#offset;
    const found = END_TAG.exec(this.source)?.[1];
    if (found === name) {
      this.#offset = END_TAG.lastIndex;
    } else if (this.#offset >= this.source.length) {
      throw new XmlError('malformed-xml', `<${name}> is never closed${this.inEntity ? ' in its entity' : ''}.`, opened);
    } else {
      const instead = found ? `, and found </${found}>` : '';
      throw this.#malformed(`Expected </${name}> for the element opened on line ${opened.line}${instead}.`);
    }
  }

  /** Reads up to the next markup. */
  #text(): void {
    const start = this.#offset;
    const end = this.source.indexOf('<', start);
    if (end === start) return;
    const written = this.source.slice(start, end === -1 ? undefined : end);
    this.#offset += written.length;
    if (this.build.depth === 0) {
      const stray = written.search(/[^ \t\n]/);
      if (stray !== -1) throw this.#malformed('Text cannot stand outside the root element.', start + stray);
      return;
    }
    if (this.#plainUntil < start) this.#plainUntil = nextSpecial(this.source, start);
    if (this.#offset <= this.#plainUntil) this.build.text += written;
    else this.#specialText(written, start);
  }

  #specialText(written: string, start: number): void {
    const sectionEnd = written.indexOf(']]>');
    if (sectionEnd !== -1) throw this.#malformed('In text, "]]>" must be written "]]&gt;".', start + sectionEnd);
    let done = 0;
    for (const match of written.matchAll(REFERENCE)) {
      this.build.text += written.slice(done, match.index);
      this.#reference(match[1], this.positionOf(start + match.index));
      done = match.index + match[0].length;
    }
    this.build.text += written.slice(done);
  }

  /** Elements that come out of an entity take the position of the reference. */
  #reference(name: string | undefined, at: SourcePosition): void {
    const build = this.build;
    const replacement = build.entities.replacement(name, at, this.inEntity);
    if (replacement === undefined) {
      build.text += build.entities.characters(name, at);
      return;
    }
    const here = () => at;
    let nodes = build.skeletons.get(replacement);
    nodes ??= replacement.includes('<') ? parseSkeleton(replacement, here) : [];
    build.skeletons.set(replacement, nodes);
    new ContentReader(replacement, here, build, true).read(nodes);
  }

  #other(): void {
    const start = this.#offset;
    if (this.source.startsWith('<![CDATA[', start) && this.build.depth > 0) {
      this.build.text += this.#between('<![CDATA[', ']]>');
    } else if (this.source.startsWith('<!--', start)) {
      if (/--|-$/.test(this.#between('<!--', '-->'))) throw this.#malformed('A comment cannot hold "--".', start);
    } else if (!this.source.startsWith('<?', start)) {
      throw this.#malformed('This markup cannot stand here.');
    } else if (/^xml\s/.test(this.#between('<?', '?>'))) {
      throw this.#malformed('The XML declaration must be the very first thing in the file.', start);
    }
  }

  #between(open: string, close: string): string {
    const start = this.#offset + open.length;
    const end = this.source.indexOf(close, start);
    if (end === -1) throw this.#malformed(`This "${open}" is not closed with "${close}".`);
    this.#offset = end + close.length;
    return this.source.slice(start, end);
  }

  #endText(): void {
    const build = this.build;
    if (build.text === '') return;
    build.nodes[build.nodeCount++] = sharedText(build.text);
    build.text = '';
  }

  #skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.#offset;
    if (!pattern.test(this.source)) return false;
    this.#offset = pattern.lastIndex;
    return true;
  }

  #malformedTag(message: string): XmlError {
    this.#skip(/\s*/y);
    return this.#malformed(message);
  }

  #malformed(message: string, offset = this.#offset): XmlError {
    return new XmlError('malformed-xml', message, this.positionOf(offset));
  }
}
