import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { startWorker } from '../support/worker.js';

const CORPUS = join(import.meta.dirname, '../../../shared/corpus');
const groups = readdirSync(CORPUS);
const worker = await startWorker({ folders: groups.map((group) => join(CORPUS, group)) });
afterAll(() => worker.stop());

const json = async (path: string) => (await fetch(worker.url + path)).json();

async function allItems(path: string) {
  const items = [];
  for (let next = path; next; ) {
    const page = await json(next);
    items.push(...page.items);
    next = page._links.next?.href;
  }
  return items;
}

it.each(groups)('lists every map of %s, or says what is wrong with it', async (group) => {
  const maps = await allItems(`/v0/en/content/${group}/map.json`);
  expect(maps.length).toBeGreaterThan(0);
  for (const { href } of maps) {
    const source = await json(href);
    if (source.status) expect(source, href).toMatchObject({ status: 422, line: expect.any(Number) });
    else expect((await json(source._links.contents.href)).items, href).toBeInstanceOf(Array);
  }
});

it('finds the missing files of ot-docs, and nothing wrong with taskbook', async () => {
  expect(await allItems('/v0/en/content/taskbook.json?diagnostics')).toEqual([]);
  expect((await allItems('/v0/en/content/ot-docs.json?diagnostics')).map(({ code }) => code)).toContain(
    'missing-target',
  );
});

it.each(['xml', 'json', 'html', 'md'])('gives the whole specification as one document in %s', async (format) => {
  const map = '/v0/en/content/dita-spec/dita-1.3-errata-specification-learningTraining';
  const filter = 'filter=resources/DITA1.3-spec-learningTraining';
  const response = await fetch(`${worker.url}${map}.${format}?deep&${filter}`);
  expect(response.status).toBe(200);
  expect(await response.text()).toContain((await allItems(`${map}.json?${filter}`)).at(-1).title);
});
