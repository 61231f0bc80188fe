import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, readdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it, onTestFinished } from 'vitest';
import { PROJECT_ROOT } from '../../scripts/bundle.js';
import { write } from '../cli/helpers.js';
import { serveOnLoopback } from '../support/loopback.js';

const scratch = await mkdtemp(join(tmpdir(), 'dita-edge-start-'));
afterAll(() => rm(scratch, { recursive: true }));

const FILES = {
  'my manual/a-keys.ditamap': '<map><keydef keys="k"/></map>',
  'my manual/maps/book.ditamap':
    '<map><title>Book</title><mapref href="../a-keys.ditamap"/><topicref href="../topics/a.xml"/></map>',
  'my manual/topics/a.xml': '<concept id="a"><title>A</title></concept>',
  'my manual/topics/broken.dita': '<topic><title>',
  'my manual/.git/config': 'private',
  'other/my manual/a.dita': '',
  'notes.txt': '',
};
write(scratch, FILES);

const PATIENCE = { timeout: 60_000 };
const isUp = (url: string) => fetch(url).then(Boolean, () => false);

/** Runs the script as `npm start` does when it is typed in the scratch folder. */
function start(args: string[], env: Record<string, string> = {}) {
  const child = spawn(process.execPath, ['--import', 'tsx', 'scripts/start.ts', ...args], {
    cwd: PROJECT_ROOT,
    env: { ...process.env, ADMIN_TOKEN: '', npm_lifecycle_event: 'start', INIT_CWD: scratch, ...env },
  });
  onTestFinished(() => void child.kill());
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) child[name].on('data', (text) => (output[name] += text));
  const ended = once(child, 'close').then(([code]) => code);
  const ready = async () => {
    await Promise.race([once(child.stdout, 'data'), ended]);
    expect(output.stdout, output.stderr).toMatch(/^http:\/\/127\.0\.0\.1:\d+\S*\n$/);
    await expect.poll(() => output.stderr, PATIENCE).toContain('?view');
    return output.stdout.trim();
  };
  return { child, output, ended, ready };
}

it('serves a project as a group, malformed files too, and leaves nothing behind when it is stopped', async () => {
  const TMPDIR = await mkdtemp(join(scratch, 'tmp-'));
  const { child, output, ended, ready } = start(['--port', '0', '--lang', 'PT-br', 'my manual/', 'notes.txt'], {
    TMPDIR,
  });
  const url = await ready();
  const textAt = async (path: string) => (await fetch(`${url}/v0/pt-BR/${path}`)).text();
  expect(await textAt('content/my%20manual/maps~book')).toContain('topic/topics/a');
  expect(await textAt('content/my%20manual/topic/topics/broken')).toBe('<topic><title>');
  expect(await textAt('file/my%20manual')).not.toContain('.git');
  expect(output.stderr).toContain('notes.txt, because it is not a folder');

  const token = /Admin token: (\S+)/.exec(output.stderr)?.[1];
  expect((await fetch(`${url}/v0/en/member`, { headers: { Authorization: `Bearer ${token}` } })).status).toBe(200);
  const reader = await fetch(`${/http\S+\?view/.exec(output.stderr)}`);
  expect([reader.status, reader.headers.get('Content-Type')]).toEqual([200, expect.stringContaining('text/html')]);

  child.kill('SIGTERM');
  await ended;
  expect(output.stdout).toBe(`${url}\n`);
  await expect.poll(() => isUp(url), PATIENCE).toBe(false);
  expect((await readdir(TMPDIR)).filter((name) => name.startsWith('miniflare'))).toEqual([]);
});

it('serves the sample by default, with settings from the environment', async () => {
  const { output, ready } = start(['--port', '0'], { ADMIN_TOKEN: 'given-token', BASE_PATH: '/docs' });
  const url = await ready();
  expect(url).toMatch(/\/docs$/);
  expect(await (await fetch(`${url}/v0`)).text()).toMatch(/>en<.*>es<.*>he</s);
  expect((await fetch(`${url}/v0/en/member`, { headers: { Authorization: 'Bearer given-token' } })).status).toBe(200);
  expect(output.stderr).not.toContain('given-token');
});

it('stops when the shell between npm and it is ended', async () => {
  const command = `"${process.execPath}" --import tsx scripts/start.ts --port 0 other; true`;
  const shell = spawn('sh', ['-c', command], {
    cwd: PROJECT_ROOT,
    env: { ...process.env, npm_lifecycle_event: 'start', INIT_CWD: scratch },
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  onTestFinished(() => void shell.kill());
  const [url] = await once(shell.stdout, 'data');
  shell.kill('SIGTERM');
  await once(shell, 'close');
  await expect.poll(() => isUp(`${url}`.trim()), PATIENCE).toBe(false);
});

it('explains itself', async () => {
  const { output, ended } = start(['--help']);
  expect(await ended).toBe(0);
  expect(output.stdout).toContain('Example: npm start');
});

it.each([
  [['nowhere'], 1, 'There is no folder'],
  [['my manual', 'other/my manual'], 1, 'would both be the group "my manual"'],
  [['--lang', 'english!', 'other'], 1, 'not a language tag'],
  [['--port', 'high'], 2, '--port takes a number'],
  [['--colour'], 2, '--colour'],
])('refuses %j, with no stack trace', async (args, code, message) => {
  const { output, ended } = start(args);
  expect(await ended).toBe(code);
  expect(output).toEqual({ stdout: '', stderr: expect.stringContaining(message) });
  expect(output.stderr).not.toMatch(/^\s+at /m);
});

it('says when the port is taken', async () => {
  const { port } = new URL(await serveOnLoopback());
  const { output, ended } = start(['--port', port]);
  expect(await ended).toBe(1);
  expect(output.stderr).toContain(`Port ${port} is in use`);
});
