import { expect, it } from 'vitest';
import { topic } from '../support/api.js';
import { FILES, GROUP, simulate } from '../support/deployment.js';

/* `simulate` fails a scenario in which any request goes over the limit on calls. */

export const files = (count: number, text = '', prefix = 'n') =>
  Object.fromEntries(
    Array.from({ length: count }, (_, index) =>
      index % 10
        ? [`${prefix}${index}.txt`, `${index}${text}`]
        : [`${prefix}${index}.dita`, topic('t', `${index}${text}`)],
    ),
  );

/** Work on a group that takes several requests. */
export function scaleSuite(count: number, callLimit: number) {
  const setup = { rules: { callLimit, shortPages: callLimit > 50 } };

  it('indexes on first use, in steps that any isolate can continue, and never gives a partial list', () =>
    simulate(setup, async (deployment) => {
      deployment.upload(files(count));
      const statuses = [];
      while (statuses.at(-1) !== 200 && statuses.length < 20) {
        statuses.push((await deployment.isolate().visit(`${FILES}.json`)).status);
      }
      expect(new Set(statuses)).toEqual(new Set([503, 200]));
      const isolate = deployment.isolate();
      expect(Object.keys(await isolate.files())).toHaveLength(count);
      expect(await isolate.events()).toHaveLength(count);
    }));

  it('refreshes in steps, from two isolates at once, and finds changes to the files that it has passed', () =>
    simulate(setup, async (deployment) => {
      deployment.upload(files(count));
      const isolate = deployment.isolate();
      expect((await isolate.send('POST', `${GROUP}?refresh`)).status).toBe(202);
      deployment.upload({ '0.txt': 'behind', 'n1.txt': 'changed', 'n11.txt': undefined });
      await Promise.all([isolate.refresh(), deployment.isolate().refresh()]);
      await deployment.expectCatalogAsFromNothing();
    }));

  it('deletes the group in steps, with each file in the history, and leaves nothing behind', () =>
    simulate(setup, async (deployment) => {
      deployment.upload(files(count));
      const isolate = deployment.isolate();
      await isolate.refresh();
      deployment.upload({ 'late.txt': 'not in the catalog' });
      const { status, requests } = await isolate.insist('DELETE', `${GROUP}?force`);
      expect([status, requests > 1]).toEqual([204, true]);
      expect(deployment.storage.keys('en/')).toEqual([]);
      expect(deployment.storage.keys('_dita-edge/history/')).toHaveLength(count + 1);
      expect((await deployment.isolate().get(GROUP)).status).toBe(404);
    }));

  it('gives every group its turn on a schedule, past one that cannot be read', () =>
    simulate(setup, async (deployment) => {
      const { storage } = deployment;
      const small = Array.from({ length: count / 20 }, (_, index) => `small${index}`);
      deployment.upload(files(count));
      for (const name of ['broken', ...small]) storage.set(`en/${name}/file/a.txt`, name);
      storage.set('_dita-edge/settings/broken/en.json', '{"format":9}');
      let runs = 1;
      while (!(await deployment.runSchedule()).done) expect(++runs).toBeLessThan(20);
      expect(runs).toBeGreaterThan(2);
      expect(storage.keys('_dita-edge/log/en/broken/')).toEqual([]);
      for (const name of small) expect(storage.keys(`_dita-edge/log/en/${name}/`)).toHaveLength(1);
      expect((await deployment.catalog()).fileCount).toBe(count);
    }));
}
