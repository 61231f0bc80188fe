import { expect, onTestFinished, test } from 'vitest';
import { found, GROUP, MAIN } from '../search/helpers.js';
import { map, refs, topic } from '../support/api.js';
import { startWorker } from '../support/worker.js';
import { Client } from './client.js';

test('search and sync follow a write in workerd, on R2', async () => {
  const worker = await startWorker({
    files: {
      'en/docs/map/main.ditamap': map('Manual', refs('a', 'b', 'c')),
      'en/docs/topic/a.dita': topic('a', 'Batteries', '<p>Installing them.</p>'),
      'en/docs/topic/b.dita': topic('b', '設定', '<p>東京都でソフトウェアを更新します。</p>', 'xml:lang="ja"'),
      'en/docs/topic/c.dita': topic('c', 'Häuser', '', 'xml:lang="de"'),
    },
  });
  onTestFinished(() => worker.stop());
  const api = { json: async (url: string) => (await worker.fetch(url)).json() };
  expect([await found(api, 'battery install'), await found(api, '更新'), await found(api, 'haus ')]).toEqual([
    ['a'],
    ['b'],
    ['c'],
  ]);
  const client = new Client(MAIN);
  expect((await client.sync(api)).changed).toEqual(['a', 'b', 'c']);

  await worker.fetch(`${GROUP}/topic/a`, {
    method: 'PUT',
    headers: worker.admin,
    body: topic('a', 'Batteries', '<p>Quokka.</p>'),
  });
  expect([await found(api, 'qoukka'), await found(api, 'installing')]).toEqual([['a'], []]);
  expect((await client.sync(api)).changed).toEqual(['a']);
});
