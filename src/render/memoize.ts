const MAX_ENTRIES = 1000;
const MAX_KEY_LENGTH = 256;

/** Remembers results for short keys, in a bounded cache. */
export function memoize<T extends object | string>(compute: (key: string) => T): (key: string) => T {
  const cache = new Map<string, T>();
  return (key) => {
    let value = cache.get(key);
    if (value === undefined) {
      value = compute(key);
      if (cache.size >= MAX_ENTRIES) cache.clear();
      if (key.length <= MAX_KEY_LENGTH) cache.set(key, value);
    }
    return value;
  };
}
