export const lineOf = (value: unknown): string => `${JSON.stringify(value)}\n`;

/** A JSON value that one run keeps for the next, and that is never changed. Most are only passed on, and never parsed. */
export class Kept<Value> {
  #value: Value | undefined;
  readonly #line: Buffer | undefined;

  private constructor(value: Value | undefined, line?: Buffer) {
    this.#value = value;
    this.#line = line;
  }

  static of<Value>(value: Value): Kept<Value> {
    return new Kept(value);
  }

  static fromLine<Value>(line: Buffer): Kept<Value> {
    return new Kept<Value>(undefined, line);
  }

  get value(): Value {
    this.#value ??= JSON.parse(String(this.#line)) as Value;
    return this.#value;
  }

  /** With its line break. */
  get line(): Buffer | string {
    return this.#line ?? lineOf(this.#value);
  }
}
