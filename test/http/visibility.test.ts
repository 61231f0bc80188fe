import { describe, expect, it } from 'vitest';
import { ADMIN_TOKEN, excluding, map, memberToken, startApi, topic, upload } from '../support/api.js';

/** Everything that must stay hidden has "secret" in it, and the paths that are asked for avoid echoing that. */
const files = {
  'guide.ditamap': map(
    'Guide',
    `<keydef keys="code" audience="staff"><topicmeta><keywords><keyword>secret key</keyword></keywords></topicmeta></keydef>
     <topicref href="open.dita"><topicref href="inner.dita" audience="staff"/></topicref>
     <topicref href="staffonly.dita"/>`,
  ),
  'open.dita': topic(
    'open',
    'Open <ph audience="staff">secret title</ph>',
    `<p>Visible <keyword keyref="code"/><draft-comment>secret remark</draft-comment><xref href="inner.dita"/></p>
     <p audience="staff">secret text <image href="chart.png"/></p><image href="logo.png"/><p conref="secret-gone.dita#a/b"/>`,
  ),
  'inner.dita': topic('inner', 'secret inner'),
  'staffonly.dita': topic('staffonly', 'secret root', '', 'audience="staff"'),
  'loose.dita': topic('loose', 'secret loose'),
  'opens-secret.dita': topic('near', 'Near name'),
  'other.ditamap': map('secret map', '<topicref href="loose.dita"/>'),
  'public.ditaval': excluding('audience', 'staff'),
  'secret-filter.ditaval': '<val/>',
  'all.ditaval': '<val/>',
  'logo.png': 'logo',
  'chart.png': 'secret chart',
  'notes.txt': 'secret notes',
};

/** What an outsider gets in a published group. With a right to read, each is 200 unless a third value says otherwise. */
const READS: [path: string, published: number, reader?: number][] = [
  ['content/G', 200],
  ['content/G.json', 200],
  ['content/G.html', 200],
  ['content/G/topic.json', 200],
  ['content/G/map.json', 200],
  ['content/G/filter.json', 200],
  ['content/G?q=secret', 200],
  ['content/G?diagnostics', 401],
  ['content/G/guide.json', 200],
  ['content/G/guide.md', 200],
  ['content/G/guide?fmt=ditamap', 200],
  ['content/G/guide?deep', 200],
  ['content/G/guide.json?deep', 200],
  ['content/G/guide.html?deep', 200],
  ['content/G/guide?view', 200],
  ['content/G/guide?doc', 200],
  ['content/G/guide.json?q=visible', 200],
  ['content/G/guide.json?q=remark', 200],
  ['content/G/guide.json?sync', 200],
  ['content/G/guide/llms.txt', 200],
  ['content/G/guide/llms-full.txt', 200],
  ['content/G/guide/sitemap.xml', 200],
  ['content/G/guide?filter=public', 200],
  ['content/G/guide?filter=all', 401],
  ['content/G/guide?filter=nope', 401, 400],
  ['content/G/guide?diagnostics', 401],
  ['content/G/guide?usedby', 401],
  ['content/G/guide/open', 401],
  ['content/G/guide/open.json', 401],
  ['content/G/guide/open?resolve', 200],
  ['content/G/guide/open.json?resolve', 200],
  ['content/G/guide/open.json?when.audience=staff', 200],
  ['content/G/guide/open.html', 200],
  ['content/G/guide/open?view', 200],
  ['content/G/guide/open?resolve&doc', 200],
  ['content/G/guide/open.json?deep', 200],
  ['content/G/guide/open?resolve&usedby', 401],
  ['content/G/guide/open?resolve&diagnostics', 401],
  ['content/G/guide/inner?resolve', 404],
  ['content/G/guide/staffonly?resolve', 404],
  ['content/G/guide/opens?resolve', 404, 404],
  ['content/G/topic/open', 401],
  ['content/G/topic/open.md', 200],
  ['content/G/topic/open?history', 401],
  ['content/G/topic/opens.html', 404, 404],
  ['content/G/topic/loose?resolve', 404],
  ['content/G/topic/loose?view', 404],
  ['content/G/other', 404],
  ['content/G/other/loose.html', 404],
  ['content/G/map/guide', 401],
  ['content/G/map/guide?resolve', 401],
  ['content/G/filter/public', 401],
  ['image/G.json', 200],
  ['image/G/logo.png', 200],
  ['image/G/logo.png?usedby', 401],
  ['image/G/chart.png', 404],
  ['file/G', 401],
  ['file/G/open.dita', 404],
  ['file/G/notes.txt', 404],
  ['event/G', 401],
];

const WRITES: [method: string, path: string][] = [
  ['PUT', 'content/G'],
  ['POST', 'content/G?refresh'],
  ['DELETE', 'content/G'],
  ['POST', 'content/G/topic'],
  ['DELETE', 'content/G/topic'],
  ['PUT', 'content/G/topic/open'],
  ['POST', 'content/G/topic/open?restore=0'],
  ['DELETE', 'content/G/topic/open'],
  ['POST', 'content/G/guide'],
  ['DELETE', 'content/G/guide/none'],
  ['PUT', 'image/G/x.exe'],
  ['POST', 'file/G'],
  ['DELETE', 'file/G/none'],
];

