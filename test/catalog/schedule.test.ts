import { describe, expect, it } from 'vitest';
import { sleep } from '../../src/util/async.js';
import { type Deployment, FILES, simulate } from '../support/deployment.js';

const HOUR = 3_600_000;

describe('the schedule', () => {
  async function idleCalls(deployment: Deployment) {
    await deployment.isolate().put('a.txt', 'one');
    await deployment.isolate().put('a.txt', 'two');
    for (const _ of [1, 2]) await deployment.runSchedule().then(() => sleep(HOUR));
    const calls = [];
    await deployment.runSchedule(calls);
    return calls.filter(({ key }) => key.includes('docs/')).map(({ kind }) => kind);
  }

  it('lists an idle group once, and still finds each upload, change and deletion', () =>
    simulate({}, async (deployment) => {
      expect(await idleCalls(deployment)).toEqual(['get', 'get', 'list']);
      for (const files of [{ 'b.txt': 'new' }, { 'b.txt': 'changed' }, { 'a.txt': undefined }]) {
        deployment.upload(files);
        await deployment.runSchedule();
        await deployment.expectCatalogAsFromNothing();
      }
    }));

  it('does not list it at all without outside uploads, and still expires its history', () =>
    simulate({ options: { outsideUploads: false, historyDays: 1 } }, async (deployment) => {
      expect(await idleCalls(deployment)).toEqual(['get', 'get']);
      await sleep(24 * HOUR);
      await deployment.runSchedule();
      expect(deployment.storage.keys('_dita-edge/history/')).toEqual([]);
      expect((await deployment.isolate().get(`${FILES}/a.txt`)).text).toBe('two');
    }));
});
