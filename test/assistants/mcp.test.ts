import { describe, expect, test } from 'vitest';
import { GROUP, manual } from '../search/helpers.js';
import {
  ADMIN_TOKEN,
  type Api,
  apiWith,
  excluding,
  map,
  ORIGIN,
  refs,
  sampleApi,
  topic,
  upload,
} from '../support/api.js';
import { answerFromSample, connect, REVISIONS } from './client.js';

const through = (api: Api) => (url, init) => api.request(String(url), init);
const assistant = (api: Api, token?: string, basePath = '') =>
  connect(`${ORIGIN}${basePath}/mcp`, { fetch: through(api), token });
const section = (title: string, text: string) => `<section><title>${title}</title>${text}</section>`;
const cursorIn = (text: string) => /with cursor "(.+)"/.exec(text)?.[1];

const FILES = {
  'main.ditamap': map(
    'Manual',
    `<topicref href="pump.dita">${refs('seal')}</topicref><topicref href="staff.dita" audience="staff"/>`,
  ),
  'pump.dita': topic(
    'pump',
    'Pump [old]',
    section('Priming', '<p id="fill">Fill the housing.</p><p audience="staff">xyzzy housing</p>') +
      section('Storage', '<p>Drain it.</p><draft-comment>plugh</draft-comment>'),
  ),
  'seal.dita': topic('seal', 'Seal'),
  'staff.dita': topic('staff', 'xyzzy'),
  'public.ditaval': excluding('audience', 'staff'),
};
const PUMP = `${GROUP}/main/pump`;

test.each(REVISIONS)('a client of %s answers from a manual', async (revision) => {
  await answerFromSample(`${ORIGIN}/mcp`, { revision, fetch: through(await sampleApi()) });
});

