import { describe, expect, it } from 'vitest';
import { sleep } from '../../src/util/async.js';
import { CONTENTS, RELEASES } from '../releases/helpers.js';
import { excluding, map, topic } from '../support/api.js';
import { type Deployment, GROUP, hashOf, type Isolate, simulate } from '../support/deployment.js';
import type { Fault } from '../support/strict-storage.js';
import { IS_THOROUGH } from '../support/thorough.js';
import { pick } from '../support/virtual-time.js';

const HOUR = 3_600_000;
const topics = (count: number, tag: string) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, at) => [`t${at}.dita`, topic('t', `${tag} ${at}`, '<p>kettle</p>')]),
  );
const manual = (count: number, tag: string) => ({
  ...topics(count, tag),
  'main.ditamap': map(
    tag,
    Object.keys(topics(count, tag))
      .map((path) => `<topicref href="${path}"/>`)
      .join(''),
  ),
});
const namesOf = async (isolate: Isolate) =>
  (await isolate.items<{ name: string }>(`${RELEASES}.json`)).map(({ name }) => name);

/** Reads every file of every release in a new isolate. Gives the keys of the contents that they use. */
async function expectWhole(deployment: Deployment) {
  const isolate = deployment.isolate();
  const used = new Set<string>();
  for (const name of await namesOf(isolate)) {
    for (const { href, hash } of await isolate.items<{ href: string; hash: string }>(`/v0/en/file/docs@${name}.json`)) {
      expect(deployment.storage.objects.has(CONTENTS + hash), `${name} has ${href}`).toBe(true);
      expect(hashOf((await isolate.get(href)).text)).toBe(hash);
      used.add(CONTENTS + hash);
    }
  }
  return [...used].sort();
}

describe.each([
  ['a freeze', 'PUT', `${RELEASES}/3`, undefined, 'released 3'],
  ['a switch', 'PUT', GROUP, { live: '2' }, 'switched 2'],
  ['a deletion', 'DELETE', `${RELEASES}/2`, undefined, 'withdrawn 2'],
] as const)('%s that is cut short', (_, method, path, body, event) => {
  const faults: Fault[] = IS_THOROUGH ? ['die before', 'die after', 'break after', 'fail after'] : ['die after'];

  it.each(faults)('by "%s" at any write leaves whole releases, and can be sent again', async (fault) => {
    for (let at = 0, wasHit = true; wasHit; at++) {
      wasHit = false;
      await simulate({ rules: { throttles: false } }, async (deployment) => {
        const isolate = deployment.isolate();
        for (const name of ['1', '2']) {
          deployment.upload(manual(1, name));
          await isolate.insist('PUT', `${RELEASES}/${name}`);
        }
        await isolate.send('PUT', GROUP, { body: { live: '1' } });
        deployment.upload(manual(1, '3'));
        let writes = 0;
        const intercept = ({ kind }) => {
          if (!['put', 'delete'].includes(kind) || writes++ !== at) return undefined;
          wasHit = true;
          return fault;
        };
        await deployment.isolate().send(method, path, { body, intercept });
        await expectWhole(deployment);
        expect((await deployment.isolate().visit(`${GROUP}/main.json`)).json().title).toMatch(body ? /^[12]$/ : /^1$/);
        const again = deployment.isolate();
        expect([200, 201, 204, ...(method === 'DELETE' ? [404] : [])]).toContain(
          (await again.insist(method, path, { body })).status,
        );
        const events = (await again.events()).map((each) => `${each.action} ${each.release}`);
        expect(events.filter((each) => each === event)).toHaveLength(1);
      });
    }
  });
});

