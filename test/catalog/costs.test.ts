import { expect, it } from 'vitest';
import { sleep } from '../../src/util/async.js';
import { map, topic } from '../support/api.js';
import { type Deployment, GROUP, keyOf, simulate } from '../support/deployment.js';
import { effort } from '../support/thorough.js';

const PAGE = `${GROUP}/main/t0.html`;

function uploadTopics(deployment: Deployment, count: number) {
  const paths = Array.from({ length: count }, (_, index) => `t${index}.dita`);
  deployment.upload({
    ...Object.fromEntries(paths.map((path) => [path, topic('t', path, '<p conref="shared.dita#s/p"/>')])),
    'shared.dita': topic('s', 'Shared', '<p id="p">Reused</p>'),
    'main.ditamap': map('Main', paths.map((path) => `<topicref href="${path}"/>`).join('')),
  });
}

it.each([3, effort(200, 1200)])(
  'serves one of %i topics, with a reused file, in 9 calls from a new isolate, and then only checks the log',
  (count) =>
    simulate({}, async (deployment) => {
      uploadTopics(deployment, count);
      const writer = deployment.isolate();
      await writer.refresh();
      await writer.send('PUT', GROUP, { body: { title: 'Docs' } });
      for (let edit = 0; edit < 20; edit++) await writer.put('notes.txt', `${edit}`);
      await writer.visit(PAGE);
      for (const lang of ['de', 'es', 'fr']) {
        await writer.send('PUT', `/v0/${lang}/content/docs`, { body: { title: `Docs in ${lang}` } });
      }
      await deployment.isolate().visit(PAGE);

      const isolate = deployment.isolate();
      const first = await isolate.visit(PAGE);
      expect(first.text).toContain('Reused');
      expect(first.calls.length, JSON.stringify(first.calls)).toBeLessThanOrEqual(9);
      expect((await isolate.visit(PAGE)).calls).toEqual([]);
      await sleep(2000);
      expect((await isolate.visit(PAGE)).calls).toEqual([{ kind: 'get', key: expect.stringContaining('/log/') }]);
    }),
);

it('indexes a cold group once, and builds its publication once, for a burst of requests', () =>
  simulate({}, async (deployment) => {
    uploadTopics(deployment, 40);
    const isolate = deployment.isolate();
    const answers = await Promise.all(
      Array.from({ length: 40 }, (_, at) => isolate.visit(`${GROUP}/main/t${at}.html`)),
    );
    expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([200]));
    const calls = answers.flatMap((answer) => answer.calls);
    const count = (kind: string, part: string) =>
      calls.filter((call) => call.kind === kind && call.key.includes(part)).length;
    expect([count('get', keyOf('main.ditamap')), count('put', '/log/'), count('cachePut', 'publication')]).toEqual([
      1, 1, 1,
    ]);
    const built = answers.filter(({ headers }) => headers.get('server-timing')?.includes('publication;desc=built'));
    expect(built).toHaveLength(1);
  }));

it('loads an indexed group once for a burst of requests', () =>
  simulate({}, async (deployment) => {
    uploadTopics(deployment, 3);
    await deployment.isolate().visit(PAGE);
    const isolate = deployment.isolate();
    const answers = await Promise.all(Array.from({ length: 40 }, () => isolate.visit(PAGE)));
    const shared = answers.flatMap(({ calls }) => calls).filter(({ key }) => !key.startsWith('en/'));
    expect(shared.length).toBeLessThanOrEqual(7);
  }));

it('finds the default map of a topic that no map names again only when references change', () =>
  simulate({}, async (deployment) => {
    uploadTopics(deployment, 2);
    const isolate = deployment.isolate();
    const shared = () => isolate.visit(`${GROUP}/topic/shared.html`);
    expect((await shared()).headers.get('server-timing')).toContain('default-maps;desc=built');
    await isolate.put('shared.dita', topic('s', 'Shared', '<p id="p">Edited <image href="a.png"/></p>'));
    expect((await shared()).headers.get('server-timing')).toContain('default-maps;desc=memory');
    await isolate.put('t0.dita', topic('t', 'Alone'));
    expect((await shared()).headers.get('server-timing')).toContain('default-maps;desc=built');
  }));

it('reads the sources of a long pass in packs, once any pass has gone over them', () =>
  simulate({}, async (deployment) => {
    uploadTopics(deployment, 400);
    await deployment.isolate().refresh();
    const topicsRead = async (query: string, count: (answer) => number) => {
      const answer = await deployment.isolate().visit(`${GROUP}/main.json?${query}`);
      expect(count(answer.json())).toBe(400);
      return answer.calls.filter(({ key }) => key.includes('/topic/')).length;
    };
    expect(await topicsRead('q=reused', ({ total }) => total)).toBeGreaterThan(400);
    expect(await topicsRead('sync', ({ items }) => items.length)).toBeLessThan(150);
    for (const key of deployment.storage.keys('_dita-edge/cache/v1/sources/')) deployment.storage.set(key, 'damaged');
    expect(await topicsRead('sync', ({ items }) => items.length)).toBeGreaterThan(400);
  }));
