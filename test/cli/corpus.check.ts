import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectFiles } from '../../src/cli/project-files.js';
import { startApi, upload } from '../support/api.js';
import { cli, folderWith, listen, treeOf } from './helpers.js';

const CORPUS = join(import.meta.dirname, '../../../shared/corpus');

test('check finds the missing files of ot-docs, and nothing in taskbook', async () => {
  const { code, out } = await cli(['check', join(CORPUS, 'ot-docs')]);
  expect([code, out]).toEqual([1, expect.stringMatching(/\.dita:\d+:\d+: error: .*\[missing-target\]/)]);
  expect(await cli(['check', join(CORPUS, 'taskbook')])).toMatchObject({ code: 0, out: '' });
});

// A folder's export parses only what it can reach, so this shows that it reaches all that the API uses.
test.each(['taskbook', 'StormCluster', 'cases'])('each map of %s exports alike from folder and URL', async (group) => {
  const folder = join(CORPUS, group);
  const { files } = await projectFiles(folder);
  const api = startApi();
  await upload(api.bucket, Object.fromEntries(files.map(({ path, location }) => [path, readFileSync(location)])));
  const url = await listen(api.app.fetch);
  const maps = files.map(({ path }) => path).filter((path) => path.endsWith('.ditamap'));
  expect(maps).not.toEqual([]);
  for (const map of maps) {
    const exportFrom = async (source: string) => {
      const out = folderWith();
      const { code } = await cli(['export', source, '--map', map, '--format', 'json', '--out', out]);
      return { code, files: treeOf(out) };
    };
    expect.soft(await exportFrom(url), map).toEqual(await exportFrom(folder));
  }
});
