import type { GeneratedList, IndexEntry } from '../../dita/index.js';
import { merged } from '../../util/index.js';
import type { Writer } from './format.js';
import type { Output, Stamped } from './output.js';
import type { Site } from './site.js';

/** A list with its links as `file` must have them, and without what leads to pages that the export leaves out. */
function relinkList(site: Site, file: string, list: GeneratedList): GeneratedList {
  const relink = <Linked extends { href: string }>(linked: Linked | undefined): Linked[] => {
    const href = site.href(file, linked?.href);
    return linked && href !== undefined ? [merged(linked, { href })] : [];
  };
  const relinkEntry = <Entry extends IndexEntry>(entry: Entry): Entry[] => {
    const locations = entry.locations.flatMap((location) => relink(merged(location, { end: relink(location.end)[0] })));
    const children = entry.children.flatMap(relinkEntry);
    return locations.length + children.length + entry.see.length > 0 ? [merged(entry, { locations, children })] : [];
  };
  return list.name === 'index'
    ? { ...list, items: list.items.flatMap(relinkEntry) }
    : { ...list, items: list.items.flatMap(relink) };
}

/** The index and the glossary. `earlier` are those of a run that had the same frames. */
export async function writeLists(site: Site, writer: Writer, output: Output, earlier?: Stamped[]): Promise<Stamped[]> {
  if (earlier && site.source.hasSameTerms?.() && output.keepAll(earlier)) return earlier;
  const written: Stamped[] = [];
  for (const place of site.lists) {
    const list = relinkList(site, place.file, await site.source.list(place.name));
    written.push([place.file, output.writeStamped(place.file, (await writer.list?.(list, place)) ?? '')]);
  }
  return written;
}
