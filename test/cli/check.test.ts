import { join } from 'node:path';
import { expect, test } from 'vitest';
import { apiWith, excluding, map, topic } from '../support/api.js';
import { cli, folderWith } from './helpers.js';

const FILES = {
  'maps/guide.ditamap': map('Guide', '<topicref href="../a.dita"/>'),
  'a.dita': topic('a', 'A', '\n  <p audience="admin"><xref href="gone.dita"/></p>'),
  'stray.dita': '<topic id="s">\n<title>Stray</topic>',
  'user.ditaval': excluding('audience', 'admin'),
};

test('lists errors as file:line:column, and exits with 1', async () => {
  const dir = folderWith(FILES);
  const { code, out, err } = await cli(['check', dir]);
  expect(code).toBe(1);
  expect(out.split('\n')).toEqual([
    expect.stringMatching(new RegExp(`^${join(dir, 'a.dita')}:2:23: error: .*gone\\.dita.* \\[missing-target\\]$`)),
    expect.stringContaining(`${join(dir, 'stray.dita')}:2:`),
  ]);
  expect(err).toContain('2 errors, 0 warnings.');
});

test('--map and --filter narrow what is checked, however they are spelled', async () => {
  const dir = folderWith(FILES);
  for (const name of ['maps/guide', 'maps/guide.ditamap', 'maps~guide', 'guide', join(dir, 'maps/guide.ditamap')]) {
    const { code, out } = await cli(['check', dir, '--map', name]);
    expect([code, out.split('\n').length]).toEqual([1, 1]);
  }
  expect(await cli(['check', dir, '--map', 'guide', '--filter', 'user'])).toMatchObject({ code: 0, out: '' });
});

test('--json gives what the API does', async () => {
  const report = JSON.parse((await cli(['check', folderWith(FILES), '--json'])).out);
  const { items } = await (await apiWith(FILES)).json('/v0/en/content/docs.json?diagnostics');
  expect(report).toMatchObject({ errors: 2, warnings: 0 });
  expect(items).toMatchObject(report.diagnostics);
});

test('a malformed map is an error', async () => {
  const { code, out } = await cli(['check', folderWith({ 'm.ditamap': '<map>' }), '--map', 'm']);
  expect([code, out]).toEqual([1, expect.stringMatching(/m\.ditamap:1:\d+: error/)]);
});

test('the sample, which is laid out in type folders, has no faults', async () => {
  expect(await cli(['check', join(import.meta.dirname, '../../content/en/tern')])).toMatchObject({ code: 0, out: '' });
});
