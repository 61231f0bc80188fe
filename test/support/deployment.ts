import { createHash } from 'node:crypto';
import { expect, onTestFinished } from 'vitest';
import { Group } from '../../src/catalog/group.js';
import { sourceKey } from '../../src/catalog/layout.js';
import type { AppOptions } from '../../src/index.js';
import { refreshGroups } from '../../src/service/schedule.js';
import { createContext, createService } from '../../src/service/service.js';
import { sleep } from '../../src/util/async.js';
import { Lru } from '../../src/util/lru.js';
import { type Api, startApi } from './api.js';
import { type DEFAULT_RULES, type Invocation, invocations, StrictStorage } from './strict-storage.js';
import { settle, useVirtualTime } from './virtual-time.js';

export const GROUP = '/v0/en/content/docs';
export const FILES = '/v0/en/file/docs';
export const EVENTS = '/v0/en/event/docs';
/** The status of a request that was killed. */
export const KILLED = 0;

export const hashOf = (content: string | Uint8Array) => createHash('sha256').update(content).digest('hex');
/** Text that takes about this many bytes of a catalog, since it hardly compresses. 64,000 bring on a checkpoint. */
export const bulk = (bytes: number) => createHash('shake256', { outputLength: bytes }).digest('base64');
export const keyOf = (path: string) => sourceKey('en', 'docs', path);

export function batchOf(files: Record<string, string | undefined>) {
  const form = new FormData();
  for (const [path, content] of Object.entries(files)) {
    if (content === undefined) form.append('delete', path);
    else form.append('put', new Blob([content]), encodeURIComponent(path));
  }
  return form;
}

type Init = NonNullable<Parameters<Api['request']>[1]> & Pick<Invocation, 'intercept'>;

export interface FeedEvent {
  action: string;
  path?: string;
  hash?: string;
  author?: string;
  cursor: string;
}

/** One isolate. Its requests are the admin's unless they say `token: undefined`. */
export class Isolate {
  readonly #api: Api;

  constructor(storage: StrictStorage, options: Partial<AppOptions>) {
    this.#api = startApi({ bucket: storage.bucket, cache: storage.cache(), logLevel: 'silent', ...options });
  }

  async send(method: string, path: string, { intercept, ...init }: Init = {}) {
    const invocation: Invocation = { calls: [], intercept };
    const killed = new Promise<undefined>((resolve) => {
      invocation.died = () => resolve(undefined);
    });
    const sent = invocations.run(invocation, () => this.#api.request(path, { method, token: true, ...init }));
    const response = await Promise.race([sent, killed]);
    const text = (await response?.text()) ?? '';
    const { status = KILLED, headers = new Headers() } = response ?? {};
    return { status, headers, text, invocation, calls: invocation.calls, json: () => JSON.parse(text) };
  }

  get(path: string, init?: Init) {
    return this.send('GET', path, init);
  }

  /** A read without a token. */
  visit(path: string) {
    return this.get(path, { token: undefined });
  }

  put(path: string, body: string, init?: Init) {
    return this.send('PUT', `${FILES}/${path}`, { body, ...init });
  }

  delete(path: string, init?: Init) {
    return this.send('DELETE', `${FILES}/${path}?force`, init);
  }

  /** Sends a request again for as long as its answer says that there is more to do. */
  async insist(method: string, path: string, init?: Init) {
    for (let requests = 1; requests < 200; requests++) {
      const answer = await this.send(method, path, init);
      if (![202, 307, 503].includes(answer.status)) return { ...answer, requests };
      await sleep(1000);
    }
    throw new Error(`${method} ${path} never finishes.`);
  }

  async refresh() {
    const answer = await this.insist('POST', `${GROUP}?refresh`);
    expect(answer.status, answer.text).toBe(200);
    return answer;
  }

  async items<Item>(first: string) {
    const items: Item[] = [];
    for (let href: string | undefined = first; href; ) {
      const answer = await this.insist('GET', href);
      expect(answer.status, answer.text).toBe(200);
      items.push(...answer.json().items);
      href = answer.json()._links.next?.href;
    }
    return items;
  }

  events(query = '') {
    return this.items<FeedEvent>(`${EVENTS}.json${query}`);
  }

  /** Hashes by path. */
  async files() {
    const items = await this.items<{ path: string; hash: string }>(`${FILES}.json`);
    return Object.fromEntries(items.map(({ path, hash }) => [path, hash]));
  }

  /** The hashes of the current and the kept versions, newest first. */
  async history(path: string) {
    const answer = await this.insist('GET', `${FILES}/${path}?history&fmt=json`);
    return answer.status === 404 ? [] : (answer.json().items as { hash: string }[]).map(({ hash }) => hash);
  }
}

/** Any number of isolates on one bucket and one KV. */
export class Deployment {
  readonly storage: StrictStorage;
  readonly #options: Partial<AppOptions>;

  constructor(rules: Partial<typeof DEFAULT_RULES> = {}, options: Partial<AppOptions> = {}) {
    this.storage = new StrictStorage(rules);
    this.#options = { storageCallLimit: this.storage.rules.callLimit, ...options };
  }

  isolate(options: Partial<AppOptions> = {}) {
    return new Isolate(this.storage, { ...this.#options, ...options });
  }

  /** As another tool would. A file with no content is deleted. */
  upload(files: Record<string, string | undefined>) {
    for (const [path, content] of Object.entries(files)) this.storage.set(keyOf(path), content);
  }

  stored(path: string) {
    const object = this.storage.objects.get(keyOf(path));
    return object && Buffer.from(object.bytes).toString();
  }

  runSchedule(calls: Invocation['calls'] = []) {
    const options = { bucket: this.storage.bucket, logLevel: 'silent' as const, ...this.#options };
    return invocations.run({ calls }, () => refreshGroups(options));
  }

  /** The catalog that a new isolate would load, without its times and revisions. */
  async catalog() {
    const context = createContext(createService({ bucket: this.storage.bucket }), () => {});
    const { catalog } = await Group.open(context, { lang: 'en', name: 'docs' }, true);
    const rows = catalog
      .keysWhere()
      .sort()
      .map((key) => {
        const record = catalog.recordAt(key);
        const summary = catalog.summary(record?.path ?? '', new Lru(0));
        return { ...record, modified: 0, revision: 0, traits: catalog.traitsAt(key), summary };
      });
    return { digests: catalog.head.digests, fileCount: catalog.head.fileCount, rows };
  }

  /** A deployment with the same sources, and nothing else. */
  fromNothing() {
    const fresh = new Deployment();
    for (const key of this.storage.keys('en/')) fresh.storage.set(key, this.storage.objects.get(key)?.bytes);
    return fresh;
  }

  async expectCatalogAsFromNothing() {
    const fresh = this.fromNothing();
    await fresh.isolate().refresh();
    expect(await this.catalog()).toEqual(await fresh.catalog());
  }
}

interface Setup {
  seed?: number;
  rules?: Partial<typeof DEFAULT_RULES>;
  options?: Partial<AppOptions>;
}

/** Runs a scenario in virtual time, and checks that no request of it went over the limit on calls. */
export async function simulate<T>(
  { seed = 1, rules, options }: Setup,
  scenario: (deployment: Deployment) => Promise<T>,
) {
  useVirtualTime(seed);
  onTestFinished(() => invocations.disable());
  const deployment = new Deployment(rules, options);
  const result = await settle(scenario(deployment));
  expect(deployment.storage.overruns).toBe(0);
  return result;
}
