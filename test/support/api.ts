import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { sourceKey } from '../../src/catalog/layout.js';
import { type AppOptions, type Bucket, createApp, memoryBucket } from '../../src/index.js';
import { utf8 } from '../../src/util/index.js';

export const ADMIN_TOKEN = 'test-admin-token';
export const ORIGIN = 'http://docs.test';

type Contents = string | Uint8Array;

interface Init extends Omit<RequestInit, 'body'> {
  body?: Contents | FormData | object;
  /** `true` is the admin's. */
  token?: string | true;
}

/** Puts files in the bucket as another tool would, by their paths in the author's project. */
export async function upload(bucket: Bucket, files: Record<string, Contents>, group = 'docs', lang = 'en') {
  for (const [path, contents] of Object.entries(files))
    await bucket.put(sourceKey(lang, group, path), typeof contents === 'string' ? utf8(contents) : contents);
}

/** The sample content, by key. */
export function sampleObjects() {
  const root = join(import.meta.dirname, '../../content');
  const files = readdirSync(root, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(paths.map((path) => [relative(root, path).replaceAll('\\', '/'), readFileSync(path)]));
}

/** The app in this process. Apps that are given the same bucket stand for isolates of one deployment. */
export function startApi(options: Partial<AppOptions> = {}) {
  const bucket = options.bucket ?? memoryBucket();
  const app = createApp({ adminToken: ADMIN_TOKEN, logLevel: 'error', ...options, bucket });

  async function request(path: string, { token, body, ...init }: Init = {}) {
    const headers = new Headers(init.headers);
    if (token) headers.set('Authorization', `Bearer ${token === true ? ADMIN_TOKEN : token}`);
    const isJson = body?.constructor === Object;
    return app.request(new URL(path, ORIGIN), {
      ...init,
      headers,
      body: (isJson ? JSON.stringify(body) : body) as BodyInit,
    });
  }

  async function ok(path: string, init?: Init) {
    const response = await request(path, init);
    if (!response.ok) throw new Error(`${response.status} for ${path}: ${await response.text()}`);
    return response;
  }

  return {
    app,
    bucket,
    request,
    ok,
    text: async (path: string, init?: Init) => (await ok(path, init)).text(),
    json: async (path: string, init?: Init) => (await ok(path, init)).json(),
    status: async (path: string, init?: Init) => (await request(path, init)).status,
    /** A write by the admin. */
    write: (method: string, path: string, body?: Init['body'], headers?: HeadersInit) =>
      request(path, { method, body, headers, token: true }),
  };
}

export type Api = ReturnType<typeof startApi>;

/** An app whose group `/v0/en/content/docs` holds these files. */
export async function apiWith(files: Record<string, Contents>, options: Partial<AppOptions> = {}) {
  const api = startApi(options);
  await upload(api.bucket, files);
  return api;
}

/** An app with the sample content, at `/v0/en/content/tern`. */
export async function sampleApi(options: Partial<AppOptions> = {}) {
  const api = startApi(options);
  for (const [key, bytes] of Object.entries(sampleObjects())) await api.bucket.put(key, bytes);
  return api;
}

/** Creates a member with these rights by group, and gives its token. */
export async function memberToken(api: Api, name: string, rights: Record<string, string>) {
  return (await api.json(`/v0/en/member/${name}.json`, { method: 'PUT', body: { rights }, token: true })).token;
}

/** A KV or a data centre's cache that is never stale and never fails. */
export function memoryCache() {
  const values = new Map<string, Uint8Array>();
  return {
    values,
    get: async (key: string) => values.get(key),
    put: async (key: string, bytes: Uint8Array) => void values.set(key, bytes),
  };
}

export const topic = (id: string, title: string, body = '', attributes = '') =>
  `<topic id="${id}" ${attributes}><title>${title}</title><body>${body}</body></topic>`;

export const map = (title: string, content: string) => `<map><title>${title}</title>${content}</map>`;

export const refs = (...names: string[]) => names.map((name) => `<topicref href="${name}.dita"/>`).join('');

/** Defines a key as text. */
export const keydef = (keys: string, text: string, attributes = '') =>
  `<keydef keys="${keys}" ${attributes}><topicmeta><keywords><keyword>${text}</keyword></keywords></topicmeta></keydef>`;

export const excluding = (attribute: string, value: string) =>
  `<val><prop att="${attribute}" val="${value}" action="exclude"/></val>`;
