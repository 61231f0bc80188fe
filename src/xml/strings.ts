import { flatCopy } from '../util/index.js';
import { type Text, text } from './tree.js';

const SLOTS = 4096;
const LONGEST_SHARED = 64;

/** A new text replaces the one in its slot, so the table never grows. */
const recent: Text[] = new Array<Text>(SLOTS).fill(text(''));

/** A node that does not keep its file's text in memory. Indentation and other short texts that recur share one. */
export function sharedText(slice: string): Text {
  // Not by `text`: V8 learns from the place of an allocation that these nodes live long, and a page's do not.
  if (slice.length > LONGEST_SHARED) return { type: 'text', value: flatCopy(slice) };
  const slot = slotOf(slice);
  const known = recent[slot];
  if (known?.value === slice) return known;
  const made: Text = { type: 'text', value: flatCopy(slice) };
  recent[slot] = made;
  return made;
}

/** The same for a name or a value. */
export function compact(slice: string): string {
  return sharedText(slice).value;
}

/** A few characters tell most strings apart, at a fraction of the cost of a full hash. */
function slotOf(slice: string): number {
  const { length } = slice;
  const sample = slice.charCodeAt(0) * 29_791 + slice.charCodeAt(length >> 1) * 961 + slice.charCodeAt(length - 1) * 31;
  return (sample + length * 127) & (SLOTS - 1);
}
