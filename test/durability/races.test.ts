import { expect, it } from 'vitest';
import { sleep } from '../../src/util/async.js';
import { topic } from '../support/api.js';
import { type Deployment, FILES, GROUP, hashOf, keyOf, simulate } from '../support/deployment.js';
import type { Call } from '../support/strict-storage.js';

/* Orders of calls that are too rare for the model to find by chance. */

const [A = '', B = '', C = ''] = ['A', 'B', 'C'].map((title) => topic('a', title));
const S3 = { rules: { throttles: false } };

const isAppend = ({ kind, key }: Call) => kind === 'put' && key.includes('/log/');
const isStore = ({ kind, key }: Call) => kind === 'put' && key === keyOf('a.dita');

/** Holds a request at each call that passes the test, until `open`. */
function gate(test: (call: Call) => boolean) {
  let [arrive, open] = [() => {}, () => {}];
  const reached = new Promise<void>((resolve) => {
    arrive = resolve;
  });
  const opened = new Promise<undefined>((resolve) => {
    open = () => resolve(undefined);
  });
  const intercept = (call: Call) => {
    if (!test(call)) return undefined;
    arrive();
    return opened;
  };
  return { reached, open, intercept };
}

async function withA(deployment: Deployment) {
  const isolate = deployment.isolate();
  await isolate.put('a.dita', A);
  await isolate.refresh();
  return isolate;
}

const changesIn = async (deployment: Deployment) =>
  (await deployment.isolate().events()).map(({ action, hash, author }) => [action, hash, author]);

it('does not log a slow write over a later one', () =>
  simulate(S3, async (deployment) => {
    const slow = gate(isAppend);
    const writing = (await withA(deployment)).put('a.dita', B, slow);
    await slow.reached;
    await deployment.isolate().put('a.dita', C);
    slow.open();
    expect((await writing).status).toBe(200);
    expect((await changesIn(deployment)).map(([, hash]) => hash)).toEqual([A, B, C].map(hashOf));
  }));

it('logs a write whose bytes the catalog already names, since another writer is about to log different ones', () =>
  simulate(S3, async (deployment) => {
    const isolate = await withA(deployment);
    const beforeStore = gate(isStore);
    const last = isolate.put('a.dita', B, beforeStore);
    await beforeStore.reached;
    await deployment.isolate().put('a.dita', B);
    await isolate.get(GROUP);
    const beforeLog = gate(isAppend);
    const back = deployment.isolate().put('a.dita', A, beforeLog);
    await beforeLog.reached;
    beforeStore.open();
    await last;
    beforeLog.open();
    await back;
    expect(deployment.stored('a.dita')).toBe(B);
    expect(await deployment.isolate().files()).toEqual({ 'a.dita': hashOf(B) });
  }));

it('waits for another writer to log its own write, so that the event has its author', () =>
  simulate(S3, async (deployment) => {
    const slow = gate(isAppend);
    const writing = (await withA(deployment)).put('a.dita', B, slow);
    await slow.reached;
    setTimeout(slow.open, 250);
    await Promise.all([writing, deployment.isolate().put('a.dita', C)]);
    expect((await changesIn(deployment)).map(([, , author]) => author)).toEqual(['admin', 'admin', 'admin']);
  }));

it('does not answer 412 for a write that was stored, seemed to fail, and was then replaced', () =>
  simulate(S3, async (deployment) => {
    let isStored = false;
    const lookingBack = gate(() => isStored);
    const intercept = (call: Call) => {
      if (isStored || !isStore(call)) return lookingBack.intercept(call);
      isStored = true;
      return 'fail after' as const;
    };
    const writing = (await withA(deployment)).put('a.dita', B, { intercept, headers: { 'If-Match': hashOf(A) } });
    await lookingBack.reached;
    await deployment.isolate().put('a.dita', C);
    lookingBack.open();
    expect((await writing).status).toBe(503);
    expect(await deployment.isolate().history('a.dita')).toEqual([C, B, A].map(hashOf));
  }));

it('does not let a slow delete remove the file that was created after it', () =>
  simulate(S3, async (deployment) => {
    const slow = gate(isAppend);
    const deleting = (await withA(deployment)).delete('a.dita', slow);
    await slow.reached;
    expect((await deployment.isolate().insist('PUT', `${FILES}/a.dita`, { body: B })).status).toBe(201);
    slow.open();
    expect((await deleting).status).toBe(204);
    expect(deployment.stored('a.dita')).toBe(B);
    expect((await changesIn(deployment)).map(([action]) => action)).toEqual(['created', 'deleted', 'created']);
  }));

it('does not write over a tombstone whose removal is on its way', () =>
  simulate(S3, async (deployment) => {
    const slow = gate(({ kind }) => kind === 'delete');
    const deleting = (await withA(deployment)).delete('a.dita', slow);
    await slow.reached;
    setTimeout(slow.open, 2000);
    const [created] = await Promise.all([deployment.isolate().put('a.dita', B), deleting]);
    expect([created.status, deployment.stored('a.dita')]).toEqual([201, B]);
  }));

it('lists every file after the log is damaged in the middle of a refresh', () =>
  simulate(S3, async (deployment) => {
    const isolate = await withA(deployment);
    deployment.upload({ 'b.dita': B });
    const slow = gate(isAppend);
    const refreshing = isolate.send('POST', `${GROUP}?refresh`, slow);
    await slow.reached;
    await deployment.isolate().put('c.dita', C);
    for (const key of deployment.storage.keys('_dita-edge/log/')) deployment.storage.set(key, 'damaged');
    slow.open();
    await refreshing;
    expect(Object.keys(await deployment.isolate().files())).toEqual(['a.dita', 'b.dita', 'c.dita']);
  }));

it('keeps a file private that lands in a private group as it is deleted', () =>
  simulate(S3, async (deployment) => {
    const isolate = await withA(deployment);
    await isolate.send('PUT', GROUP, { body: { visibility: 'private' } });
    const slow = gate(({ kind }) => kind === 'put');
    const writing = isolate.put('b.dita', B, slow);
    await slow.reached;
    expect((await deployment.isolate().insist('DELETE', `${GROUP}?force`)).status).toBe(204);
    slow.open();
    expect((await writing).status).toBe(201);
    expect((await deployment.isolate().visit('/v0/en/content')).text).not.toContain('docs');
    expect((await deployment.isolate().visit(`${FILES}/b.dita`)).status).toBe(401);
    expect((await deployment.isolate().get(`${FILES}/b.dita`)).text).toBe(B);
  }));

it('does not serve a new private group from an isolate that had just found no such group', () =>
  simulate(S3, async (deployment) => {
    const [reader, writer] = [deployment.isolate(), deployment.isolate()];
    expect((await reader.visit(GROUP)).status).toBe(404);
    await writer.send('PUT', GROUP, { body: { visibility: 'private' } });
    await writer.put('a.dita', A);
    expect((await reader.visit(`${FILES}/a.dita`)).status).toBe(401);
  }));

it('shows a write, and a change of visibility, in every isolate within the stated seconds', () =>
  simulate(S3, async (deployment) => {
    const [writer, reader] = [await withA(deployment), deployment.isolate()];
    await reader.visit(`${FILES}/a.dita`);
    await writer.put('a.dita', B);
    await sleep(2000);
    expect((await reader.visit(`${FILES}/a.dita`)).text).toBe(B);
    await writer.send('PUT', GROUP, { body: { visibility: 'private' } });
    await sleep(2000);
    expect((await reader.visit(`${FILES}/a.dita`)).status).toBe(401);
  }));
