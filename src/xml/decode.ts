import { FORBIDDEN } from './characters.js';
import { XmlError } from './error.js';
import { MAX_XML_BYTES } from './limits.js';
import { positionsIn, type SourcePosition } from './position.js';

const DECLARED_ENCODING = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([A-Za-z][\w.-]*)["']/;
const FORBIDDEN_CHARACTER = new RegExp(FORBIDDEN);
const UTF_8 = new TextDecoder();
const STRICT_UTF_8 = new TextDecoder('utf-8', { fatal: true });

/** Names that Java and Windows tools write, and that the Encoding Standard does not list. */
const ALIASES = new Map([
  ['cp932', 'shift_jis'],
  ['cp936', 'gbk'],
  ['cp949', 'euc-kr'],
  ['cp950', 'big5'],
  ['cp874', 'windows-874'],
  ['latin-1', 'iso-8859-1'],
  ['macroman', 'macintosh'],
]);

/** The charset of an XML file, in lower case: by its first bytes, else its declaration, else UTF-8 (XML 1.0, F.1). */
export function xmlEncodingOf(bytes: Uint8Array): string {
  const marked = markedEncoding(bytes);
  if (marked) return marked;
  const declared = DECLARED_ENCODING.exec(decode(bytes.subarray(0, 200), 'utf-8', false))?.[1]?.toLowerCase();
  // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
  if (!declared || /^(utf-?(8|16|32)|ucs|unicode)/.test(declared)) return 'utf-8';
  return standardLabel(declared);
}

/**
 * Any text file, with its line ends as they are. A byte-order mark outranks `charset`, which outranks an XML
 * declaration. It never throws: an unknown charset is read as UTF-8, and bad bytes become U+FFFD.
 */
export function decodeText(bytes: Uint8Array, charset?: string): string {
  return decode(bytes, encodingOfText(bytes, charset), false);
}

/** Whether `decodeText` has to replace any bytes. */
export function hasBadBytes(bytes: Uint8Array, charset?: string): boolean {
  try {
    decode(bytes, encodingOfText(bytes, charset), true);
    return false;
  } catch {
    return true;
  }
}

function encodingOfText(bytes: Uint8Array, charset: string | undefined): string {
  const label = charset ? (markedEncoding(bytes) ?? standardLabel(charset)) : xmlEncodingOf(bytes);
  return isSupported(label) ? label : 'utf-8';
}

/** The text of an XML file, with line ends normalized. Throws an `XmlError` rather than guess. */
export function decodeXml(bytes: Uint8Array): string {
  if (bytes.length > MAX_XML_BYTES) {
    throw new XmlError('too-large', `The file has ${bytes.length} bytes; the limit is ${MAX_XML_BYTES}. Split it.`);
  }
  const source = normalizeLineEnds(decodeStrictly(bytes, xmlEncodingOf(bytes)));
  const forbidden = source.search(FORBIDDEN_CHARACTER);
  if (forbidden === -1) return source;
  const code = source.charCodeAt(forbidden).toString(16).toUpperCase().padStart(4, '0');
  throw new XmlError(
    'malformed-xml',
    `XML forbids the character U+${code}. Remove it.`,
    positionsIn(source)(forbidden),
  );
}

function standardLabel(name: string): string {
  const label = name.trim().toLowerCase();
  return ALIASES.get(label) ?? label;
}

function markedEncoding(bytes: Uint8Array): string | undefined {
  const [a, b, c, d] = bytes.subarray(0, 4);
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8';
  if (a === 0 && b === 0) return 'utf-32be';
  if ((a === 0xff && b === 0xfe) || (a && b === 0)) return c === 0 && d === 0 ? 'utf-32le' : 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b)) return 'utf-16be';
  return undefined;
}

function decodeStrictly(bytes: Uint8Array, label: string): string {
  if (!isSupported(label)) {
    throw new XmlError('bad-encoding', `The encoding "${label}" is not supported. Save the file as UTF-8.`);
  }
  try {
    return decode(bytes, label, true);
  } catch {
    const message = `The bytes here are not ${label}. Save the file as UTF-8, or name its encoding in the XML declaration.`;
    throw new XmlError('bad-encoding', message, firstBadByte(bytes, label));
  }
}

function firstBadByte(bytes: Uint8Array, label: string): SourcePosition {
  const source = normalizeLineEnds(decode(bytes, label, false));
  return positionsIn(source)(Math.max(0, source.indexOf('\uFFFD')));
}

function decode(bytes: Uint8Array, label: string, fatal: boolean): string {
  if (label === 'utf-8') return (fatal ? STRICT_UTF_8 : UTF_8).decode(bytes);
  const decoder = new TextDecoder(label, { fatal });
  if (decoder.encoding !== 'windows-1252') return decoder.decode(bytes);
  // Unless streaming, some versions of Node read this as Latin-1, and lose curly quotes and the euro sign.
  return decoder.decode(bytes, { stream: true });
}

function isSupported(label: string): boolean {
  try {
    return label === 'utf-8' || new TextDecoder(label).encoding !== 'replacement';
  } catch {
    return false;
  }
}

function normalizeLineEnds(source: string): string {
  return source.includes('\r') ? source.replace(/\r\n?/g, '\n') : source;
}
