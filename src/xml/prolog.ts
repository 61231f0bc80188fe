import { NAME } from './characters.js';
import { XmlError } from './error.js';
import { positionsIn } from './position.js';

export interface Doctype {
  name: string;
  publicId?: string;
  systemId?: string;
  /** The declarations between the brackets. */
  subset: string;
  subsetOffset: number;
}

/** What stands before the root element. */
export interface Prolog {
  doctype?: Doctype;
  /** The `href` of each `xml-model` instruction. */
  models: string[];
  /** The offset of the root element. */
  end: number;
}

const LITERAL = `("[^"]*"|'[^']*')`;
const DOCTYPE_HEAD = new RegExp(
  `<!DOCTYPE\\s+(${NAME})(?:\\s+SYSTEM\\s*${LITERAL}|\\s+PUBLIC\\s*${LITERAL}(?:\\s*${LITERAL})?)?\\s*([[>])`,
  'y',
);
const SUBSET_TOKEN = /<!--[\s\S]*?(?:-->|$)|<\?[\s\S]*?(?:\?>|$)|"[^"]*"|'[^']*'|(\]\s*>)/g;
const MISCELLANY = /[ \t\n]+|<!--[\s\S]*?-->|<\?[\s\S]*?\?>/y;
const MODEL = /^<\?xml-model\s[\s\S]*?\bhref\s*=\s*(?:"([^"]*)"|'([^']*)')/;

export function readProlog(source: string): Prolog {
  const prolog: Prolog = { models: [], end: 0 };
  skipMiscellany(source, prolog);
  if (source.startsWith('<!DOCTYPE', prolog.end)) {
    readDoctype(source, prolog);
    skipMiscellany(source, prolog);
  }
  return prolog;
}

/** The text of an entity file, without the XML declaration that may open it. */
export function withoutDeclaration(source: string): string {
  return source.replace(/^<\?xml\s[^>]*\?>/, '');
}

function skipMiscellany(source: string, prolog: Prolog): void {
  MISCELLANY.lastIndex = prolog.end;
  for (let match = MISCELLANY.exec(source); match; match = MISCELLANY.exec(source)) {
    if (match.index > 0 && /^<\?xml\s/.test(match[0])) {
      throw malformed('The XML declaration must be the very first thing in the file.', source, match.index);
    }
    const model = MODEL.exec(match[0]);
    if (model) prolog.models.push(model[1] ?? model[2] ?? '');
    prolog.end = MISCELLANY.lastIndex;
  }
}

function readDoctype(source: string, prolog: Prolog): void {
  DOCTYPE_HEAD.lastIndex = prolog.end;
  const head = DOCTYPE_HEAD.exec(source);
  if (!head) throw malformed('Expected <!DOCTYPE name PUBLIC "public id" "system id">.', source, prolog.end);
  const [, name = '', system, publicId, systemAfterPublic, next] = head;
  const subsetOffset = DOCTYPE_HEAD.lastIndex;
  const close = next === '[' ? findSubsetEnd(source, subsetOffset) : { start: subsetOffset, end: subsetOffset };
  if (!close) throw malformed('The DOCTYPE is not closed with "]>".', source, prolog.end);
  prolog.doctype = {
    name,
    publicId: publicId?.slice(1, -1),
    systemId: (system ?? systemAfterPublic)?.slice(1, -1),
    subset: source.slice(subsetOffset, close.start),
    subsetOffset,
  };
  prolog.end = close.end;
}

function findSubsetEnd(source: string, from: number): { start: number; end: number } | undefined {
  SUBSET_TOKEN.lastIndex = from;
  for (let token = SUBSET_TOKEN.exec(source); token; token = SUBSET_TOKEN.exec(source)) {
    if (token[1]) return { start: token.index, end: SUBSET_TOKEN.lastIndex };
  }
  return undefined;
}

function malformed(message: string, source: string, offset: number): XmlError {
  return new XmlError('malformed-xml', message, positionsIn(source)(offset));
}
