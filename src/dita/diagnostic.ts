/** A fault in the content. It travels beside the result, and never stops the rest from being served. */
export interface Diagnostic {
  /** Stable and kebab-case, such as `missing-target`. */
  code: string;
  severity: 'error' | 'warning' | 'info';
  message: string;
  /** The path in the author's project. */
  file: string;
  line: number;
  column: number;
}
