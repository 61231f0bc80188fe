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

export function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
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
