import type { Api } from '../support/api.js';

/** What an app holds, kept the way the manual says to. */
export class Client {
  token = '';
  held = { pages: new Map(), images: new Map(), contents: undefined as unknown };

  constructor(readonly list: string) {}

  get url() {
    return `${this.list}${this.list.includes('?') ? '&' : '?'}sync${this.token && `=${this.token}`}`;
  }

  /** Takes one page. Gives it, with the URL of the next if there is one. */
  async take(api: Pick<Api, 'json'>, url: string) {
    const page = await api.json(url);
    const { items, removed, images, removedImages, title, toc, order } = page;
    for (const item of items) this.held.pages.set(item.href, item);
    for (const { href } of removed) this.held.pages.delete(href);
    for (const image of images) this.held.images.set(image.href, image);
    for (const { href } of removedImages) this.held.images.delete(href);
    if (toc) this.held.contents = { title, toc, order };
    this.token = page.token ?? this.token;
    return page;
  }

  /** Gives the pages of the answer, and the topics that came and went. */
  async sync(api: Pick<Api, 'json'>) {
    const pages = [await this.take(api, this.url)];
    while (pages.at(-1)._links.next) pages.push(await this.take(api, pages.at(-1)._links.next.href));
    const namesIn = (member: string) =>
      pages.flatMap((page) => page[member].map(({ name }) => name.replace('topic/', '')));
    return { pages, changed: namesIn('items'), removed: namesIn('removed') };
  }
}
