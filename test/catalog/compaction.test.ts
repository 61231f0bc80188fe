import { expect, it } from 'vitest';
import { sleep } from '../../src/util/async.js';
import { type Deployment, EVENTS, GROUP, KILLED, simulate } from '../support/deployment.js';

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const LOG = '_dita-edge/log/';
const SETUP = { rules: { throttles: false }, options: { eventDays: 2 } };

async function edit(deployment: Deployment, count: number, tag = '') {
  const isolate = deployment.isolate();
  for (let at = 0; at < count; at++) await isolate.put(`${at % 5}.txt`, `${tag}${at}`);
  return isolate;
}

it('archives old entries, and keeps every event and every cursor', () =>
  simulate(SETUP, async (deployment) => {
    const isolate = await edit(deployment, 70);
    const before = await isolate.events();
    await deployment.runSchedule();
    expect(deployment.storage.keys(LOG).length).toBeGreaterThanOrEqual(70);
    await sleep(HOUR);
    await deployment.runSchedule();
    expect(deployment.storage.keys(LOG).length).toBeLessThan(12);
    expect(await isolate.events('?limit=9')).toEqual(before);
    for (const at of [0, 30, 31, 32, 69])
      expect(await isolate.events(`?since=${before[at].cursor}`)).toEqual(before.slice(at + 1));
    expect((await isolate.get(`${EVENTS}.json`)).calls.length).toBeLessThan(14);
    await edit(deployment, 1, 'later');
    await deployment.expectCatalogAsFromNothing();
  }));

it('expires old events, but keeps a cursor that was the newest within eventDays', () =>
  simulate(SETUP, async (deployment) => {
    const isolate = await edit(deployment, 40);
    const old = await isolate.events();
    await sleep(HOUR);
    await deployment.runSchedule();
    await sleep(3 * DAY);
    await edit(deployment, 2, 'new');
    await deployment.runSchedule();
    expect(deployment.storage.keys(LOG)).toHaveLength(4);
    expect(await isolate.events(`?since=${old.at(-1).cursor}`)).toHaveLength(2);
    expect((await isolate.get(`${EVENTS}?since=${old[3].cursor}`)).status).toBe(410);
    const actions = (await isolate.events('?limit=1')).map(({ action }) => action);
    expect(actions).toEqual(['reindexed', 'updated', 'updated', 'updated']);
  }));

it.each(['put', 'delete'])('loses no event when compaction dies at its %s', (kind) =>
  simulate(SETUP, async (deployment) => {
    const isolate = await edit(deployment, 34);
    const before = await isolate.events();
    await sleep(HOUR);
    const intercept = (call) => (call.kind === kind && call.key.startsWith(LOG) ? 'die after' : undefined);
    expect((await deployment.isolate().send('POST', `${GROUP}?refresh`, { intercept })).status).toBe(KILLED);
    expect(await isolate.events()).toEqual(before);
    await Promise.all([deployment.runSchedule(), deployment.runSchedule()]);
    expect([await isolate.events(), deployment.storage.keys(LOG).length]).toEqual([before, 4]);
  }),
);
