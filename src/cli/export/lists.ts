import type { GeneratedList, IndexEntry } from '../../dita/index.js';
import { merged } from '../../util/index.js';
import type { Site } from './site.js';

/** A list with its links as `file` must have them, and without what leads to pages that the export leaves out. */
export function relinkList(site: Site, file: string, list: GeneratedList): GeneratedList {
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
