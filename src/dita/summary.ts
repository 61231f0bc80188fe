import type { Diagnostic } from './diagnostic.js';

/** What can be said of a document without opening it again. It is plain JSON, and depends on no other document. */
export interface Summary {
  /** The root element's name. */
  type: string;
  id?: string;
  /** The title as written: plain text, with no reference resolved and no filter applied. */
  title: string;
  /** Why the file could not be parsed. */
  fault?: Diagnostic;
  /** Set when it pushes content into other topics with `conaction`. */
  pushes?: true;
}
