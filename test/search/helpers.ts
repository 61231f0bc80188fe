import { Group } from '../../src/catalog/index.js';
import { type Bucket, memoryBucket } from '../../src/index.js';
import { createContext, createService } from '../../src/service/service.js';
import { type Api, apiWith, map, refs } from '../support/api.js';

export const GROUP = '/v0/en/content/docs';
export const MAIN = `${GROUP}/main.json`;

export const p = (text: string, attributes = '') => `<p ${attributes}>${text}</p>`;

/** The files of a group whose map `main` has these topics. */
export function manual(topics: Record<string, string>, more = '') {
  const files = Object.fromEntries(Object.entries(topics).map(([name, xml]) => [`${name}.dita`, xml]));
  return { ...files, 'main.ditamap': map('Manual', refs(...Object.keys(topics)) + more) };
}

export const manualApi = (topics: Record<string, string>, options = {}) => apiWith(manual(topics), options);

export const searchUrl = (q: string, more = '', list = MAIN) => `${list}?q=${encodeURIComponent(q)}${more}`;

/** The topics that a search finds, best first. */
export async function found(api: Api, q: string, more = '', list = MAIN) {
  const { items } = await api.json(searchUrl(q, more, list));
  return items.map(({ name }) => name.replace('topic/', ''));
}

/** Asks until the answer is no longer "being indexed". */
export async function patiently(api: Pick<Api, 'request'>, url: string, init?: Parameters<Api['request']>[1]) {
  for (let requests = 1; requests < 200; requests++) {
    const response = await api.request(url, init);
    if (response.status !== 503) return { response, requests };
  }
  throw new Error(`${url} never got past 503.`);
}

/** The group `docs`, as a request to a new isolate opens it. */
export function openGroup(bucket: Bucket) {
  const context = createContext(createService({ bucket }), () => {});
  return Group.open(context, { lang: 'en', name: 'docs' }, true);
}

/** A bucket that notes its calls, and fails those that `fails` picks. */
export function watchedBucket() {
  const inner = memoryBucket();
  const watch = { calls: [] as string[], bytesRead: 0, fails: (_call: string) => false };
  const note = (call: string) => {
    if (watch.fails(call)) throw new Error('Killed');
    watch.calls.push(call);
  };
  const bucket: Bucket = {
    async get(key, range) {
      note(`get ${key}`);
      const object = await inner.get(key, range);
      watch.bytesRead += object?.bytes.length ?? 0;
      return object;
    },
    async put(key, bytes, options) {
      note(`put ${key}`);
      return inner.put(key, bytes, options);
    },
    async delete(keys) {
      note(`delete ${keys}`);
      return inner.delete(keys);
    },
    async list(options) {
      note(`list ${options.prefix}`);
      return inner.list(options);
    },
  };
  return { bucket, watch };
}

export async function derivedKeys(bucket: Bucket, area: string) {
  const { objects } = await bucket.list({ prefix: `_dita-edge/derived/en/docs/${area}/` });
  return objects.map(({ key }) => key);
}
