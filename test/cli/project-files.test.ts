import { symlink } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { kindOfFile, projectFiles } from '../../src/cli/project-files.js';
import { folderWith } from './helpers.js';

const project = (paths: string[]) => folderWith(Object.fromEntries(paths.map((path) => [path, path])));

it('lists the content of a project, and nothing that tools left in it', async () => {
  const litter = ['.git/config', '.env', 'a/.DS_Store', 'node_modules/x/a.dita', 'a.dita~', '#a.dita#', 'Thumbs.db'];
  const content = ['#1.dita', 'a b/c.png', 'a.dita', 'out/kept.dita'];
  const { files, skipped } = await projectFiles(project([...litter, ...content]));
  expect(files.map(({ path, size }) => [path, size])).toEqual(content.map((path) => [path, path.length]));
  expect(skipped).toEqual([]);
});

it('follows links within the project, and says why it skips the others', async () => {
  const root = project(['shared/a.dita', '../docs-other/b.dita', 'back\\slash.dita']);
  await symlink('shared', join(root, 'alias'));
  await symlink('../docs-other', join(root, 'outside'));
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
])('takes %s holding %s for a %s', async (path, text, kind) => {
  expect(await kindOfFile(path, Buffer.from(text))).toBe(kind);
});
