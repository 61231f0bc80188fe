import type { Position } from './position.js';

export type XmlErrorCode =
  'malformed-xml' | 'bad-encoding' | 'missing-entity' | 'too-large' | 'too-deep' | 'entity-limit';

/** Why a file cannot be read as XML, and where. */
export class XmlError extends Error {
  override readonly name = 'XmlError';
  readonly code: XmlErrorCode;
  readonly line: number;
  readonly column: number;

  constructor(code: XmlErrorCode, message: string, position: Position = { line: 1, column: 1 }) {
    super(message);
    this.code = code;
    this.line = position.line;
    this.column = position.column;
  }
}
