import { expect, it } from 'vitest';
import { batchOf, EVENTS, FILES, GROUP, simulate } from '../support/deployment.js';

it('lists each change once and in order, from any cursor and at any page size', () =>
  simulate({}, async (deployment) => {
    const isolate = deployment.isolate();
    await isolate.put('a.txt', 'one');
    await isolate.put('a.txt', 'one');
    await isolate.send('POST', FILES, { body: batchOf({ 'b.txt': 'b', 'c.txt': 'c', 'none.txt': undefined }) });
    deployment.upload({ 'a.txt': 'by another tool' });
    await isolate.put('a.txt', 'two');
    await isolate.send('PUT', GROUP, { body: { title: 'Docs' } });
    await isolate.delete('a.txt');

    const events = await isolate.events();
    const lines = events.map(({ action, path, author }) => [action, path, author].join(' ').trim());
    expect([lines[0], ...lines.slice(1, 3).sort(), ...lines.slice(3)]).toEqual([
      'created a.txt admin',
      'created b.txt admin',
      'created c.txt admin',
      'updated a.txt',
      'updated a.txt admin',
      'configured  admin',
      'deleted a.txt admin',
    ]);
    for (const [index, { cursor }] of events.entries()) {
      expect(await isolate.events(`?since=${cursor}&limit=${index + 1}`)).toEqual(events.slice(index + 1));
    }
  }));

it('lets a poller follow writers in other isolates, through a log longer than one request can read', () =>
  simulate({ rules: { callLimit: 50 } }, async (deployment) => {
    const [writer, poller] = [deployment.isolate(), deployment.isolate()];
    const paths = Array.from({ length: 60 }, (_, index) => `${index}.txt`);
    const seen = [];
    let cursor = '';
    for (const path of paths) {
      await writer.put(path, '');
      const page = (await poller.get(`${EVENTS}.json?since=${cursor}`)).json();
      seen.push(...page.items);
      cursor = page.cursor;
    }
    expect(seen.map(({ path }) => path)).toEqual(paths);
    expect(await poller.events()).toEqual(seen);
  }));
