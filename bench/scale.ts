import { type Figure, rounded } from './support/figures.js';
import { GENERATED, generatedObjects, generatedTopic, topicName, word } from './support/generate.js';
import { MOST_MEGABYTES, withHeapCap } from './support/heap-cap.js';
import { type Measured, startMeasured } from './support/server.js';

const MAP = `${GENERATED}/main.json`;
/** A sample is a full collection. More of them would show in the times. */
const SAMPLE_EVERY_MS = 5000;

interface Cost {
  seconds: number;
  megabytes: number;
  calls: number;
}

/** Gets an answer as JSON, and notes the most calls that one of its requests made. */
function asker(server: Measured, cost: Cost) {
  return async (path: string, init?: RequestInit) => {
    const { response, calls } = await server.complete(path, init);
    cost.calls = Math.max(cost.calls, ...calls);
    return response.json();
  };
}

type Ask = ReturnType<typeof asker>;

async function lastPage(ask: Ask, path: string) {
  let page = await ask(path);
  while (page._links.next) page = await ask(page._links.next.href);
  return page;
}

function phases(server: Measured, count: number): Record<string, (ask: Ask) => Promise<unknown>> {
  let token = '';
  return {
    indexing: (ask) => ask(`${GENERATED}.json?refresh`, { method: 'POST', headers: server.admin }),
    listing: async (ask) => [await lastPage(ask, `${GENERATED}.json`), await lastPage(ask, MAP)],
    'resolving a tenth': async (ask) => {
      for (let index = 0; index < count; index += 10) await ask(`${GENERATED}/main/${topicName(index)}.json?resolve`);
    },
    'first searches and first syncs, four at once': async (ask) => {
      const search = async (first: number) => {
        for (let rank = first; rank < 50_000; rank *= 9) await ask(`${MAP}?q=${word(rank)}+${word(rank * 2)}`);
      };
      const sync = () => lastPage(ask, `${MAP}?sync`);
      [{ token }] = await Promise.all([sync(), sync(), search(1), search(3)]);
    },
    'an edit, then search and sync': async (ask) => {
      const body = generatedTopic(7, count, 'Freshly edited');
      await ask(`${GENERATED}/topic/${topicName(7)}.json`, { method: 'PUT', headers: server.admin, body });
      const [found, changed] = [await ask(`${MAP}?q=freshly`), await lastPage(ask, `${MAP}?sync=${token}`)];
      if (found.total !== 1 || changed.items.length !== 1) throw new Error('The edit did not show as one page.');
    },
  };
}

async function costsAt(count: number): Promise<Map<string, Cost>> {
  const server = await withHeapCap(MOST_MEGABYTES, startMeasured);
  const costs = new Map<string, Cost>();
  try {
    await server.upload(generatedObjects(count));
    for (const [name, run] of Object.entries(phases(server, count))) {
      const cost = { seconds: 0, megabytes: 0, calls: 0 };
      const { time, megabytes } = await server.watch(() => run(asker(server, cost)), SAMPLE_EVERY_MS);
      costs.set(name, Object.assign(cost, { seconds: time / 1000, megabytes }));
      console.error(`${count} topics, ${name}: ${JSON.stringify(cost)}`);
    }
  } finally {
    await server.stop();
  }
  return costs;
}

export async function measureScale(count: number): Promise<Figure[]> {
  const [large, small] = [await costsAt(count), await costsAt(count / 10)];
  const total = (costs: Map<string, Cost>) => [...costs.values()].reduce((sum, { seconds }) => sum + seconds, 0);
  const ratio = total(large) / total(small);
  return [
    ...[...large].map(([name, { seconds, megabytes, calls }]) => ({
      what: `${rounded(count)} topics: ${name}`,
      value: `${rounded(seconds)} s (${rounded(small.get(name).seconds)} s for a tenth), ${rounded(megabytes)} MB, at most ${calls} calls`,
      target: `${MOST_MEGABYTES} MB, 1,000 calls`,
      met: megabytes <= MOST_MEGABYTES && calls <= 1000,
    })),
    {
      what: 'The time, over that for a tenth of the topics',
      value: `${rounded(ratio)}×`,
      target: 'at most 12×',
      met: ratio <= 12,
    },
  ];
}
