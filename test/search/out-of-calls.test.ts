import { expect, test } from 'vitest';
import { projectOf } from '../../src/catalog/index.js';
import { inHeader, withIndex } from '../../src/incremental/index.js';
import { OutOfCalls } from '../../src/storage/index.js';
import { topic } from '../support/api.js';
import { MAIN, manualApi, openGroup } from './helpers.js';

test('a request that finishes an index, and has no calls left to use it, says that indexing goes on', async () => {
  const api = await manualApi({ a: topic('a', 'A') });
  await api.ok(MAIN);
  const use = async () => {
    const project = projectOf(await openGroup(api.bucket));
    const scope = { project, map: 'main.ditamap', conditions: { filters: [], when: {} } };
    const names = { kind: 'names', entryOf: ({ name }) => [name], ...inHeader() };
    return withIndex(scope, names, () => Promise.reject(new OutOfCalls(1000)));
  };
  await expect(use()).rejects.toMatchObject({ code: 'indexing' });
  await expect(use()).rejects.toMatchObject({ code: 'busy' });
});
