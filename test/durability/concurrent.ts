import { expect, it } from 'vitest';
import { map, topic } from '../support/api.js';
import { hashOf, type Isolate, simulate } from '../support/deployment.js';

/** Sends a request as the admin. The same number goes to the same isolate, where there are several. */
export type Send = (
  client: number,
  method: string,
  path: string,
  init?: { body?: string; headers?: Record<string, string> },
) => Promise<{ status: number; text: string }>;

const times = <T>(count: number, make: (index: number) => Promise<T>) =>
  Promise.all(Array.from({ length: count }, (_, index) => make(index)));

const statusesOf = (answers: { status: number }[]) => answers.map(({ status }) => status).sort();

const itemsAt = async (send: Send, path: string): Promise<Record<string, string>[]> =>
  JSON.parse((await send(0, 'GET', path)).text).items;

async function oneWinner(send: Send, group: string, deletes: (client: number) => boolean) {
  const path = `/v0/en/content/${group}/topic/a`;
  const first = topic('a', 'First');
  await send(0, 'PUT', path, { body: first });
  const bodyOf = (client: number) => (deletes(client) ? undefined : topic('a', `By ${client}`));
  const headers = { 'If-Match': `"${hashOf(first)}"` };
  const answers = await times(24, (client) =>
    send(client, deletes(client) ? 'DELETE' : 'PUT', path, { body: bodyOf(client), headers }),
  );
  const winner = answers.findIndex(({ status }) => status < 300);
  const body = bodyOf(winner);
  expect(statusesOf(answers)).toEqual([body ? 200 : 204, ...Array(23).fill(412)]);
  expect(await send(winner + 1, 'GET', path)).toMatchObject(body ? { text: body } : { status: 404 });
  const events = await itemsAt(send, `/v0/en/event/${group}.json`);
  expect(events.map(({ hash }) => hash)).toEqual([hashOf(first), body && hashOf(body)]);
  expect((await send(1, 'GET', `${path}?version=${hashOf(first)}`)).text).toBe(first);
}

/** What must hold on every kind of bucket. Each case takes a group of its own. */
export const CONCURRENT_WRITES: Record<string, (send: Send) => Promise<void>> = {
  'one of many puts with one If-Match wins': (send) => oneWinner(send, 'puts', () => false),
  'one of many deletes with one If-Match wins': (send) => oneWinner(send, 'deletes', () => true),
  'one of many puts and deletes with one If-Match wins': (send) =>
    oneWinner(send, 'both', (client) => client % 2 === 0),

  async 'one of many creates with If-None-Match wins'(send) {
    const path = '/v0/en/content/creates/topic/a';
    const headers = { 'If-None-Match': '*' };
    const answers = await times(24, (client) => send(client, 'PUT', path, { body: topic('a', `${client}`), headers }));
    expect(statusesOf(answers)).toEqual([201, ...Array(23).fill(412)]);
    expect((await send(0, 'GET', path)).text).toBe(topic('a', `${answers.findIndex(({ status }) => status === 201)}`));
  },

  async '64 writers to different files of a new group all succeed'(send) {
    const answers = await times(64, (client) =>
      send(client, 'PUT', `/v0/en/content/apart/topic/t${client}`, { body: topic('t', `${client}`) }),
    );
    expect(statusesOf(answers)).toEqual(Array(64).fill(201));
    const expected = answers.map((_, client) => `t${client}.dita ${hashOf(topic('t', `${client}`))}`).sort();
    for (const list of ['file', 'event']) {
      const items = await itemsAt(send, `/v0/en/${list}/apart.json`);
      expect(items.map(({ path, hash }) => `${path} ${hash}`).sort()).toEqual(expected);
    }
  },

  async 'unconditional puts to one file all succeed, and each is in the events and the history'(send) {
    const path = '/v0/en/content/same/topic/a';
    const answers = await times(8, (client) => send(client, 'PUT', path, { body: topic('a', `${client}`) }));
    expect(statusesOf(answers)).toEqual([...Array(7).fill(200), 201]);
    const events = (await itemsAt(send, '/v0/en/event/same.json')).map(({ hash }) => hash);
    expect(events.toSorted()).toEqual(answers.map((_, client) => hashOf(topic('a', `${client}`))).sort());
    expect((await itemsAt(send, `${path}.json?history`)).map(({ hash }) => hash)).toEqual(events.toReversed());
  },

  async 'topics added to one map at once are all in it'(send) {
    const group = '/v0/en/content/bookmarks';
    await send(0, 'PUT', `${group}/map/mine`, { body: map('Mine', '') });
    await times(8, (client) => send(client, 'PUT', `${group}/topic/t${client}`, { body: topic('t', 'T') }));
    const answers = await times(8, (client) => send(client, 'POST', `${group}/mine`, { body: `t${client}` }));
    expect(statusesOf(answers)).toEqual(Array(8).fill(201));
    const names = (await itemsAt(send, `${group}/mine.json`)).map(({ name }) => name);
    expect(names.sort()).toEqual(answers.map((_, client) => `topic/t${client}`));
  },
};

export function concurrentWritesSuite(count: number, throttles: boolean) {
  it.each(Object.entries(CONCURRENT_WRITES))('%s', (_, scenario) =>
    simulate({ rules: { throttles, shortPages: true, stalls: 0.01 } }, (deployment) => {
      const isolates = Array.from({ length: count }, () => deployment.isolate());
      return scenario((client, ...request) => (isolates[client % count] as Isolate).send(...request));
    }),
  );
}
