/**
 * Reads XML bytes into a tree, and writes a tree back: encodings, entities, DTDs, positions and limits. It does not
 * validate, knows nothing of DITA, and reads other files only through the functions that its caller passes in.
 */
export { decodeText, decodeXml, hasBadBytes, xmlEncodingOf } from './decode.js';
export { type Dtd, type EntityReader, readDtd } from './dtd.js';
export { type Span, type Splice, type WrittenElement, XmlEditor } from './editor.js';
export { XmlError } from './error.js';
export { MAX_DEFAULTS_GROWTH, MAX_XML_BYTES } from './limits.js';
export { type AttributeDefaults, defaultsOf, parseXml, type XmlDocument } from './parse.js';
export { positionsIn, type SourcePosition } from './position.js';
export { type Doctype, type Prolog, withoutDeclaration } from './prolog.js';
export { toXast, toXml, XML_DECLARATION } from './serialize.js';
export {
  changed,
  childElements,
  type Element,
  element,
  elementsIn,
  holdsElements,
  type Node,
  type Text,
  text,
  textOf,
} from './tree.js';
