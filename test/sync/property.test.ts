import fc from 'fast-check';
import { expect, test } from 'vitest';
import { derivedKeys, MAIN } from '../search/helpers.js';
import { apiWith, excluding, keydef, map, startApi, topic } from '../support/api.js';
import { effort } from '../support/thorough.js';
import { Client } from './client.js';

const IDS = ['a', 'b', 'c', 'd', 'e'];
const id = fc.constantFrom(...IDS);
const word = fc.constantFrom('red', 'green', 'blue');
const audience = fc.constantFrom('', '', 'audience="admin"');

const phrase = fc.oneof(
  word,
  id.map((other) => `<ph conref="${other}.dita#${other}/w"/>`),
  id.map((other) => `<xref href="${other}.dita"/>`),
  fc.constantFrom(
    '<keyword keyref="tool"/>',
    '<ph conkeyref="lib/w"/>',
    '<image href="x.png"/>',
    '<image href="y.png"/>',
  ),
  word.map((text) => `<ph audience="admin">${text}</ph>`),
);

const topicFile = fc.tuple(id, word, phrase, phrase, audience).map(([name, title, reused, own, attributes]) => ({
  path: `${name}.dita`,
  body: topic(name, title, `<p><ph id="w">${reused}</ph> ${own}</p>`, attributes),
}));

const reference = fc
  .tuple(id, audience, fc.option(id, { freq: 2 }))
  .map(
    ([name, attributes, child]) =>
      `<topicref href="${name}.dita" ${attributes}>${child ? `<topicref href="${child}.dita"/>` : ''}</topicref>`,
  );

const mapFile = fc
  .tuple(word, fc.array(reference, { minLength: 2, maxLength: 5 }), id)
  .map(([value, references, library]) => ({
    path: 'main.ditamap',
    body: map('Manual', `${references.join('')}<keydef keys="lib" href="${library}.dita"/>${keydef('tool', value)}`),
  }));

const write = fc.oneof(
  { weight: 5, arbitrary: topicFile },
  { weight: 2, arbitrary: mapFile },
  { weight: 1, arbitrary: fc.record({ path: fc.constantFrom('x.png', 'y.png'), body: word }) },
  {
    weight: 1,
    arbitrary: fc.record({
      path: fc.constant('users.ditaval'),
      body: fc.constantFrom(excluding('audience', 'admin'), '<val/>'),
    }),
  },
  {
    weight: 1,
    arbitrary: fc.record({
      path: fc.constantFrom('x.png', ...IDS.map((name) => `${name}.dita`)),
      body: fc.constant(undefined),
    }),
  },
);

/** `page` takes the next page of a sync, so the writes around it fall within that sync. */
const step = fc.record({
  isolate: fc.nat(1),
  action: fc.oneof(
    { weight: 5, arbitrary: write },
    { weight: 5, arbitrary: fc.constant('page' as const) },
    {
      weight: 2,
      arbitrary: fc.constantFrom(
        'finish' as const,
        'abandon' as const,
        'other client' as const,
        'lose a part' as const,
      ),
    },
  ),
});

const START = {
  ...Object.fromEntries(IDS.map((name) => [`${name}.dita`, topic(name, name, '<p><ph id="w">grey</ph></p>')])),
  'main.ditamap': map('Manual', IDS.map((name) => `<topicref href="${name}.dita"/>`).join('')),
  'users.ditaval': excluding('audience', 'admin'),
  'x.png': 'x',
};

test('a client that follows the tokens holds what a fresh sync would, whatever is written and when', async () => {
  const conditions = fc.constantFrom('', '&filter=users', '&when.audience=user');
  await fc.assert(
    fc.asyncProperty(conditions, fc.array(step, { minLength: 15, maxLength: 35 }), async (parameters, steps) => {
      const files = new Map<string, string>(Object.entries(START));
      const first = await apiWith(START, { revisionCheckSeconds: 0 });
      // The second only learns of the first's writes when it has to.
      const isolates = [first, startApi({ bucket: first.bucket, revisionCheckSeconds: 3600 })];
      const list = `${MAIN}?limit=2${parameters}`;
      const client = new Client(list);
      let next: string | undefined;
      const takePage = async (api = first) => {
        if (!next && !client.token) client.held = new Client(list).held;
        next = (await client.take(api, next ?? client.url))._links.next?.href;
      };
      const finish = async () => {
        while (next) await takePage();
      };
      for (const { isolate, action } of steps) {
        const api = isolates[isolate] ?? first;
        if (action === 'page') await takePage(api);
        else if (action === 'finish') await finish();
        else if (action === 'abandon') next = undefined;
        else if (action === 'other client') await new Client(list).sync(api);
        else if (action === 'lose a part')
          await api.bucket.delete((await derivedKeys(api.bucket, 'parts')).slice(0, 1));
        else {
          await api.write(action.body ? 'PUT' : 'DELETE', `/v0/en/file/docs/${action.path}?force`, action.body);
          if (action.body) files.set(action.path, action.body);
          else files.delete(action.path);
        }
      }
      await finish();
      await takePage();
      await finish();

      // The oracle shares nothing with the service under test: it has only the final files.
      const fresh = new Client(list);
      await fresh.sync(await apiWith(Object.fromEntries(files)));
      expect(client.held).toEqual(fresh.held);
      expect(await client.sync(first)).toMatchObject({ changed: [], removed: [] });
    }),
    { seed: 6, numRuns: effort(4, 30) },
  );
});

test('between two syncs, exactly the pages that differ are sent', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(fc.array(write, { maxLength: 3 }), { minLength: 3, maxLength: 6 }), async (rounds) => {
      const api = await apiWith(START);
      const client = new Client(`${MAIN}?filter=users`);
      await client.sync(api);
      for (const writes of rounds) {
        for (const { path, body } of writes)
          await api.write(body ? 'PUT' : 'DELETE', `/v0/en/file/docs/${path}?force`, body);
        const before = new Map(client.held.pages);
        const [{ items }] = (await client.sync(api)).pages;
        for (const { href, content } of items) expect(content).not.toEqual(before.get(href)?.content);
        for (const { href, content } of client.held.pages.values())
          expect(content).toEqual((await api.json(href)).content);
      }
    }),
    { seed: 6, numRuns: effort(3, 15) },
  );
});
