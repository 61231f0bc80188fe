import { Group } from './group.js';
import { entriesOf } from './paging.js';
import { type ClientOptions, type RequestOptions, Transport } from './transport.js';
import type { Cancellable, DitaDocument, Item, Linked, List, Relation } from './types.js';

/** Takes any href that the API gives. `group` builds the first one. */
export interface Client {
  group(name: string, lang?: string): Group;
  /** The JSON at an href, revalidated by its ETag. */
  get<Answer extends Linked = DitaDocument>(href: string, options?: Cancellable): Promise<Answer>;
  /** What a link leads to; nothing if there is no such link. */
  follow<Answer extends Linked = DitaDocument>(
    from: Linked,
    relation: Relation,
    options?: Cancellable,
  ): Promise<Answer | undefined>;
  /** The entries of a list and of all its further pages. */
  items<Entry = Item>(list: string | List<Entry>, options?: Cancellable): AsyncGenerator<Entry, void>;
  /** The bytes at an href, such as an image's. */
  bytes(href: string, options?: Cancellable): Promise<Uint8Array>;
  /** Any other request, with the token, the retries and the errors of the rest. */
  request(href: string, options?: RequestOptions): Promise<Response>;
  /** An href as an absolute URL. */
  url(href: string): string;
}

export function createClient(options: ClientOptions): Client {
  const transport = new Transport(options);
  return {
    group: (name, lang = options.lang ?? 'en') => new Group(transport, name, lang),
    get: (href, request = {}) => transport.get(href, request),
    async follow<Answer>({ _links }: Linked, relation: Relation, request: Cancellable = {}) {
      const link = _links[relation];
      return link && transport.get<Answer>(link.href, request);
    },
    items: (list, request = {}) => entriesOf(transport, list, request),
    bytes: (href, request = {}) => transport.bytes(href, request),
    request: (href, request = {}) => transport.send(href, request, (response) => response),
    url: (href) => transport.resolve(href),
  };
}
