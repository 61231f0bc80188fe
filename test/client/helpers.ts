import { type ClientOptions, createClient } from '../../src/client/index.js';
import { type Api, ORIGIN } from '../support/api.js';

export function clientOf(api: Api, options: Partial<ClientOptions> = {}) {
  return createClient({ url: ORIGIN, fetch: async (url, init) => api.app.request(url, init), ...options });
}

export async function gather<Entry>(entries: AsyncIterable<Entry>) {
  const all: Entry[] = [];
  for await (const entry of entries) all.push(entry);
  return all;
}
