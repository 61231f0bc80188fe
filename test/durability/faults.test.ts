import { describe, expect, it } from 'vitest';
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
  simulate,
} from '../support/deployment.js';
import type { Fault } from '../support/strict-storage.js';
import { inTurn } from '../support/thorough.js';

const BEFORE = {
  'a.dita': topic('a', 'Old A', '<p conref="b.dita#b/p"/>'),
  'b.dita': topic('b', 'Old B', '<p id="p">Reused</p>'),
  'main.ditamap': map('Main', '<topicref href="a.dita"/>'),
};
const NEW = topic('new', 'New');
/** Large enough for its entry to need a checkpoint. */
const LONG = topic('long', bulk(68_000));

type Request = Parameters<Isolate['send']>;

const WRITES: Record<string, () => Request> = {
  create: () => ['PUT', `${FILES}/c.dita`, { body: NEW }],
  replace: () => ['PUT', `${FILES}/a.dita`, { body: NEW, headers: { 'If-Match': hashOf(BEFORE['a.dita']) } }],
  'replace with a checkpoint': () => ['PUT', `${FILES}/a.dita`, { body: LONG }],
  delete: () => ['DELETE', `${FILES}/b.dita?force`],
  batch: () => ['POST', FILES, { body: batchOf({ 'a.dita': NEW, 'b.dita': undefined, 'c.dita': NEW }) }],
  'map edit': () => ['POST', `${GROUP}/main`, { body: { name: 'b' } }],
  'change of settings': () => ['PUT', GROUP, { body: { visibility: 'private' } }],
  'deletion of the group': () => ['DELETE', `${GROUP}?force`],
};

/** With the status that each may bring. One temporary error is retried, so the caller must not see it. */
const FAULTS: Partial<Record<Fault, number>> = {
  'fail after': undefined,
  'break before': 503,
  'break after': 503,
  'die after': KILLED,
};

async function seeded(deployment: Deployment) {
  deployment.upload(BEFORE);
  const isolate = deployment.isolate();
  await isolate.refresh();
  await sleep(1000);
  return isolate;
}

async function stateOf(isolate: Isolate) {
  const group = await isolate.get(`${GROUP}.json`);
  if (group.status === 404) return { files: {} };
  return { files: await isolate.files(), settings: group.json().settings };
}

async function expectWholeFiles(deployment: Deployment, after: Record<string, string>) {
  const reader = deployment.isolate();
  for (const [path, before] of Object.entries(BEFORE)) {
    const { status, text } = await reader.get(`${FILES}/${path}`);
    expect([hashOf(before), after[path]]).toContain(status === 404 ? undefined : hashOf(text));
  }
}

async function expectOldVersionsKept(deployment: Deployment) {
  const isolate = deployment.isolate();
  await isolate.send('PUT', GROUP);
  for (const [path, before] of Object.entries(BEFORE)) {
    expect((await isolate.get(`${FILES}/${path}?version=${hashOf(before)}`)).text).toBe(before);
  }
  const changes = (await isolate.events()).flatMap(({ path, hash }) => (path ? `${path} ${hash}` : []));
  expect(changes).toEqual([...new Set(changes)]);
}

describe.each(Object.keys(WRITES))('a %s', (write) => {
  const request = WRITES[write];

  it.each(inTurn(Object.keys(FAULTS) as Fault[], Object.keys(WRITES).indexOf(write)))(
    'loses nothing, and can be sent again, with the fault "%s" at each of its calls in turn',
    async (fault) => {
      const clean = await simulate({}, async (deployment) => {
        const isolate = await seeded(deployment);
        const { status, calls } = await isolate.send(...request());
        expect(status).toBeLessThan(300);
        return { status, calls, state: await stateOf(isolate) };
      });

      for (const [at, { kind }] of clean.calls.entries()) {
        // A read changes nothing: to die in one is to die after the write before it.
        if (kind !== 'put' && kind !== 'delete' && fault !== 'break before') continue;
        await simulate({}, async (deployment) => {
          const isolate = await seeded(deployment);
          const [method, path, init] = request();
          const intercept = (_: unknown, index: number) => (index === at ? fault : undefined);
          const { status } = await isolate.send(method, path, { ...init, intercept });
          const label = `call ${at}: ${JSON.stringify(clean.calls[at])}`;
          expect([clean.status, FAULTS[fault]], label).toContain(status);

          await expectWholeFiles(deployment, clean.state.files);
          if (status !== clean.status) {
            const again = await isolate.insist(...request());
            // It is refused where the first try took effect.
            expect([clean.status, 200, 404, 412], label).toContain(again.status);
          }
          expect(await stateOf(deployment.isolate()), label).toEqual(clean.state);
          await expectOldVersionsKept(deployment);
        });
      }
    },
  );
});

describe('a write that died and is not sent again', () => {
  const dyingAtTheLog = {
    intercept: ({ kind, key }: { kind: string; key: string }) =>
      kind === 'put' && key.includes('/log/') ? ('die before' as const) : undefined,
  };

  it('is taken in by a refresh', () =>
    simulate({}, async (deployment) => {
      await (await seeded(deployment)).put('a.dita', NEW, dyingAtTheLog);
      const isolate = deployment.isolate();
      expect((await isolate.get(`${FILES}/a.dita`)).text).toBe(BEFORE['a.dita']);
      await isolate.refresh();
      expect((await isolate.get(`${FILES}/a.dita`)).text).toBe(NEW);
      await deployment.expectCatalogAsFromNothing();
    }));

  it('leaves a tombstone that holds the name for half a minute, and that a refresh then removes', () =>
    simulate({}, async (deployment) => {
      await seeded(deployment);
      await deployment.isolate().delete('a.dita', dyingAtTheLog);
      await deployment.isolate().delete('b.dita', dyingAtTheLog);
      const isolate = deployment.isolate();
      expect((await isolate.put('a.dita', NEW)).status).toBe(503);
      await sleep(30_000);
      expect((await isolate.put('a.dita', NEW)).status).toBe(201);
      await isolate.refresh();
      expect([deployment.stored('a.dita'), deployment.stored('b.dita')]).toEqual([NEW, undefined]);
    }));
});

it.each(inTurn(['main/a.html', 'main.json', 'main.md?deep', 'topic/a?resolve'], 0))(
  'caches no wrong answer when a call fails under the first request for %s',
  async (view) => {
    const read = (at: number) =>
      simulate({}, async (deployment) => {
        deployment.upload(BEFORE);
        await deployment.isolate().refresh();
        const isolate = deployment.isolate();
        const intercept = (_: unknown, index: number) => (index === at ? ('break before' as const) : undefined);
        const first = await isolate.get(`${GROUP}/${view}`, { token: undefined, intercept });
        const later = [await isolate.visit(`${GROUP}/${view}`), await deployment.isolate().visit(`${GROUP}/${view}`)];
        return { first, later };
      });
    const { first: clean } = await read(-1);
    expect(clean.status).toBe(200);
    for (const at of clean.calls.keys()) {
      const { first, later } = await read(at);
      for (const { text } of first.status === 503 ? later : [first, ...later]) expect(text).toBe(clean.text);
    }
  },
);
