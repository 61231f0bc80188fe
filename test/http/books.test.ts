import { expect, it, vi } from 'vitest';
import { sleep, writeLongText } from '../../src/util/index.js';
import { map, topic } from '../support/api.js';
import { type Deployment, GROUP, simulate } from '../support/deployment.js';
import { IS_THOROUGH } from '../support/thorough.js';

const BOOKS = '_dita-edge/derived/en/docs/books/';
const namesUpTo = (count: number) => Array.from({ length: count }, (_, at) => `t${at}`);
const mapOf = (names: string[]) => map('M', names.map((name) => `<topicref href="${name}.dita"/>`).join(''));
const long = (name: string, title = name) =>
  topic(name, title, `<p>${`${name}-é`.repeat(80_000)}</p><p audience="staff">Secret</p><xref href="t0.dita"/>`);

/** Its text takes a compressed block and a plain end. */
async function withLongBook(deployment: Deployment) {
  const names = namesUpTo(4);
  deployment.upload({
    ...Object.fromEntries(names.map((name) => [`${name}.dita`, long(name)])),
    'm.ditamap': mapOf(names),
  });
  await deployment.isolate().refresh();
}

it.each(['m.json?deep', 'm.xml?deep', 'm.json?deep&body=html', 'm/llms-full.txt'])(
  'gives %s again in another isolate without reading a topic, and anew after an edit',
  (path) =>
    simulate({}, async (deployment) => {
      await withLongBook(deployment);
      const first = await deployment.isolate().visit(`${GROUP}/${path}`);
      expect(Buffer.byteLength(first.text)).toBe(Number(first.headers.get('content-length')));
      expect(first.text.match(/Secret/g)).toHaveLength(4);
      if (path.includes('json')) expect(first.json().title).toBe('M');
      const again = await deployment.isolate().visit(`${GROUP}/${path}`);
      expect([again.text === first.text, again.headers.get('etag')]).toEqual([true, first.headers.get('etag')]);
      expect(again.calls.filter(({ key }) => key.endsWith('.dita'))).toEqual([]);

      await deployment.isolate().put('t1.dita', long('t1', 'Edited'));
      const edited = await deployment.isolate().visit(`${GROUP}/${path}`);
      expect(edited.text.includes('Edited')).toBe(true);
      expect(edited.headers.get('etag')).not.toBe(first.headers.get('etag'));
      expect(deployment.storage.keys(BOOKS)).toHaveLength(1);
    }),
);

it('keeps a book apart for each view, and writes a damaged one again', () =>
  simulate({}, async (deployment) => {
    await withLongBook(deployment);
    const showsSecret = async (more = '', token?: true) =>
      (await deployment.isolate().get(`${GROUP}/m.xml?deep${more}`, { token })).text.includes('Secret');
    expect([await showsSecret(), await showsSecret('&when.audience=other')]).toEqual([true, false]);
    for (const key of deployment.storage.keys(BOOKS))
      deployment.storage.set(key, deployment.storage.objects.get(key).bytes.slice(0, 2000));
    expect(await showsSecret()).toBe(true);

    await deployment.isolate().put('f.ditaval', '<val><prop att="audience" action="exclude"/></val>');
    await deployment.isolate().send('PUT', GROUP, { body: { visibility: 'published', map: 'm', filter: 'f' } });
    expect([await showsSecret('', true), await showsSecret()]).toEqual([true, false]);
  }));

it('writes a book once for requests that come together', () =>
  simulate({}, async (deployment) => {
    await withLongBook(deployment);
    const isolate = deployment.isolate();
    const answers = await Promise.all([1, 2, 3].map(() => isolate.visit(`${GROUP}/m.xml?deep`)));
    expect(answers.map(({ status }) => status)).toEqual([200, 200, 200]);
    const writes = answers
      .flatMap(({ calls }) => calls)
      .filter(({ kind, key }) => kind === 'put' && key.startsWith(BOOKS));
    expect(writes).toHaveLength(1);
  }));

