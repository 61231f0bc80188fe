import { mkdir, mkdtemp, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { kindOfFile, projectFiles } from '../../src/cli/project-files.js';

async function project(paths: string[]) {
  const parent = await mkdtemp(join(tmpdir(), 'dita-edge-project-'));
  onTestFinished(() => rm(parent, { recursive: true }));
  const root = join(parent, 'project');
  for (const path of paths) {
    await mkdir(dirname(join(root, path)), { recursive: true });
    await writeFile(join(root, path), path);
  }
  return root;
}

it('lists the content of a project, and nothing that tools left in it', async () => {
  const litter = ['.git/config', '.env', 'a/.DS_Store', 'node_modules/x/a.dita', 'a.dita~', '#a.dita#', 'Thumbs.db'];
  const content = ['#1.dita', 'a b/c.png', 'a.dita', 'out/kept.dita'];
  const { files, skipped } = await projectFiles(await project([...litter, ...content]));
  expect(files.map(({ path, size }) => [path, size])).toEqual(content.map((path) => [path, path.length]));
  expect(skipped).toEqual([]);
});

it('follows links within the project, and says why it skips the others', async () => {
  const root = await project(['shared/a.dita', '../project-other/b.dita', 'back\\slash.dita']);
  await symlink('shared', join(root, 'alias'));
  await symlink('../project-other', join(root, 'outside'));
  await symlink('nowhere', join(root, 'broken'));
  await symlink('.', join(root, 'loop'));
  const { files, skipped } = await projectFiles(root);
  expect(files.map(({ path }) => path)).toEqual(['alias/a.dita', 'shared/a.dita']);
  expect(Object.fromEntries(skipped.map(({ path, reason }) => [path, reason]))).toEqual({
    'back\\slash.dita': expect.stringContaining('backslash'),
    broken: 'is a broken link',
    loop: 'links to a folder that holds it',
    outside: 'links to outside the project',
  });
});

it.each([
  ['a.DITA', '', 'topic'],
  ['a.svg', '<svg/>', 'image'],
  ['a.xml', '<task id="a"><title>A</title></task>', 'topic'],
  ['a.XML', '<bookmap/>', 'map'],
  ['a.xml', '<val/>', 'filter'],
  ['a.xml', '<concept id="a"><title>Broken</concept>', 'topic'],
  ['a.xml', '<project name="build"/>', 'file'],
])('files %s holding %s as %s', async (path, text, kind) => {
  expect(await kindOfFile(path, Buffer.from(text))).toBe(kind);
});
