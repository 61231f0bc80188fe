import { expect, it } from 'vitest';
import { map, topic } from '../support/api.js';
import { batchOf, type Deployment, FILES, GROUP, simulate } from '../support/deployment.js';

const UNSAFE = [
  '../x.txt',
  '../../other/file/secret.txt',
  '../../../_dita-edge/settings/other/en.json',
  'a/../../x.txt',
  './x.txt',
  '/x.txt',
  'a//x.txt',
  '..\\x.txt',
  'a\u0000.txt',
  'a\n.txt',
  'é'.repeat(400),
];

async function besideAnotherGroup(deployment: Deployment) {
  const isolate = deployment.isolate();
  await isolate.send('PUT', '/v0/en/content/other', { body: { visibility: 'private' } });
  await isolate.send('PUT', '/v0/en/content/other/topic/secret', {
    body: topic('s', 'Hidden', '<p id="p">Hidden</p>'),
  });
  await isolate.put('first.txt', '');
  await isolate.refresh();
  return isolate;
}

it.each(UNSAFE)('refuses the path %j, however it is sent', (path) =>
  simulate({}, async (deployment) => {
    const isolate = await besideAnotherGroup(deployment);
    const changes = deployment.storage.journal.length;
    const encoded = encodeURIComponent(path);
    const answers = [
      await isolate.get(`${FILES}/${encoded}`),
      await isolate.put(encoded, 'x'),
      await isolate.delete(encoded),
      await isolate.send('POST', FILES, { body: 'x', headers: { Slug: encoded } }),
      await isolate.send('POST', '/v0/en/content', { body: { name: path } }),
      await isolate.send('PUT', `/v0/en/file/${encoded}/x.txt`, { body: 'x' }),
    ];
    for (const content of ['x', undefined]) {
      answers.push(
        (await isolate.send('POST', `${FILES}.json`, { body: batchOf({ [path]: content }) })).json().items[0],
      );
    }
    expect(answers.map(({ status }) => status)).toEqual(answers.map(() => 400));
    expect(deployment.storage.journal).toHaveLength(changes);
  }),
);

it("takes the service's prefix as an ordinary name inside a group, and never as a language", () =>
  simulate({}, async (deployment) => {
    const isolate = deployment.isolate();
    expect((await isolate.send('PUT', '/v0/_dita-edge/file/members/x', { body: 'x' })).status).toBe(400);
    await isolate.put('_dita-edge/members/x', 'x');
    expect(deployment.storage.keys().filter((key) => key.includes('members'))).toEqual([
      'en/docs/file/_dita-edge/members/x',
    ]);
  }));

it('follows no reference out of the group', () =>
  simulate({}, async (deployment) => {
    const isolate = await besideAnotherGroup(deployment);
    const hrefs = ['../other/', '../../other/topic/', '/en/other/topic/'].map((folder) => `${folder}secret.dita`);
    const entities = hrefs.map((href, index) => `<!ENTITY e${index} SYSTEM "${href}">`).join('');
    const body = hrefs.map((href, index) => `<p conref="${href}#s/p"/><p>&e${index};<xref href="${href}"/></p>`);
    deployment.upload({
      'a.dita': `<!DOCTYPE topic [${entities}]>${topic('a', 'A', body.join(''))}`,
      'main.ditamap': map('Main', ['a.dita', ...hrefs].map((href) => `<topicref href="${href}"/>`).join('')),
    });
    const { calls } = await isolate.refresh();
    const answer = await isolate.visit(`${GROUP}/main.html?deep`);
    expect([answer.status, answer.text.includes('Hidden')]).toEqual([200, false]);
    expect([...calls, ...answer.calls].filter(({ key }) => key.includes('other'))).toEqual([]);
  }));

it('fits the longest names into keys, and keeps a group apart from one whose name begins with its own', () =>
  simulate({}, async (deployment) => {
    const isolate = deployment.isolate();
    const [group, longer, path] = ['g'.repeat(199), 'g'.repeat(200), 'é'.repeat(350)];
    for (const name of [group, longer]) await isolate.send('PUT', `/v0/en/file/${name}/${path}`, { body: name });
    expect((await isolate.insist('DELETE', `/v0/en/content/${group}?force`)).status).toBe(204);
    expect(deployment.storage.keys('en/')).toEqual([`en/${longer}/file/${path}`]);
  }));