it('fetches an outdated book only once', () =>
  simulate({}, async (deployment) => {
    await withLongBook(deployment);
    await deployment.isolate().visit(`${GROUP}/m.xml?deep`);
    await deployment.isolate().put('t1.dita', long('t1', 'Edited'));
    const get = vi.spyOn(deployment.storage.bucket, 'get');
    expect((await deployment.isolate().visit(`${GROUP}/m.xml?deep`)).text).toContain('Edited');
    expect(get.mock.calls.filter(([key, range]) => key.startsWith(BOOKS) && !range)).toHaveLength(1);
  }));

it('bounds the books that callers without a token can have written, and suggests a way round that works', () =>
  simulate({}, async (deployment) => {
    await withLongBook(deployment);
    await deployment.isolate().put('f.ditaval', '<val/>');
    const ask = (more: string, token?: true) => deployment.isolate().get(`${GROUP}/m.json?deep${more}`, { token });
    const fill = (retention: string, count: number) => {
      for (const name of namesUpTo(count)) deployment.storage.set(`${BOOKS}${retention}/${name}`, name);
    };

    fill('ad-hoc', 24);
    const madeUp = await ask('&when.unused=x');
    expect([madeUp.status, madeUp.json().title]).toEqual([429, 'Too Many Requests']);
    expect(madeUp.json().detail).toContain('named filter');
    expect((await ask('&filter=f')).status).toBe(200);

    fill('named', 199);
    expect((await ask('&filter=f&filter=f')).status).toBe(200);
    const named = await ask('');
    expect(named.status).toBe(429);
    expect(named.json().detail).toMatch(/^(?!.*filter).*member’s token/);
    // The bucket takes one write a second for each key, and an eviction is one.
    await sleep(1000);
    expect((await ask('', true)).status).toBe(200);
  }));

it('refuses a book with too many bytes of sources before it reads any, and gives its chapters', () =>
  simulate({}, async (deployment) => {
    const chapter = (name: string) => `<topicref href="${name}.dita"><topicref href="big.dita"/></topicref>`;
    const chapters = namesUpTo(17);
    deployment.upload({
      ...Object.fromEntries(chapters.map((name) => [`${name}.dita`, topic(name, name)])),
      'big.dita': topic('big', 'Big', `<p>${'x'.repeat(1_000_000)}</p>`),
      'm.ditamap': map('M', chapters.map(chapter).join('')),
    });
    await deployment.isolate().refresh();
    const refused = await deployment.isolate().visit(`${GROUP}/m.json?deep`);
    expect([refused.status, refused.json().code]).toEqual([413, 'too-large']);
    expect(refused.json().detail).toMatch(/16 MB.*a chapter at a time/);
    expect(refused.calls.filter(({ key }) => key.endsWith('.dita') || key.startsWith(BOOKS))).toEqual([]);
    expect((await deployment.isolate().visit(`${GROUP}/m/t0.json?deep`)).status).toBe(200);
  }));

it('refuses a text of over 60 MB, counted in bytes', async () => {
  const writing = writeLongText((write) => write('é'.repeat(30_000_001)));
  await expect(writing).rejects.toMatchObject({ status: 413, message: expect.stringContaining('a chapter at a time') });
});

it.runIf(IS_THOROUGH)('writes a long book over several requests, even while KV only misses', () =>
  simulate({}, async (deployment) => {
    const names = namesUpTo(450);
    deployment.upload({
      ...Object.fromEntries(names.map((name) => [`${name}.dita`, topic(name, name)])),
      'm.ditamap': mapOf(names),
    });
    await deployment.isolate().refresh();
    const cache = { get: async () => undefined, put: async () => {} };
    const fromNewIsolate = (path: string) => deployment.isolate({ cache, storageCallLimit: 250 }).visit(path);
    let answer = await fromNewIsolate(`${GROUP}/m.json?deep`);
    expect(answer.status).toBe(307);
    while (answer.status === 307) answer = await fromNewIsolate(answer.headers.get('location'));
    expect(answer.json().content.children).toHaveLength(450);
  }),
);
