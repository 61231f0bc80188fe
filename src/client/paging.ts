import type { Transport } from './transport.js';
import type { Cancellable, List } from './types.js';

/** The entries of a list from one page to its end. A page is fetched only when the one before is used up. */
export async function* entriesOf<Entry>(
  transport: Transport,
  start: string | List<Entry>,
  options: Cancellable,
): AsyncGenerator<Entry, void> {
  for (let next: string | List<Entry> | undefined = start; next !== undefined; ) {
    const page: List<Entry> = typeof next === 'string' ? await transport.get(next, options) : next;
    yield* page.items;
    next = page._links.next?.href;
  }
}
