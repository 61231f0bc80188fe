import { type Figure, repeat, rounded } from './support/figures.js';
import { GENERATED, generatedObjects, generatedTopic, topicName, word } from './support/generate.js';
import { type Measured, startMeasured } from './support/server.js';

const TOPICS = 1000;
const CONNECTIONS = 64;
const SECONDS = 120;
const SAMPLES = 8;
/** The caches fill in the first half. After that, memory may only wander by this share. */
const TOLERATED_GROWTH = 0.05;

/** Of each twenty requests: two writes, a list, a search and sixteen pages. */
function send(server: Measured, turn: number) {
  const index = (turn * 7919) % TOPICS;
  if (turn % 10 === 0)
    return server.put(`${GENERATED}/topic/${topicName(index)}`, generatedTopic(index, TOPICS, `Edit ${turn}`));
  if (turn % 20 === 1) return server.ok(`${GENERATED}/main.json?limit=50`);
  if (turn % 20 === 11) return server.ok(`${GENERATED}/main.json?q=${word(turn % 500)}`);
  return server.ok(`${GENERATED}/main/${topicName(index)}.${turn % 2 ? 'json' : 'html'}?resolve`);
}

export async function measureSoak(): Promise<Figure[]> {
  const server = await startMeasured();
  try {
    await server.upload(generatedObjects(TOPICS));
    for (let step = 0; step < 20 && !(await server.request(`${GENERATED}/main.json?q=x`)).response.ok; step++);
    const errors: string[] = [];
    let sent = 0;
    // The heap is read between rounds, since requests in flight would blur it.
    const heap = await repeat(SAMPLES, async () => {
      const end = Date.now() + (SECONDS * 1000) / SAMPLES;
      const connection = async () => {
        while (Date.now() < end) await send(server, sent++).catch((error) => errors.push(error.message));
      };
      await Promise.all(Array.from({ length: CONNECTIONS }, connection));
      return server.megabytesInUse();
    });
    if (errors.length) console.error(errors[0]);
    const [early, late] = [heap.slice(0, SAMPLES / 2), heap.slice(SAMPLES / 2)].map((half) => Math.max(...half));
    return [
      {
        what: `${CONNECTIONS} connections for ${SECONDS} s, a tenth of them writes`,
        value: `${rounded(sent)} requests, ${errors.length} errors; heap ${heap.map(rounded).join(', ')} MB`,
        target: 'no error, no growth',
        met: errors.length === 0 && late <= early * (1 + TOLERATED_GROWTH),
      },
    ];
  } finally {
    await server.stop();
  }
}
