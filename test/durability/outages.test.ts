import { expect, it } from 'vitest';
import { sleep } from '../../src/util/async.js';
import { map, topic } from '../support/api.js';
import { batchOf, EVENTS, FILES, GROUP, simulate } from '../support/deployment.js';

const SOURCES = {
  'a.dita': topic('a', 'Alpha', '<p conref="b.dita#b/p"/>'),
  'b.dita': topic('b', 'Beta', '<p id="p">Reused</p>'),
  'main.ditamap': map('Main', '<topicref href="a.dita"/>'),
  'logo.png': 'png',
};

const READS = [
  ...['/health', '/v0', '/v0/en/content', '/v0/en/content/none', '/v0/fr/content/docs', '/v0/en/member'],
  ...[
    '',
    '/topic',
    '/main',
    '/main?deep',
    '/main/a.html',
    '/topic/a',
    '/topic/none',
    '/topic/a?history',
    '?q=alpha',
  ].map((path) => GROUP + path),
  ...[FILES, EVENTS, '/v0/en/image/docs/logo.png'],
];

it.each(['warm', 'cold'])('answers 503 to everything while the bucket is down, in a %s isolate, and recovers', (kind) =>
  simulate({}, async (deployment) => {
    deployment.upload(SOURCES);
    const warm = deployment.isolate();
    const before = [];
    for (const path of READS) before.push((await warm.get(path)).status, (await warm.visit(path)).status);
    const isolate = kind === 'warm' ? warm : deployment.isolate();
    await sleep(2000);

    deployment.storage.rules.bucketDown = true;
    const answers = await Promise.all([
      ...READS.map((path) => isolate.get(path)),
      ...READS.filter((path) => !path.endsWith('member')).map((path) => isolate.visit(path)),
      isolate.put('a.dita', topic('a', 'New')),
      isolate.delete('a.dita'),
      isolate.send('POST', FILES, { body: batchOf({ 'a.dita': undefined }) }),
      isolate.send('POST', `${GROUP}?refresh`),
      isolate.send('DELETE', `${GROUP}?force`),
    ]);
    for (const { status, headers, text } of answers) {
      expect([status, headers.get('retry-after'), headers.get('cache-control')], text).toEqual([
        503,
        '1',
        expect.stringContaining('no-store'),
      ]);
    }
    await expect(deployment.runSchedule()).rejects.toThrow();

    deployment.storage.rules.bucketDown = false;
    const after = [];
    for (const path of READS) after.push((await isolate.get(path)).status, (await isolate.visit(path)).status);
    expect(after).toEqual(before);
  }),
);

it('does not take a listing that fails halfway for deleted files', () =>
  simulate({}, async (deployment) => {
    deployment.upload(Object.fromEntries(Array.from({ length: 1100 }, (_, index) => [`${index}.txt`, ''])));
    const isolate = deployment.isolate();
    await isolate.refresh();
    let pages = 0;
    const { status } = await isolate.send('POST', `${GROUP}?refresh`, {
      intercept: ({ kind, key }) => (kind === 'list' && key === 'en/docs/' && pages++ ? 'fail before' : undefined),
    });
    expect(status).toBe(503);
    expect(Object.keys(await deployment.isolate().files())).toHaveLength(1100);
  }));

it('reads and writes as usual while KV is down', () =>
  simulate({ rules: { cacheDown: true } }, async (deployment) => {
    deployment.upload(SOURCES);
    const isolate = deployment.isolate();
    expect((await isolate.visit(`${GROUP}/main/a.html`)).text).toContain('Reused');
    expect((await isolate.put('b.dita', topic('b', 'Beta', '<p id="p">Changed</p>'))).status).toBe(200);
    for (const reader of [isolate, deployment.isolate()]) {
      expect((await reader.visit(`${GROUP}/main/a.html`)).text).toContain('Changed');
    }
  }));
