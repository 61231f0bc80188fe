/** What a map entry and its bookkeeping cost, whatever the value. */
const ENTRY_OVERHEAD_BYTES = 120;

/** A cache bounded by the bytes that its callers say the values take. It drops the least recently used first. */
export class Lru<Value> {
  readonly #entries = new Map<string, { value: Value; bytes: number }>();
  readonly #capacity: () => number;
  #bytes = 0;
  #newest: string | undefined;

  /** A capacity that varies takes effect at the next `set`. */
  constructor(capacityBytes: number | (() => number)) {
    this.#capacity = typeof capacityBytes === 'number' ? () => capacityBytes : capacityBytes;
  }

  get bytes(): number {
    return this.#bytes;
  }

  get(key: string): Value | undefined {
    const entry = this.#entries.get(key);
    if (entry && key !== this.#newest) {
      this.#entries.delete(key);
      this.#entries.set(key, entry);
      this.#newest = key;
    }
    return entry?.value;
  }

  /** A value larger than the whole cache is not kept. */
  set(key: string, value: Value, valueBytes: number): void {
    this.delete(key);
    const bytes = valueBytes + key.length + ENTRY_OVERHEAD_BYTES;
    const capacity = this.#capacity();
    if (bytes > capacity) return;
    this.#entries.set(key, { value, bytes });
    this.#newest = key;
    this.#bytes += bytes;
    this.#shrinkTo(capacity);
  }

  /** Drops values until this much of the capacity is free. The one that was used last stays. */
  makeRoom(bytes: number): void {
    this.#shrinkTo(this.#capacity() - bytes);
  }

  delete(key: string): void {
    this.#bytes -= this.#entries.get(key)?.bytes ?? 0;
    this.#entries.delete(key);
  }

  #shrinkTo(bytes: number): void {
    if (this.#bytes <= bytes) return;
    for (const oldest of this.#entries.keys()) {
      if (this.#bytes <= bytes || oldest === this.#newest) return;
      this.delete(oldest);
    }
  }
}
