const MAX_INTERNED = 4096;
const MAX_INTERNED_LENGTH = 64;
const interned = new Map<string, string>();

/** V8 keeps a slice this long as a view, which holds on to the whole file for as long as the slice lives. */
const SHORTEST_VIEW = 13;

/** The same text, in memory of its own. */
export function detach(slice: string): string {
  return slice.length < SHORTEST_VIEW ? slice : ` ${slice}`.slice(1);
}

/** One shared copy of a string that comes up again and again, such as an element's name. */
export function intern(slice: string): string {
  const known = interned.get(slice);
  if (known !== undefined) return known;
  const copy = detach(slice);
  if (interned.size >= MAX_INTERNED) interned.clear();
  if (copy.length <= MAX_INTERNED_LENGTH) interned.set(copy, copy);
  return copy;
}
