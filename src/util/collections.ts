interface Store<K, V> {
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

/** The value under a key, made on first use. */
export function remember<K, V>(store: Store<K, V>, key: K, make: () => V): V {
  let value = store.get(key);
  if (value === undefined) {
    value = make();
    store.set(key, value);
  }
  return value;
}

/**
 * `{ ...base, ...more }`, for what runs once for each page or link. In Node 20, a literal that starts with a spread and
 * adds a field gets a new hidden class each time, which takes microseconds and slows all code that reads it.
 */
export function merged<Base extends object, More extends object>(base: Base, more: More): Base & More {
  return Object.assign({}, base, more);
}

export function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** Splits items, in their order, into blocks within both limits. An item over `mostBytes` stands alone. */
export function inBlocks<Item>(
  items: readonly Item[],
  sizeOf: (item: Item) => number,
  mostBytes: number,
  mostItems: number = Infinity,
): Item[][] {
  const blocks: Item[][] = [];
  let filled = Infinity;
  for (const item of items) {
    const size = sizeOf(item);
    if (filled + size > mostBytes || blocks.at(-1)?.length === mostItems) {
      blocks.push([]);
      filled = 0;
    }
    blocks.at(-1)?.push(item);
    filled += size;
  }
  return blocks;
}

/** Hands out names that differ from all that it has given: `base`, then `base~2`, `base~3`… */
export class UniqueNames {
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly separator: string,
    private readonly isReserved: (name: string) => boolean = () => false,
  ) {}

  isFree(name: string): boolean {
    return !this.counts.has(name) && !this.isReserved(name);
  }

  take(base: string): string {
    let count = this.counts.get(base) ?? 1;
    let name = base;
    while (!this.isFree(name)) name = `${base}${this.separator}${++count}`;
    this.counts.set(name, 1);
    this.counts.set(base, count);
    return name;
  }
}
