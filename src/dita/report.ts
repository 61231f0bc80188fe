import type { Diagnostic } from './diagnostic.js';

export interface Position {
  line?: number;
  column?: number;
}

export type Report = (
  severity: Diagnostic['severity'],
  code: string,
  message: string,
  file: string,
  position?: Position,
) => void;

/** Collects diagnostics. Content that is used many times reports each fault once. */
export class Diagnostics {
  private readonly found = new Map<string, Diagnostic>();

  readonly report: Report = (severity, code, message, file, position) => {
    this.add([{ code, severity, message, file, line: position?.line ?? 1, column: position?.column ?? 1 }]);
  };

  add(diagnostics: readonly Diagnostic[]): void {
    for (const diagnostic of diagnostics) {
      const { file, line, column, message } = diagnostic;
      this.found.set(`${file}:${line}:${column}:${message}`, diagnostic);
    }
  }

  list(): Diagnostic[] {
    return [...this.found.values()];
  }
}