const api = startApi();
const VISIBILITIES = ['public', 'published', 'private'];
for (const visibility of VISIBILITIES) {
  await upload(api.bucket, files, visibility);
  await api.write('PUT', `/v0/en/content/${visibility}`, { visibility, map: 'guide', filter: 'public' });
}
const insiders = {
  admin: ADMIN_TOKEN,
  writer: await memberToken(api, 'writer', { '*': 'write' }),
  reader: await memberToken(api, 'reader', Object.fromEntries(VISIBILITIES.map((group) => [group, 'read']))),
};
const outsiders = { stranger: await memberToken(api, 'stranger', { elsewhere: 'write' }), anonymous: undefined };
const invalid = {
  revoked: await memberToken(api, 'revoked', { '*': 'write' }),
  forged: `${insiders.writer.slice(0, -6)}reader`,
};
await api.write('DELETE', '/v0/en/member/revoked');

// Insiders go first, so that whatever they put in a cache is there for the others to find.
const callers = Object.entries({ ...insiders, ...outsiders, ...invalid });

function expectedRead(visibility: string, caller: string, [path, published, reader = 200]: (typeof READS)[number]) {
  if (caller in invalid) return 401;
  if (caller in insiders) return reader;
  const status = { public: path.endsWith('?history') ? 401 : reader, published, private: 401 }[visibility];
  return status === 401 && caller === 'stranger' ? 403 : status;
}

describe.each(VISIBILITIES)('a %s group', (visibility) => {
  it.each(READS)('GET %s', async (...row) => {
    const [path] = row;
    for (const [caller, token] of callers) {
      const response = await api.request(`/v0/en/${path.replace('G', visibility)}`, { token });
      // The explorer's own status is not that of the request which it explains.
      if (!path.endsWith('doc')) expect(response.status, caller).toBe(expectedRead(visibility, caller, row));
      if (token) expect(response.headers.get('cache-control'), caller).toMatch(/^private/);
      if (visibility === 'public' || caller in insiders) continue;
      const shown = (await response.text()) + JSON.stringify([...response.headers]);
      expect(shown.replace(/q=secret|"secret"/g, ''), caller).not.toContain('secret');
    }
  });

  it.each(WRITES)('%s %s', async (method, path) => {
    for (const [caller, token] of callers) {
      const status = await api.status(`/v0/en/${path.replace('G', visibility)}`, { method, token });
      if (caller === 'admin' || caller === 'writer') expect([401, 403, 405, 500], caller).not.toContain(status);
      else expect(status, caller).toBe(caller === 'reader' || caller === 'stranger' ? 403 : 401);
    }
  });
});

describe('beyond one group', () => {
  it('finds hidden text for a reader only', async () => {
    const total = async (token?: string) => (await api.json('/v0/en/content/published.json?q=secret', { token })).total;
    expect([await total(insiders.reader), await total()]).toEqual([expect.toSatisfy((count) => count > 0), 0]);
  });

  it('names a private group, and a private translation, only to its readers', async () => {
    await api.write('PUT', '/v0/fi/content/public', { visibility: 'private' });
    const paths = [
      '/v0.json',
      '/v0/en.json',
      '/v0/en/content.json',
      '/v0/en/content/public.json',
      '/v0/en/content/privat',
      '/',
    ];
    const seen = async (token?: string) =>
      (await Promise.all(paths.map(async (path) => (await api.request(path, { token })).text()))).join();
    expect(await seen(insiders.reader)).toMatch(/\/v0\/fi.*content\/private/s);
    expect(await seen()).not.toMatch(/\/v0\/fi\b|content\/private|<i>private</);
    expect(await api.status('/v0/de/content/private')).toBe(404);
  });

  it('shows members to the admin, and to each only itself', async () => {
    const names = async (token: string) =>
      (await api.json('/v0/en/member.json', { token })).items.map((item) => item.name);
    expect([await names(ADMIN_TOKEN), await names(insiders.reader)]).toEqual([
      ['reader', 'stranger', 'writer'],
      ['reader'],
    ]);
    expect([
      await api.status('/v0/en/member'),
      await api.status('/v0/en/member/writer', { token: insiders.reader }),
    ]).toEqual([401, 403]);
  });

  it('stops serving a cached page once its group is private, and publishes nothing without its filter', async () => {
    const G = '/v0/en/content/changing';
    await upload(api.bucket, files, 'changing');
    expect(await api.status(`${G}/guide/open.html`)).toBe(200);
    await api.write('PUT', G, { visibility: 'private' });
    expect(await api.status(`${G}/guide/open.html`)).toBe(401);
    await api.write('PUT', G, { visibility: 'published', map: 'guide', filter: 'missing' });
    expect(await api.status(`${G}/guide/open.html`)).toBe(404);
  });
});
