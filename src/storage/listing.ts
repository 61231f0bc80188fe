import type { ListOptions } from './bucket.js';

export const PAGE_SIZE = 1000;

/** Orders keys by their UTF-8 bytes, as S3 and R2 do. Plain `<` misplaces characters beyond U+FFFF. */
export function compareKeys(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let at = 0; at < shared; at++) {
    if (a.charCodeAt(at) !== b.charCodeAt(at)) return (a.codePointAt(at) ?? 0) - (b.codePointAt(at) ?? 0);
  }
  return a.length - b.length;
}

/** Cuts one page of a listing out of keys in any order, for stores that have no listing of their own. */
export function pageOfKeys(
  all: Iterable<string>,
  { prefix, shallow, after = '', cursor = '', limit = PAGE_SIZE }: ListOptions,
): { keys: string[]; folders: string[]; cursor?: string } {
  const keys = new Set<string>();
  const folders = new Set<string>();
  for (const key of all) {
    if (!key.startsWith(prefix) || compareKeys(key, after) <= 0) continue;
    const slash = shallow ? key.indexOf('/', prefix.length) : -1;
    if (slash < 0) keys.add(key);
    else folders.add(key.slice(0, slash + 1));
  }
  const rest = [...keys, ...folders].filter((entry) => compareKeys(entry, cursor) > 0).sort(compareKeys);
  const page = rest.slice(0, Math.min(limit, PAGE_SIZE));
  return {
    keys: page.filter((entry) => keys.has(entry)),
    folders: page.filter((entry) => folders.has(entry)),
    ...(rest.length > page.length && { cursor: page.at(-1) }),
  };
}
