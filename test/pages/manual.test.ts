import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parametersOf } from '../../src/http/routes/route.js';
import { ROUTES } from '../../src/http/routes/table.js';
import { memoryBucket, StorageError } from '../../src/index.js';
import { openManual } from '../../src/templates/manual/book.js';
import { MANUAL_SOURCES } from '../../src/templates/manual/sources.js';
import { manualTerms } from '../../src/templates/manual/terms.js';
import { ADMIN_TOKEN, type Api, sampleApi, startApi } from '../support/api.js';
import { headersRead, parametersRead, problemCodes, SOURCE_ROOT } from '../support/source.js';
import { faultsIn, pageOf, TERN, textIn } from './helpers.js';

function messageOf(text: string) {
  const [head = '', ...body] = text.split('\n\n');
  const [start = '', ...lines] = head.split('\n');
  const headers = lines.map((line) => line.split(/: (.*)/, 2) as [string, string]);
  return { start: start.split(' '), headers, body: body.join('\n\n') };
}

/** Whether the text fits what the manual shows. A word in braces takes the value that it first stands for. */
function fits(text: string, shown: string, values: Map<string, string>) {
  const pattern = shown
    .replace(/\s/g, '')
    .split(/(…|\{[a-z]+\})/)
    .map((part, at) => {
      const literal = at % 2 ? values.get(part) : part;
      if (literal !== undefined) return literal.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
      return part === '…' ? '.*?' : `(?<${part.slice(1, -1)}>[^"]+)`;
    });
  const match = new RegExp(`^${pattern.join('')}$`).exec(text.replace(/\s/g, ''));
  for (const [name, value] of Object.entries(match?.groups ?? {})) values.set(`{${name}}`, value);
  return match !== null;
}

async function runExample(api: Api, request: string, response: string, values: Map<string, string>) {
  const sent = messageOf(request.replace(/\{[a-z]+\}/g, (name) => values.get(name) ?? name));
  const [method, path = ''] = sent.start;
  const body = request.includes('multipart/') ? sent.body.replaceAll('\n', '\r\n') : sent.body;
  const answer = await api.request(`https://docs.example.com${path}`, {
    method,
    headers: sent.headers,
    body: body || undefined,
  });
  const text = await answer.text();
  const shown = messageOf(response);
  const got = `${request}\n\n${answer.status}\n${[...answer.headers].join('\n')}\n\n${text.slice(0, 1500)}`;
  expect.soft(String(answer.status), got).toBe(shown.start[0]);
  for (const [name, value] of shown.headers)
    expect.soft(fits(answer.headers.get(name) ?? '', value, values), got).toBe(true);
  if (shown.body) expect.soft(fits(text, shown.body, values), got).toBe(true);
}

describe('the manual', () => {
  it('is bundled as it stands in its sources (else run: npx tsx scripts/build-manual.ts)', () => {
    const folder = join(SOURCE_ROOT, '../docs/api');
    const read = (name: string) => [name, readFileSync(join(folder, name), 'utf8').replaceAll('\r\n', '\n')];
    expect(MANUAL_SOURCES).toEqual(readdirSync(folder).sort().map(read));
  });

  it('resolves with no diagnostic, and shows each of its topics', async () => {
    const { diagnostics, topics } = await openManual();
    expect(diagnostics).toEqual([]);
    expect(topics).toHaveLength(MANUAL_SOURCES.length - 1);
  });

  it.each(['', '/docs'])('has examples that run as it shows them, under the base path "%s"', async (basePath) => {
    const api = await sampleApi({ basePath });
    const page = pageOf(await api.text(`${basePath}/`));
    const [requests, responses] = ['.request', '.response'].map((kind) => page.select(kind).map(textIn));
    expect(requests.length).toBeGreaterThan(30);
    expect(responses).toHaveLength(requests.length);
    const values = new Map([['{admin}', ADMIN_TOKEN]]);
    for (const [at, request] of requests.entries()) await runExample(api, request, responses[at], values);
  });

  it('defines each segment and each parameter that the server reads', async () => {
    const terms = [...(await manualTerms()).keys()].map((term) => term.replace('[', ''));
    expect(parametersRead()).toEqual(expect.arrayContaining(['deep', 'limit', 'filter', 'sync']));
    // Headers begin with a capital. The manual writes `when` as `when.ATTRIBUTE`, and only an issuer sends the other two.
    const declared = ROUTES.flatMap(parametersOf).filter((name) => !/^([A-Z].*|when|code|state)$/.test(name));
    expect([...declared, ...parametersRead()].filter((name) => !terms.includes(`?${name}`))).toEqual([]);
    expect(terms).toEqual(expect.arrayContaining(['version', 'lang', 'dataType', 'group', 'queryType', 'name']));
  });

  it('gives each problem code with its status, and names each header that the server reads', async () => {
    const page = pageOf(await startApi().text('/'));
    const rows = page.select('tr').map(textIn);
    expect(problemCodes().length).toBeGreaterThan(15);
    const isGiven = ({ code, status }) => rows.some((row) => row.trim().startsWith(status) && row.includes(code));
    expect(problemCodes().filter((problem) => !isGiven(problem))).toEqual([]);
    const named = page.select('code').map((code) => textIn(code).toLowerCase());
    expect(headersRead()).toEqual(expect.arrayContaining(['accept', 'if-match', 'cookie']));
    expect(headersRead().filter((name) => name !== 'content-length' && !named.includes(name))).toEqual([]);
  });

  it('is valid HTML in which each anchor exists', async () => {
    const source = await (await sampleApi()).text('/');
    expect(await faultsIn(source)).toEqual([]);
    const { links, ids } = pageOf(source);
    const terms = [...(await manualTerms()).values()].map(({ anchor }) => anchor);
    const anchors = [...links().map(({ href }) => href), ...terms].filter((href) => !href.startsWith('/'));
    expect(anchors.filter((anchor) => !ids.has(anchor.slice(1)))).toEqual([]);
  });

  it('links the groups that the caller may see', async () => {
    const api = await sampleApi();
    await api.write('PUT', '/v0/en/content/hush', { visibility: 'private' });
    const hrefs = async (token?: true) =>
      pageOf(await api.text('/', { token }))
        .links()
        .map(({ href }) => href);
    expect(await hrefs()).toEqual(expect.arrayContaining([TERN, `${TERN}?view`, '/v0/he/content/tern?view']));
    expect(await api.text('/')).not.toContain('hush');
    expect(await hrefs(true)).toContain('/v0/en/content/hush');
  });

  it('shows on an empty bucket, and on one that fails', async () => {
    expect(await startApi().text('/')).toContain('There are none that you may see');
    const list = () => Promise.reject(new StorageError('down'));
    const response = await startApi({ bucket: { ...memoryBucket(), list }, logLevel: 'silent' }).ok('/');
    expect(response.headers.get('cache-control')).toBe('no-store');
    expect(await response.text()).toMatch(/cannot be listed.*Status codes and errors/s);
  });

  it('gives way to the list of versions when a format is asked for', async () => {
    const api = startApi();
    expect(await api.text('/index.xml')).toContain('<versions>');
    for (const init of [{ path: '/?json' }, { path: '/', headers: { Accept: 'application/json' } }]) {
      const { items, _links } = await api.json(init.path, init);
      expect(items[0].name).toBe('v0');
      expect(_links.related.map(({ href }) => href)).toEqual(['/', '/openapi.json', '/v0?view']);
    }
  });
});
