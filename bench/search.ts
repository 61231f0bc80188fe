import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { sourceKey } from '../src/catalog/layout.js';
import { projectFiles } from '../src/cli/project-files.js';
import { type Bucket, createApp, memoryBucket } from '../src/index.js';
import { sleep } from '../src/util/async.js';

const LIST =
  '/v0/en/content/dita-spec/dita-1.3-errata-specification-learningTraining.json' +
  '?filter=resources/DITA1.3-spec-learningTraining';
const BUCKET_DELAY_MS = 30;
const COLD_QUERIES = 25;

interface Item {
  name: string;
  title: string;
}

export interface Latency {
  medianMs: number;
  p95Ms: number;
  medianStorageCalls: number;
}

export interface SearchFigures {
  /** Topics of the publication, each counted once. */
  topics: number;
  /** The share of them that their title, as the query, puts in the top three; and first. */
  topThreeRate: number;
  firstRate: number;
  build: { requests: number; ms: number; indexBytes: number };
  /** A new app, which has to fetch the catalog, the publication and the index. */
  cold: Latency;
  /** The same, with 30 ms added to each call to the bucket, which holds the cache too. */
  coldWithDelay: Latency;
  /** An app that has answered other queries, but not this one. */
  warm: Latency;
}

/** A new app on the bucket, as a function that asks it and says what that cost. */
function startApp(bucket: Bucket, delayMs = 0) {
  let calls = 0;
  const counted = async <Result>(call: () => Promise<Result>): Promise<Result> => {
    calls++;
    if (delayMs) await sleep(delayMs);
    return call();
  };
  const app = createApp({
    bucket: {
      get: (key, range) => counted(() => bucket.get(key, range)),
      put: (key, bytes, options) => counted(() => bucket.put(key, bytes, options)),
      delete: (keys) => counted(() => bucket.delete(keys)),
      list: (options) => counted(() => bucket.list(options)),
    },
    logLevel: 'error',
    revisionCheckSeconds: 3600,
  });
  return async (url: string) => {
    const [startedAt, callsBefore] = [performance.now(), calls];
    for (let requests = 1; ; requests++) {
      const answer = (await (await app.request(url)).json()) as { items?: Item[]; code?: string; detail?: string };
      if (answer.items)
        return { items: answer.items, requests, ms: performance.now() - startedAt, calls: calls - callsBefore };
      if (answer.code !== 'indexing') throw new Error(`${url}: ${answer.detail}`);
    }
  };
}

function latencyOf(runs: readonly { ms: number; calls: number }[]): Latency {
  const at = (values: number[], share: number): number =>
    values.sort((a, b) => a - b)[Math.floor(values.length * share)] ?? 0;
  const times = runs.map(({ ms }) => Number(ms.toFixed(1)));
  const calls = runs.map((run) => run.calls);
  return { medianMs: at(times, 0.5), p95Ms: at(times, 0.95), medianStorageCalls: at(calls, 0.5) };
}

const searchFor = (title: string): string => `${LIST}&q=${encodeURIComponent(title)}`;

/** Searches the DITA 1.3 specification, whose sources are in `folder`, in this process and from a bucket in memory. */
export async function measureSearch(folder: string): Promise<SearchFigures> {
  const bucket = memoryBucket();
  for (const { path, location } of (await projectFiles(folder)).files)
    await bucket.put(sourceKey('en', 'dita-spec', path), readFileSync(location));
  const { items } = await startApp(bucket)(LIST);
  const topics = items.filter(({ name }, at) => items.findIndex((each) => each.name === name) === at);

  const { requests, ms } = await startApp(bucket)(searchFor('conref'));
  const { objects } = await bucket.list({ prefix: '_dita-edge/derived/en/dita-spec/parts/' });
  const ask = startApp(bucket);
  const warm = [];
  for (const { name, title } of topics) {
    const run = await ask(searchFor(title));
    warm.push({ ...run, rank: run.items.findIndex((hit) => hit.name === name) + 1 || Infinity });
  }
  const cold = async (delayMs: number): Promise<Latency> => {
    const runs = [];
    for (const { title } of topics.filter((_, at) => at % Math.ceil(topics.length / COLD_QUERIES) === 0))
      runs.push(await startApp(bucket, delayMs)(searchFor(title)));
    return latencyOf(runs);
  };
  return {
    topics: topics.length,
    topThreeRate: warm.filter(({ rank }) => rank <= 3).length / topics.length,
    firstRate: warm.filter(({ rank }) => rank === 1).length / topics.length,
    build: { requests, ms: Math.round(ms), indexBytes: objects.reduce((sum, { size }) => sum + size, 0) },
    cold: await cold(0),
    coldWithDelay: await cold(BUCKET_DELAY_MS),
    warm: latencyOf(warm),
  };
}

if (import.meta.url === pathToFileURL(process.argv[1] ?? '').href) {
  console.log(await measureSearch(process.argv[2] ?? '../shared/corpus/dita-spec'));
}
