import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { XmlError } from './error.js';
import { MAX_XML_DEPTH } from './limits.js';
import type { PositionOf } from './position.js';

/**
 * One node as fast-xml-parser sees it: an element, text as written, or (with neither) a comment, a CDATA section or an
 * instruction. The library is lenient, so `buildTree` checks each against the source.
 */
export interface Outline {
  element?: Outline[];
  '#text'?: string;
}

const parser = new XMLParser({
  preserveOrder: true,
  trimValues: false,
  parseTagValue: false,
  processEntities: false,
  ignoreAttributes: true,
  jPath: false,
  commentPropName: '#other',
  cdataPropName: '#other',
  maxNestedTags: MAX_XML_DEPTH,
  // Names become keys: one name for all keeps the objects in one shape, and lets `<constructor>` through.
  transformTagName: (name) => (name.endsWith('/') ? 'element/' : 'element'),
});

const UNPARSED = /<!--[\s\S]*?(?:-->|$)|<!\[CDATA\[[\s\S]*?(?:\]\]>|$)|<\?[\s\S]*?(?:\?>|$)/g;

/** The nodes of some content, which may have any number of elements and no prolog. */
export function outline(content: string, positionOf: PositionOf): Outline[] {
  const masked = content.includes('<?') ? content.replace(UNPARSED, maskInstruction) : content;
  try {
    const [wrapper]: Outline[] = parser.parse(`<w>${masked}</w>`);
    return wrapper?.element ?? [];
  } catch (error) {
    throw explain(error, masked, positionOf);
  }
}

/** The library takes an apostrophe in an instruction for the start of a value, and reads on past the end. */
function maskInstruction(markup: string): string {
  return markup[1] === '?' ? markup.replace(/["']/g, ' ') : markup;
}

/** The parser's errors have no position, and the validator's have. */
function explain(error: unknown, content: string, positionOf: PositionOf): XmlError {
  const unclosed = [...content.matchAll(UNPARSED)].at(-1);
  if (unclosed && !/(?:--|\]\]|\?)>$/.test(unclosed[0])) {
    const what = { '<!-': 'comment', '<![': 'CDATA section' }[unclosed[0].slice(0, 3)] ?? 'processing instruction';
    return new XmlError('malformed-xml', `This ${what} is not closed.`, positionOf(unclosed.index));
  }
  if (String(error).includes('nested')) {
    return new XmlError('too-deep', `Elements nest over ${MAX_XML_DEPTH} deep, the limit.`, positionOf(0));
  }
  const verdict = XMLValidator.validate(content.replaceAll('&', '_'));
  if (verdict === true) return new XmlError('malformed-xml', 'The markup is not well-formed.', positionOf(0));
  const { msg, line, col = 1 } = verdict.err;
  const start = positionOf(0);
  return new XmlError('malformed-xml', msg, {
    line: start.line + line - 1,
    column: line === 1 ? start.column + col - 1 : col,
  });
}
