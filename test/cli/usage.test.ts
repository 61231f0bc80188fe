import { join } from 'node:path';
import { expect, test } from 'vitest';
import { excluding, map } from '../support/api.js';
import { cli, folderWith, listen } from './helpers.js';

const COMMANDS = ['init', 'serve', 'check', 'export', 'push', 'pull', 'release'];

test.each(COMMANDS)('%s has help with an example', async (command) => {
  const { code, out } = await cli([command, '--help']);
  expect(code).toBe(0);
  expect(out).toMatch(new RegExp(`^Usage: dita-edge ${command}[^]*Example: .*dita-edge ${command}`));
  expect((await cli(['--help'])).out).toContain(`\n  ${command} `);
});

test('prints its version', async () => {
  expect((await cli(['--version'])).out).toMatch(/^\d+\.\d+\.\d+/);
});

test('wrong arguments exit with 2, and say what is wrong', async () => {
  const dir = folderWith({
    'a.ditamap': map('A', ''),
    'guide.ditamap': map('B', ''),
    'f.ditaval': excluding('a', 'b'),
  });
  const out = join(dir, '../out');
  const cases: [string[], string][] = [
    [[], 'Usage: dita-edge'],
    [['chek'], 'Did you mean "check"?'],
    [['constructor'], 'There is no command'],
    [['check'], "Name the project's folder"],
    [['check', dir, dir], 'one argument too many'],
    [['check', dir, '--fast'], "Unknown option '--fast'"],
    [['check', join(dir, 'none')], 'There is no folder'],
    [['check', join(dir, 'a.ditamap')], 'is a file'],
    [['check', folderWith()], 'holds no DITA'],
    [['check', dir, '--map', 'guid'], 'Did you mean: guide?'],
    [['check', dir, '--filter', 'other'], 'Use one of: f.'],
    [['check', dir, '--filter', join(folderWith({ 'f.ditaval': '<val/>' }), 'f.ditaval')], 'There is no filter'],
    [['export', dir], '--out'],
    [['export', dir, '--out', dir], "the project's own folder"],
    [['export', dir, '--out', out], 'Choose a map with --map: a, guide.'],
    [['export', dir, '--out', out, '--format', 'pdf'], 'html, json, md, xml'],
    [['serve', dir, '--port', 'http'], '--port takes a number'],
    [['serve', dir, '--lang', 'english!'], 'not a language tag'],
    [['serve', dir, folderWith()], 'would both be the group "docs"'],
    [['push', dir], '--url'],
    [['push', dir, '--url', 'docs.test'], 'not the URL of an API'],
  ];
  for (const [args, message] of cases) {
    const { code, out, err } = await cli(args);
    expect({ args, code, out, err }).toEqual({ args, code: 2, out: '', err: expect.stringContaining(message) });
    expect(err).not.toMatch(/^\s+at /m);
  }
});

test('a server that is not the API is named as such, and is never taken for an empty group', async () => {
  const dir = folderWith({ 'a.txt': 'a' });
  for (const status of [200, 404]) {
    const url = await listen(() => new Response('<h1>Welcome</h1>', { status }));
    const { code, err } = await cli(['push', dir, '--url', url, '--dry-run']);
    expect([code, err]).toEqual([1, expect.stringContaining(url)]);
  }
});
