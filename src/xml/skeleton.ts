import { XMLParser } from 'fast-xml-parser';
import { tooDeep, tooManyElements, XmlError } from './error.js';
import { MAX_XML_DEPTH, MAX_XML_ELEMENTS } from './limits.js';
import type { PositionOf } from './position.js';

/**
 * One node as fast-xml-parser sees it: an element, stray text, or (with neither) a comment, a CDATA section or an
 * instruction. The library is lenient, so `buildTree` checks each against the source, and takes all text from there.
 */
export interface SkeletonNode {
  element?: SkeletonNode[];
  '#text'?: string;
}

const parser = new XMLParser({
  preserveOrder: true,
  trimValues: false,
  parseTagValue: false,
  processEntities: false,
  // Without one, the library sets up its own for each file.
  entityDecoder: {
    setExternalEntities() {},
    addInputEntities() {},
    reset() {},
    setXmlVersion() {},
    decode: (text) => text,
  },
  ignoreAttributes: true,
  jPath: false,
  commentPropName: '#other',
  cdataPropName: '#other',
  maxNestedTags: MAX_XML_DEPTH,
  // Names become keys: one name for all keeps the objects in one shape, and lets `<constructor>` through.
  transformTagName: (name) => (name.endsWith('/') ? 'element/' : 'element'),
});

const UNPARSED = /<!--[\s\S]*?(?:-->|$)|<!\[CDATA\[[\s\S]*?(?:\]\]>|$)|<\?[\s\S]*?(?:\?>|$)/g;
const TOKEN = new RegExp(`${UNPARSED.source}|<[^<>"']*(?:(?:"[^"<]*"|'[^'<]*')[^<>"']*)*>|(?<broken><[^<]*)`, 'g');
/** As the library reads it: up to the first `>` outside quotes. */
const REST_OF_TAG = `[^>"']*(?:(?:"[^"]*"|'[^']*')[^>"']*)*>`;
const OTHER_MARKUP = `${UNPARSED.source}|<${REST_OF_TAG}|<[\\s\\S]*`;
const START_TAG = `<[^!?/]${REST_OF_TAG}`;
/** An element that holds no markup. */
const LEAF = `${START_TAG}(?:(?<=/>)|(?<!/>)[^<]*</[^<>]*>)`;
/** An element that holds no more than a few leaves. Most are like this, and they have no nesting to find. */
const FLAT = `${START_TAG}(?:(?<=/>)|(?<!/>)[^<]*(?:${LEAF}[^<]*){0,32}</[^<>]*>)`;
const FLAT_HERE = new RegExp(FLAT, 'y');
/** Markup and the text after it. The groups are the two ends of an ordinary tag, or else all markup that is not flat. */
const PIECE = new RegExp(`(?:${FLAT}|(</?\\w)${REST_OF_TAG}(?<=(/?>))|(${OTHER_MARKUP}|^))[^<]*`, 'g');

/** Whether an element starts here that the skeleton leaves out. */
export function isFlatAt(content: string, offset: number): boolean {
  FLAT_HERE.lastIndex = offset;
  return FLAT_HERE.test(content);
}

/** The markup of some content, without its flat elements. The content may have any number of elements, and no prolog. */
export function parseSkeleton(content: string, positionOf: PositionOf): SkeletonNode[] {
  refuseTooManyElements(content, positionOf);
  const masked = content.includes('<?') ? content.replace(UNPARSED, maskInstruction) : content;
  try {
    const [wrapper]: SkeletonNode[] = parser.parse(`<w>${skeletonOf(masked)}</w>`);
    return wrapper?.element ?? [];
  } catch (error) {
    throw explain(error, masked, positionOf);
  }
}

/** Counts before the library does: its nodes, for comments and instructions too, would fill the memory first. */
function refuseTooManyElements(content: string, positionOf: PositionOf): void {
  if (content.length <= MAX_XML_ELEMENTS * '<a/>'.length) return;
  const markup = /<[^/]/g;
  for (let count = 1; markup.test(content); count++) {
    if (count > MAX_XML_ELEMENTS) throw tooManyElements(positionOf(markup.lastIndex - 2));
  }
}

/** `<li id="a">text <p><b>and</b></p></li>` as `<l></l>`. The library takes some 40 bytes for each character. */
function skeletonOf(content: string): string {
  return content.replace(PIECE, '$1$2$3');
}

/** The library takes an apostrophe in an instruction for the start of a value, and reads on past the end. */
function maskInstruction(markup: string): string {
  return markup[1] === '?' ? markup.replace(/["']/g, ' ') : markup;
}

/** The library's errors have no position. It throws for deep nesting, and for markup that it finds no end to. */
function explain(error: unknown, content: string, positionOf: PositionOf): XmlError {
  if (error instanceof Error && error.message.startsWith('Maximum nested')) return tooDeep(positionOf(0));
  for (const { 0: token, index, groups } of content.matchAll(TOKEN)) {
    const fault = faultIn(token, groups?.broken !== undefined);
    if (fault) return new XmlError('malformed-xml', fault, positionOf(index));
  }
  return new XmlError('malformed-xml', 'The markup is not well-formed.', positionOf(0));
}

function faultIn(markup: string, isBroken: boolean): string | undefined {
  if (markup.startsWith('<!--')) return markup.endsWith('-->') ? undefined : 'This comment is not closed.';
  if (markup.startsWith('<![CDATA[')) return markup.endsWith(']]>') ? undefined : 'This CDATA section is not closed.';
  if (markup.startsWith('<?')) return markup.endsWith('?>') ? undefined : 'This processing instruction is not closed.';
  if (markup.startsWith('<!')) return 'This markup cannot stand here.';
  return isBroken
    ? 'This tag lacks a closing quote or ">". In text or a value, "<" must be written "&lt;".'
    : undefined;
}
