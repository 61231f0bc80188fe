import { memoryBucket, refreshGroups } from '../src/index.js';
import { sleep } from '../src/util/async.js';
import { type Figure, milliseconds, rounded } from './support/figures.js';
import { GENERATED, generatedObjects, topicName } from './support/generate.js';
import { type Measured, REAL_DELAYS, startMeasured } from './support/server.js';

const PAGE = `${GENERATED}/main/${topicName(40)}.json?resolve`;
/** So long that the time spent waiting counts the round trips. */
const TRIP_MS = 1000;
const TOPICS = 300;
const IDLE_FILES = 2500;

async function roundTrips(server: Measured): Promise<Figure> {
  const count = async (dataCentre: string) => {
    await server.restart({ bucket: TRIP_MS, kv: TRIP_MS }, dataCentre);
    await server.ok('/bench/waited');
    await server.ok(PAGE);
    return Math.round((await server.json('/bench/waited')) / TRIP_MS);
  };
  const [far, near] = [await count('another'), await count('another')];
  return {
    what: 'Round trips in a row for a page of a live release, in a new isolate',
    value: `${far}; ${near} once its data centre has served it`,
    target: '3; 1',
    met: far <= 3 && near <= 1,
  };
}

async function afterHangingUp(server: Measured): Promise<Figure> {
  const read = async (dataCentre: string, before: () => Promise<unknown>) => {
    await server.restart(REAL_DELAYS, dataCentre);
    await before();
    return milliseconds(() => server.ok(PAGE));
  };
  const usual = await read('quiet', async () => {});
  const after = await read('impatient', () =>
    server.request(PAGE, { signal: AbortSignal.timeout(REAL_DELAYS.bucket * 1.5) }).catch(() => undefined),
  );
  return {
    what: 'Slowed: a cold read after another reader has hung up',
    value: `${rounded(after)} ms, against ${rounded(usual)} ms`,
    target: 'no delay',
    met: after < usual * 2,
  };
}

async function idleListings(outsideUploads: boolean): Promise<Figure> {
  const bucket = memoryBucket();
  for (let at = 0; at < IDLE_FILES; at++) await bucket.put(`en/idle/file/${at}.txt`, Uint8Array.of(1));
  let listings = 0;
  const list: typeof bucket.list = (options) => {
    if (options.prefix.includes('idle/')) listings++;
    return bucket.list(options);
  };
  const run = async (options: object) => {
    while (!(await refreshGroups({ bucket: { ...bucket, list }, logLevel: 'silent', ...options })).done);
  };
  await run({});
  const { now } = Date;
  try {
    // A group comes to rest once nothing of its last change is left to sweep.
    for (const hours of [1, 2, 3]) {
      Date.now = () => now() + hours * 3_600_000;
      listings = 0;
      await run({ outsideUploads });
    }
  } finally {
    Date.now = now;
  }
  const most = outsideUploads ? Math.ceil(IDLE_FILES / 1000) + 1 : 0;
  return {
    what: `Listings in a scheduled run, for an idle group of ${rounded(IDLE_FILES)} files${outsideUploads ? '' : ', without outside uploads'}`,
    value: `${listings}`,
    target: `at most ${most}`,
    met: listings <= most,
  };
}

export async function measureCold(): Promise<Figure[]> {
  const server = await startMeasured();
  try {
    await server.upload(generatedObjects(TOPICS));
    await server.finish('PUT', '/v0/en/release/generated/1');
    await server.finish('PUT', GENERATED, JSON.stringify({ live: '1' }));
    await sleep(1000);
    return [
      await roundTrips(server),
      await afterHangingUp(server),
      await idleListings(true),
      await idleListings(false),
    ];
  } finally {
    await server.stop();
  }
}