describe('the tools', () => {
  test('search leads to a section, which read gives alone', async () => {
    const { call } = await assistant(await apiWith(FILES));
    const { text, data } = await call('search', {
      group: 'docs',
      map: 'main',
      query: 'fill the housing',
      when: { audience: 'owner' },
    });
    const url = `${ORIGIN}${PUMP}?when.audience=owner&view#pump__priming`;
    expect(text).toBe(`[Pump \\[old\\] › Priming](${url})\nPriming · Fill the housing.`);
    for (const href of [data.items[0].href, url]) {
      const [notes, ...blocks] = (await call('read', { href })).text.split('\n\n');
      expect(notes).toContain(`Source: ${url}\n`);
      expect(blocks).toEqual(['# Pump \\[old]', '## Priming', 'Fill the housing.']);
    }
  });

  test('read takes the API’s hrefs, and gives a page with each heading once and its related pages', async () => {
    const { call } = await assistant(await apiWith(FILES));
    const { text } = await call('read', { href: `${PUMP}.json?filter=public` });
    expect(text.match(/^#+ \w+/gm)).toEqual(['# Pump', '## Priming', '## Storage']);
    expect(text).toContain(`- [Seal](${ORIGIN}${GROUP}/main/seal?filter=public&view)`);
    expect(text).not.toMatch(/xyzzy|plugh/);
    expect((await call('read', { href: `${PUMP}.md#pump/fill` })).text).not.toContain('Drain');
    expect((await call('read', { href: `${PUMP}#gone` })).text).toMatch(/no section "gone".*Drain/s);
  });

  test('read follows a link as it stands in a page’s Markdown', async () => {
    const seal = topic('seal', 'Seal', '<p>See <xref href="pump.dita"/>.</p>');
    const { call } = await assistant(await apiWith({ ...FILES, 'seal.dita': seal }));
    const { text } = await call('read', { href: `${GROUP}/main/seal?filter=public` });
    const [, href] = /See \[.*\]\((.*)\)/.exec(text) ?? [];
    expect((await call('read', { href })).text).toContain(`Source: ${ORIGIN}${PUMP}?filter=public&view\n`);
  });

  test('a cursor past the end gets an answer that says so', async () => {
    const { call } = await assistant(await apiWith(FILES));
    expect((await call('search', { group: 'docs', query: 'pump', cursor: '9.' })).text).toBe('There is no more.');
  });

  test('long answers come in pages', async () => {
    const names = Array.from({ length: 105 }, (_, at) => `t${at}`);
    const long = names.map((name) => `<p>${name} ${'padding '.repeat(30)}</p>`).join('');
    const api = await apiWith(
      manual(Object.fromEntries(names.map((name, at) => [name, topic(name, `Gasket ${name}`, at ? '' : long)]))),
    );
    const { call } = await assistant(api);
    for (const [tool, input, pattern] of [
      ['contents', { group: 'docs' }, /\[Gasket t\d+/g],
      ['search', { group: 'docs', query: 'gasket', limit: 50 }, /\[Gasket t\d+/g],
      ['read', { href: `${GROUP}/main/t0` }, /^t\d+/gm],
    ] as const) {
      const texts = [(await call(tool, input)).text];
      while (cursorIn(texts.at(-1))) texts.push((await call(tool, { ...input, cursor: cursorIn(texts.at(-1)) })).text);
      const seen = texts.join('\n').match(pattern);
      expect([texts.length > 1, seen.length, new Set(seen).size], tool).toEqual([true, 105, 105]);
    }
  });

  test('take the nearest language, under a base path and a public URL', async () => {
    const api = await sampleApi({ basePath: '/docs', publicUrl: 'https://example.com' });
    const { call } = await assistant(api, undefined, '/docs');
    const { items } = (await call('contents', { group: 'tern', lang: 'es-MX', depth: 1 })).data;
    const { url } = items.find((item) => item.url);
    expect(url).toMatch(/^https:\/\/example\.com\/docs\/v0\/es\/content\/tern\/guide\/\w+\?view$/);
    expect((await call('read', { href: url })).text).toContain(`Source: ${url}`);
  });

  test.each([
    ['search', { group: 'doc', query: 'x' }, 'Did you mean "docs"'],
    ['search', { group: 'docs', map: 'mian', query: 'x' }, 'has no map "mian"'],
    ['search', { group: 'docs', filter: 'pubic', query: 'x' }, 'public'],
    ['search', { group: 'docs', filters: 'public', query: 'x' }, 'additional properties'],
    ['search', { group: 'docs' }, 'query'],
    ['search', { group: 'docs/topic', query: 'x' }, 'docs/topic'],
    ['contents', { group: 'docs', lang: 'en/file' }, 'not a language tag'],
    ['contents', { group: 'docs', cursor: 'next' }, 'no cursor'],
    ['read', { href: `${GROUP}/main` }, 'call contents'],
    ['read', { href: `${GROUP}/main/pmup` }, 'does not reach'],
    ['read', { href: '/v0/en/file/docs/pump.dita' }, 'not an address within a group'],
    ['read', { href: 'topic/pump' }, 'Use an href as it was given'],
    ['read', { href: `https://elsewhere.test${PUMP}` }, 'not an address of this service'],
  ])('%s refuses %j, and says why', async (tool, input, cause) => {
    expect(await (await assistant(await apiWith(FILES))).refusal(tool, input)).toContain(cause);
  });
});

describe('the gate', () => {
  async function guarded() {
    const api = await apiWith(FILES);
    await upload(api.bucket, FILES, 'hush');
    await api.write('PUT', GROUP, { visibility: 'published', map: 'main', filter: 'public' });
    await api.write('PUT', '/v0/en/content/hush', { visibility: 'private' });
    return api;
  }

  test('gives an outsider the limited view, and nothing of a private group', async () => {
    const { call, refusal } = await assistant(await guarded());
    const answers = [
      await call('list_manuals'),
      await call('contents', { group: 'docs' }),
      await call('search', { group: 'docs', query: 'housing xyzzy', when: { audience: 'staff' } }),
      await call('read', { href: `${GROUP}/topic/pump?when.audience=staff` }),
    ];
    expect(answers[3].text).toContain('Fill the housing');
    expect(JSON.stringify(answers)).not.toMatch(/xyzzy|plugh|hush|public/);
    await refusal('read', { href: `${GROUP}/topic/staff` });
    expect(await refusal('search', { group: 'hush', query: 'pump' })).toContain('token');
    expect(await refusal('read', { href: '/v0/en/content/hush/main/pump' })).toContain('token');
  });

  test('gives a token its rights, and refuses a wrong one', async () => {
    const api = await guarded();
    const { call } = await assistant(api, ADMIN_TOKEN);
    expect((await call('search', { group: 'hush', query: 'xyzzy' })).data.total).toBe(2);
    expect(await api.status('/mcp', { method: 'POST', token: 'wrong', body: {} })).toBe(401);
  });
});

describe('the endpoint', () => {
  const headers = { 'Content-Type': 'application/json', Accept: 'application/json, text/event-stream' };
  const ping = { jsonrpc: '2.0', id: 1, method: 'ping' };

  test('takes only POST, with a small JSON body', async () => {
    const api = await apiWith(FILES);
    const post = (body) => api.status('/mcp', { method: 'POST', headers, body });
    expect([await post(ping), await post('{'), await post(' '.repeat(100_001))]).toEqual([200, 400, 413]);
    expect((await api.request('/mcp')).headers.get('allow')).toBe('POST, OPTIONS');
  });

  test('takes the origins that CORS_ORIGIN allows', async () => {
    const api = await apiWith(FILES, { corsOrigin: 'https://app.test' });
    const from = (Origin: string) =>
      api.status('/mcp', { method: 'POST', headers: { ...headers, Origin }, body: ping });
    expect(await Promise.all(['https://app.test', ORIGIN, 'https://other.test'].map(from))).toEqual([200, 200, 403]);
    const allowed = (await api.request('/mcp', { method: 'OPTIONS' })).headers.get('access-control-allow-headers');
    expect(allowed).toContain('MCP-Protocol-Version, Mcp-Method, Mcp-Name');
  });

  test('holds no stream open for a client that asks to listen', async () => {
    const { client } = await assistant(await apiWith(FILES));
    await expect(client.listen({ toolsListChanged: true })).rejects.toThrow(/limit/i);
  });
});

test('a release is read as name@release, by MCP and as passages', async () => {
  const api = await apiWith(FILES);
  await api.ok(GROUP);
  while ((await api.write('PUT', '/v0/en/release/docs/1.0')).status === 202);
  await api.write('PUT', `${GROUP}/topic/pump`, FILES['pump.dita'].replace('Drain it', 'Empty it'));
  const { call } = await assistant(api);
  const [{ href }] = (await call('search', { group: 'docs@1.0', map: 'main', query: 'drain' })).data.items;
  expect((await call('read', { href })).text).toMatch(/docs(@|%40)1\.0\/main\/pump.*Drain it/s);
  expect((await call('search', { group: 'docs', query: '"drain"' })).data.total).toBe(0);
  const [then, now] = await Promise.all(['@1.0', ''].map((pin) => api.json(`${GROUP}${pin}/main.json?passages`)));
  expect(then.items.filter(({ hash }, at) => hash !== now.items[at].hash).map(({ title }) => title)).toEqual([
    'Storage',
  ]);
});

test('citations lead to the reader’s pages, which chunk may split or merge', async () => {
  const inner = topic('inner', 'Inner', `<p>First.</p>${section('Depths', '<p>quokka</p>')}`);
  const api = await apiWith({
    'main.ditamap': map(
      'Manual',
      `<topicref href="split.dita" chunk="by-topic"/><topicref href="seal.dita" chunk="to-content">${refs('pump')}</topicref>`,
    ),
    'split.dita': `<topic id="split"><title>Split</title>${inner}</topic>`,
    'seal.dita': topic('seal', 'Seal', '<p>Rubber.</p>'),
    'pump.dita': FILES['pump.dita'],
  });
  const { call } = await assistant(api);
  const { items: passages } = await api.json(`${GROUP}/main.json?passages`);
  for (const query of ['quokka', 'Drain']) {
    const [{ url }] = (await call('search', { group: 'docs', map: 'main', query })).data.items;
    expect(passages.find(({ markdown }) => markdown.includes(query)).url).toBe(url);
    expect(await api.text(url)).toContain(`id="${new URL(url).hash.slice(1)}"`);
    expect((await call('read', { href: url })).text).toMatch(new RegExp(`one section.*${query}`, 's'));
  }
  const { text } = await call('read', { href: `${PUMP}?view` });
  expect(text).toMatch(/Source: \S+seal\?view#pump\n.*Priming.*Storage/s);
});
