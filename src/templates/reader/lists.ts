import type { ListName } from '../../dita/index.js';
import type { Labels } from '../../render/index.js';
import { merged } from '../../util/index.js';
import type { ContentsItem, Navigation } from './model.js';

interface ListLink {
  name: ListName;
  /** The author's, if any. */
  title: string;
  href: string;
  isCurrent?: boolean;
}

/** The items with a link on the first heading of that title. Nothing, if there is no such heading. */
function withLinkedHeading(items: readonly ContentsItem[], link: ListLink): ContentsItem[] | undefined {
  const { title, href, isCurrent } = link;
  for (const [position, item] of items.entries()) {
    if (item.title === title && (item.hasMore || item.children.length > 0))
      return items.with(position, { ...item, href, isCurrent });
    const children = withLinkedHeading(item.children, link);
    if (children) return items.with(position, { ...item, children });
  }
  return undefined;
}

/** Adds a publication's index and glossary to its contents. A `glossarylist` with a title and entries stands there already. */
export function withLists(navigation: Navigation, lists: readonly ListLink[], labels: Labels): Navigation {
  let { contents = [] } = navigation;
  for (const list of lists) {
    const { name, title, href, isCurrent } = list;
    const linked = title && name === 'glossary' ? withLinkedHeading(contents, list) : undefined;
    contents = linked ?? [...contents, { title: title || labels[name], href, isCurrent, children: [] }];
  }
  return merged(navigation, { contents });
}