it.each(IS_THOROUGH ? [1, 2, 3, 4, 5, 6] : [1])(
  'keeps each release whole among concurrent freezes, switches and deletions (seed %i)',
  (seed) =>
    simulate(
      { seed, rules: { throttles: seed % 2 === 0, failures: 0.02, stalls: 0.03, shortPages: true } },
      async (deployment) => {
        deployment.upload(manual(2, 'A'));
        await deployment.isolate().refresh();
        const isolates = [deployment.isolate(), deployment.isolate(), deployment.isolate()];
        const NAMES = ['1', '2', '3'];
        const answers: number[] = [];
        const send = async (method: string, path: string, body?: object | string) => {
          const dieAt = Math.random() < 0.1 ? Math.floor(Math.random() * 20) : -1;
          const intercept = (_, index: number) => (index === dieAt ? 'die after' : undefined);
          answers.push((await pick(isolates).send(method, path, { body, intercept })).status);
        };
        const actions = [
          () => send('PUT', `${RELEASES}/${pick(NAMES)}`),
          () => send('PUT', `${RELEASES}/${pick(NAMES)}`),
          () => send('DELETE', `${RELEASES}/${pick(NAMES)}`),
          () => send('DELETE', `${RELEASES}/${pick(NAMES)}`),
          () => send('PUT', GROUP, { live: pick([...NAMES, null]) }),
          // Few contents, so that a freeze often needs one that a deletion is freeing.
          () => send('PUT', `/v0/en/file/docs/t${pick([0, 1])}.dita`, topic('t', pick(['X', 'Y']))),
        ];
        for (let phase = 0; phase < 4; phase++) {
          await Promise.all(
            Array.from({ length: 4 }, async () => {
              for (let step = 0; step < 4; step++) await pick(actions)();
            }),
          );
          await expectWhole(deployment);
          const isolate = deployment.isolate();
          const { live } = (await isolate.insist('GET', `${GROUP}.json`)).json().settings;
          expect([undefined, ...(await namesOf(isolate))], 'the live release exists').toContain(live);
          await sleep(61_000);
        }
        expect(answers).toContain(201);
        expect(answers).not.toContain(500);
      },
    ),
);

it('does not finish a freeze with a stored file that a deletion has removed meanwhile', () =>
  simulate({ rules: { throttles: false } }, async (deployment) => {
    deployment.upload(manual(2, 'A'));
    await deployment.isolate().insist('PUT', `${RELEASES}/1`);
    let deletion: Promise<unknown> | undefined;
    const intercept = async ({ kind, key }) => {
      if (kind !== 'put' || !key.endsWith('list.json')) return undefined;
      deletion ??= deployment.isolate().send('DELETE', `${RELEASES}/1`);
      await deletion;
      return undefined;
    };
    expect((await deployment.isolate().send('PUT', `${RELEASES}/2`, { intercept })).status).toBe(202);
    expect((await deployment.isolate().insist('PUT', `${RELEASES}/2`)).status).toBe(201);
    expect(await expectWhole(deployment)).toEqual(deployment.storage.keys(CONTENTS));
  }));

it('does not delete a release while it is being made live', () =>
  simulate({ rules: { throttles: false } }, async (deployment) => {
    deployment.upload(manual(1, 'A'));
    await deployment.isolate().insist('PUT', `${RELEASES}/1`);
    let status = 0;
    const intercept = async ({ kind, key }) => {
      if (kind === 'put' && key.includes('/settings/'))
        ({ status } = await deployment.isolate().send('DELETE', `${RELEASES}/1`));
      return undefined;
    };
    expect([
      (await deployment.isolate().send('PUT', GROUP, { body: { live: '1' }, intercept })).status,
      status,
    ]).toEqual([200, 409]);
  }));

it('freezes a large group in steps, frees one that was given up, and has it ready before any reader asks', () =>
  simulate({ rules: { callLimit: 100, throttles: false } }, async (deployment) => {
    deployment.upload({ ...manual(120, 'A'), 'f.ditaval': excluding('audience', 'staff') });
    const isolate = deployment.isolate();
    await isolate.refresh();
    expect((await isolate.send('PUT', `${RELEASES}/given-up`)).status).toBe(202);
    await deployment.runSchedule();
    expect(deployment.storage.keys(CONTENTS).length).toBeGreaterThan(10);
    await sleep(HOUR);
    await deployment.runSchedule();
    expect(deployment.storage.keys(CONTENTS)).toEqual([]);

    const reads = ['.json?q=kettle', '/main.json?q=kettle', '/main.json?q=kettle&filter=f'].map((rest) => GROUP + rest);
    await isolate.insist('GET', reads[2]);
    for (const name of ['B', 'C']) {
      deployment.upload(manual(120, name));
      expect(await isolate.insist('PUT', `${RELEASES}/${name}`)).toMatchObject({
        status: 201,
        requests: expect.toSatisfy((count) => count > 2),
      });
      expect((await isolate.insist('PUT', GROUP, { body: { live: name } })).status).toBe(200);
      for (const path of reads)
        expect((await deployment.isolate().visit(path)).json()).toMatchObject({
          total: 120,
          items: expect.arrayContaining([expect.objectContaining({ title: expect.stringContaining(name) })]),
        });
    }
    expect((await deployment.isolate().send('PUT', GROUP, { body: { live: 'B' } })).status).toBe(200);

    // One edit: one more content is stored, and the indexes resolve one page.
    await isolate.put('t0.dita', topic('t', 'Edited'));
    const freezing = await deployment.isolate().send('PUT', `${RELEASES}/D`);
    expect([freezing.status, freezing.calls.filter(({ key }) => key.startsWith(CONTENTS)).length]).toEqual([201, 1]);
  }));
