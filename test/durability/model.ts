import { sleep } from '../../src/util/async.js';
import { map, topic } from '../support/api.js';
import {
  batchOf,
  bulk,
  type Deployment,
  FILES,
  GROUP,
  hashOf,
  type Isolate,
  KILLED,
  keyOf,
} from '../support/deployment.js';
import type { Fault, Invocation } from '../support/strict-storage.js';
import { pick } from '../support/virtual-time.js';

/** The topics that clients fight over. */
export const TOPICS = ['a.dita', 'b.dita', 'sub/c.dita'];
export const MAP = 'main.ditamap';
/** Only ever added to the map, so that each acknowledged addition must be there at the end. */
const BOOKMARKS = Array.from({ length: 12 }, (_, index) => `mark${index}`);
/** Changed by another tool alone. */
export const FOREIGN = ['names.ent', 'uses-names.dita', 'upload.dita'];

export interface Mix {
  /** Whether a file may get bytes that it had before, so that its etag comes back too. */
  repeats: boolean;
  /** Whether another tool changes the clients' topics as well. */
  meddles: boolean;
  /** The share of requests that are killed at one of their calls. */
  kills: number;
}

/** A client's attempt to change one file. `from` and `to` are positions in the storage's journal. */
export interface Attempt {
  path: string;
  content?: string;
  ifMatch?: string;
  status: number;
  invocation: Invocation;
  from: number;
  to: number;
}

export interface Reading {
  path: string;
  status: number;
  text: string;
  etag: string | null;
  isAnonymous: boolean;
  from: number;
  to: number;
}

const entityAndUser = (version: number): Record<string, string> => ({
  'names.ent': `<!ENTITY product "Product ${version}">`,
  'uses-names.dita': `<!DOCTYPE topic [<!ENTITY % n SYSTEM "names.ent">%n;]>${topic('u', `&product; ${version}`)}`,
});

const chance = (share: number) => Math.random() < share;

/** Random clients, and the record of what each was told. */
export class Run {
  readonly attempts: Attempt[] = [];
  readonly readings: Reading[] = [];
  readonly bookmarked = new Set<string>();
  readonly titles: { title: string; status: number }[] = [];
  readonly statuses: number[] = [];
  readonly isolates: Isolate[];
  readonly deployment: Deployment;
  readonly mix: Mix;
  #count = 0;

  constructor(deployment: Deployment, mix: Mix) {
    this.deployment = deployment;
    this.mix = mix;
    this.isolates = Array.from({ length: 3 }, () => deployment.isolate());
  }

  async start() {
    const references = [...TOPICS, 'uses-names.dita'].map((path) => `<topicref href="${path}"/>`);
    this.deployment.upload({
      ...entityAndUser(0),
      [MAP]: map('Main', references.join('')),
      ...Object.fromEntries(BOOKMARKS.map((name) => [`${name}.dita`, topic(name, name)])),
    });
    await this.deployment.isolate().refresh();
  }

  async client(steps: number) {
    const actions = [
      ...Array(3).fill(this.#put),
      ...Array(2).fill(this.#conditionalWrite),
      ...Array(2).fill(this.#read),
      ...[this.#delete, this.#batch, this.#bookmark, this.#retitle, this.#otherTool, this.#refresh, this.#resolve],
    ];
    for (let step = 0; step < steps; step++) {
      await pick(actions).call(this);
      await sleep(chance(0.03) ? 31_000 : pick([0, 0, 50, 400, 1200]));
    }
  }

  /** Now and then a long title, so that checkpoints are written. */
  #content(path: string) {
    const version = this.mix.repeats ? pick([1, 2]) : ++this.#count;
    const padding = !this.mix.repeats && chance(0.3) ? bulk(40_000) : '';
    return topic(
      't',
      `${path} v${version}${padding}`,
      `<p><xref href="${path.includes('/') ? '../' : ''}a.dita"/></p>`,
    );
  }

  async #send(...[method, path, init]: Parameters<Isolate['send']>) {
    const slot = Math.floor(Math.random() * this.isolates.length);
    const fault = pick<Fault>(['die before', 'die after', 'break before', 'break after']);
    const at = chance(this.mix.kills) ? Math.floor(Math.random() * 9) : -1;
    const { journal } = this.deployment.storage;
    const from = journal.length;
    const intercept = (_: unknown, index: number) => (index === at ? fault : undefined);
    const answer = await (this.isolates[slot] as Isolate).send(method, path, { ...init, intercept });
    // A cancelled request leaves its isolate running, with the locks that it held.
    if (chance(answer.status === KILLED ? 0.7 : 0.03)) this.isolates[slot] = this.deployment.isolate();
    this.statuses.push(answer.status);
    return { ...answer, from, to: journal.length };
  }

  async #write(path: string, content: string | undefined, ifMatch?: string) {
    const headers = ifMatch ? { 'If-Match': `"${ifMatch}"` } : undefined;
    const method = content === undefined ? 'DELETE' : 'PUT';
    const answer = await this.#send(method, `${FILES}/${path}${content ? '' : '?force'}`, { body: content, headers });
    this.attempts.push({ ...answer, path, content, ifMatch });
  }

  #put() {
    const path = pick(TOPICS);
    return this.#write(path, this.#content(path));
  }

  #delete() {
    return this.#write(pick(TOPICS), undefined);
  }

  async #conditionalWrite() {
    const { path, status, text } = await this.#read();
    if (status === 200) await this.#write(path, chance(0.8) ? this.#content(path) : undefined, hashOf(text));
  }

  async #batch() {
    const paths = TOPICS.filter(() => chance(0.7));
    const files = Object.fromEntries(paths.map((path) => [path, chance(0.8) ? this.#content(path) : undefined]));
    const answer = await this.#send('POST', `${FILES}.json`, { body: batchOf(files) });
    for (const [index, path] of paths.entries()) {
      const status = answer.status === 200 ? answer.json().items[index].status : answer.status;
      this.attempts.push({ ...answer, status, path, content: files[path] });
    }
  }

  async #read() {
    const path = pick(TOPICS);
    const isAnonymous = chance(0.4);
    const answer = await this.#send('GET', `${FILES}/${path}`, { token: isAnonymous ? undefined : true });
    const reading = { ...answer, path, isAnonymous, etag: answer.headers.get('etag') };
    this.readings.push(reading);
    return reading;
  }

  async #resolve() {
    await this.#send('GET', `${GROUP}/${pick(['main.json', 'main/a.html', 'main/uses-names.md', 'topic.json'])}`, {
      token: undefined,
    });
  }

  async #bookmark() {
    const name = pick(BOOKMARKS);
    const { status } = await this.#send('POST', `${GROUP}/main`, { body: { name } });
    if (status === 200 || status === 201) this.bookmarked.add(name);
  }

  async #retitle() {
    const title = `Title ${++this.#count}`;
    this.titles.push({ title, status: (await this.#send('PUT', GROUP, { body: { title } })).status });
  }

  #otherTool() {
    const path = pick(this.mix.meddles ? [...FOREIGN, ...TOPICS] : FOREIGN);
    const special = entityAndUser(++this.#count);
    this.deployment.storage.set(keyOf(path), chance(0.2) ? undefined : (special[path] ?? this.#content(path)));
  }

  async #refresh() {
    if (chance(0.3)) await this.deployment.runSchedule().catch(() => undefined);
    else await this.#send('POST', `${GROUP}?refresh`);
  }
}
