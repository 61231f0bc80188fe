/** V8 keeps a slice this long as a view of its source, and a joined string as a tree of its parts. */
const SHORTEST_VIEW = 13;

/** The same text in one piece of memory, which keeps no other string alive. */
export function flatCopy(text: string): string {
  return text.length < SHORTEST_VIEW ? text : ` ${text}`.slice(1);
}
