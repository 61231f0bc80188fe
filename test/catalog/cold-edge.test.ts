import { describe, expect, it } from 'vitest';
import { sleep } from '../../src/util/async.js';
import { RELEASES } from '../releases/helpers.js';
import { excluding, map, memoryCache, topic } from '../support/api.js';
import { type Deployment, GROUP, type Isolate, simulate } from '../support/deployment.js';

const TRIP_MS = 1000;
const FILES_OF_MANUAL = {
  'maps/main.ditamap': map('Main', '<topicref href="../a.dita"/><topicref href="../b.dita"/>'),
  'a.dita': topic('a', 'A', '<p conref="shared.dita#s/p"/><xref href="b.dita"/>'),
  'b.dita': topic('b', 'B'),
  'shared.dita': topic('s', 'Shared', '<p id="p">Reused</p>'),
  'public.ditaval': excluding('audience', 'staff'),
};

/** In virtual time, each call is made so slow that the time of a request counts its round trips. */
async function roundTrips(isolate: Isolate, path: string) {
  const intercept = ({ kind }) => (kind === 'cachePut' ? undefined : sleep(TRIP_MS));
  const start = Date.now();
  const { text } = await isolate.get(path, { token: undefined, intercept });
  expect(text).toContain('Reused');
  return Math.floor((Date.now() - start) / TRIP_MS);
}

async function goLive(deployment: Deployment, settings: object) {
  deployment.upload(FILES_OF_MANUAL);
  const writer = deployment.isolate();
  await writer.insist('PUT', `${RELEASES}/1`);
  for (const lang of ['de', 'fr']) await writer.send('PUT', `/v0/${lang}/content/docs`, { body: { title: lang } });
  await writer.insist('PUT', GROUP, { body: { live: '1', ...settings } });
  await sleep(61_000);
  return writer;
}

describe.each([
  ['public', {}],
  ['published', { visibility: 'published', map: 'maps/main', filter: 'public' }],
])('a page of the live release of a %s group', (_, settings) => {
  it.each(['a.json?resolve', 'a?view'])(
    'takes three round trips in a new isolate, and one in its data centre: %s',
    (page) =>
      simulate({}, async (deployment) => {
        await goLive(deployment, settings);
        // The first reader, in any data centre, stores the settings of all the languages as one value.
        await deployment.isolate().visit(`${GROUP}/maps~main`);
        const localCache = memoryCache();
        const path = `${GROUP}/maps~main/${page}`;
        const trips = [
          await roundTrips(deployment.isolate({ localCache }), path),
          await roundTrips(deployment.isolate({ localCache }), path),
        ];
        expect(trips).toEqual([3, 1]);
      }),
  );
});

it('shows a switch, a closed group and the working copy in an isolate that has read only the release', () =>
  simulate({}, async (deployment) => {
    const writer = await goLive(deployment, {});
    const isolate = deployment.isolate({ localCache: memoryCache() });
    const shown = async (token?: true) =>
      /<title>(\w+)/.exec((await isolate.get(`${GROUP}/topic/b`, { token })).text)?.[1];
    const change = async (body: object) => {
      await writer.insist('PUT', GROUP, { body });
      await sleep(2000);
    };
    expect(await shown()).toBe('B');
    await writer.put('b.dita', topic('b', 'Second'));
    await writer.insist('PUT', `${RELEASES}/2`);
    await writer.put('b.dita', topic('b', 'Draft'));
    await change({ live: '2' });
    expect(await shown()).toBe('Second');
    await change({ visibility: 'private' });
    expect((await isolate.visit(`${GROUP}/topic/b`)).status).toBe(401);
    await change({ visibility: 'public', live: null });
    expect([await shown(), await shown(true)]).toEqual(['Draft', 'Draft']);
  }));

it('does not keep settings that were replaced while a new isolate read the log', () =>
  simulate({}, async (deployment) => {
    const writer = await goLive(deployment, {});
    const isolate = deployment.isolate();
    const intercept = async ({ kind, key }) => {
      if (kind === 'list' && key.includes('/log/'))
        await sleep(100).then(() => writer.send('PUT', GROUP, { body: { visibility: 'private' } }));
      return undefined;
    };
    expect((await isolate.get(`${GROUP}/topic/b`, { token: undefined, intercept })).status).toBe(200);
    await sleep(2000);
    expect((await isolate.visit(`${GROUP}/topic/b`)).status).toBe(401);
  }));

it('lets no request wait for one whose client has hung up', () =>
  simulate({}, async (deployment) => {
    deployment.upload(FILES_OF_MANUAL);
    await deployment.isolate().refresh();
    const isolate = deployment.isolate();
    const client = new AbortController();
    await isolate.get(`${GROUP}/topic/b`, { token: undefined, signal: client.signal, intercept: () => 'die before' });
    client.abort();
    const start = Date.now();
    expect((await isolate.visit(`${GROUP}/topic/b`)).status).toBe(200);
    expect(Date.now() - start).toBeLessThan(1000);
  }));
