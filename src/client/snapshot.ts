import type { Linked, OfflinePage, TocEntry } from './types.js';

/** What an offline copy holds, apart from the pages and images themselves, which are listed by href. */
export interface Snapshot {
  format: number;
  token?: string;
  title: string;
  toc: TocEntry[];
  order: string[];
  pages: Record<string, { name: string; title: string; hash: string }>;
  images: Record<string, { hash: string; isHeld?: true }>;
}

/** A sync under way. */
export interface Draft extends Snapshot {
  /** The URL to go on with. */
  next?: string;
  /** Every key that may be in the storage. */
  keys: string[];
}

/** One page of an answer to `?sync`. */
export interface SyncPage extends Linked, Partial<Pick<Snapshot, 'token' | 'title' | 'toc' | 'order'>> {
  items: OfflinePage[];
  removed: { href: string }[];
  images: { href: string; hash: string }[];
  removedImages: { href: string }[];
}

export const EMPTY: Snapshot = { format: 1, title: '', toc: [], order: [], pages: {}, images: {} };

export function pageKey(href: string, hash: string): string {
  return `page ${hash} ${href}`;
}

export function imageKey(href: string, hash: string): string {
  return `image ${hash} ${href}`;
}

export function keysOf({ pages, images }: Snapshot): string[] {
  return [
    ...Object.entries(pages).map(([href, { hash }]) => pageKey(href, hash)),
    ...Object.entries(images).map(([href, { hash }]) => imageKey(href, hash)),
  ];
}

export function applyPage(before: Snapshot, page: SyncPage): Snapshot {
  const { token = before.token, title = before.title, toc = before.toc, order = before.order } = page;
  const [pages, images] = [{ ...before.pages }, { ...before.images }];
  for (const { href } of page.removed) delete pages[href];
  for (const { href } of page.removedImages) delete images[href];
  for (const { href, name, title, hash } of page.items) pages[href] = { name, title, hash };
  for (const { href, hash } of page.images) if (images[href]?.hash !== hash) images[href] = { hash };
  return { format: EMPTY.format, token, title, toc, order, pages, images };
}
