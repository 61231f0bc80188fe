import { existsSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ADMIN_TOKEN, map, topic, upload } from '../support/api.js';
import { cli, folderWith, startServer, treeOf, write } from './helpers.js';

const FILES = {
  'guide.ditamap': map('Guide', '<topicref href="a.dita"/>'),
  'a.dita': topic('a', 'A'),
  'index.dita': topic('index', 'Index'),
  'é & ü/50% #1+"x".dita': Buffer.from(`\ufeff${topic('odd', 'Wide')}\r\n`, 'utf16le'),
  'images/index': new Uint8Array([0, 13, 10, 255]),
  'data.json': '{}',
  'empty.txt': '',
};

describe('push', () => {
  test('and pull give back the identical tree, without what is hidden', async () => {
    const { run } = await startServer();
    const [from, to] = [folderWith({ ...FILES, 'large.bin': new Uint8Array(3_600_000).fill(7) }), folderWith()];
    const expected = treeOf(from, 'latin1');
    write(from, { '.git/config': 'x', '.env': 'SECRET=1', 'node_modules/a/b.js': '', 'a.dita~': '' });
    expect(await run('push', from)).toMatchObject({
      code: 0,
      out: 'Pushed to en/docs: 8 sent, 0 deleted, 0 unchanged.',
    });
    expect((await run('pull', to)).code).toBe(0);
    expect(treeOf(to, 'latin1')).toEqual(expected);
    expect((await run('pull', to)).out).toContain('0 fetched, 0 deleted, 8 unchanged');
  });

  test('and pull take a file beside the type folders by its own path', async () => {
    const { run, stored } = await startServer();
    const files = {
      'map/guide.ditamap': FILES['guide.ditamap'],
      'topic/a.dita': FILES['a.dita'],
      'brand/site.css': 'old',
    };
    const dir = folderWith({ ...files, 'image/logo.svg': '<svg/>', 'logo.svg': '<svg></svg>' });
    const other = folderWith(files);
    expect((await run('push', dir)).err).toContain('logo.svg, because it has the name of a file in a type folder');
    expect(await stored()).toEqual(['a.dita', 'brand/site.css', 'guide.ditamap', 'logo.svg']);
    await run('pull', other);
    write(dir, { 'brand/site.css': 'new' });
    await run('push', dir);
    await run('pull', other);
    expect(treeOf(other)).toEqual({ ...files, 'brand/site.css': 'new', 'image/logo.svg': '<svg/>' });
  });

  test('sends only what changed, and deletes only when asked', async () => {
    const { run, writes, stored } = await startServer();
    const dir = folderWith(FILES);
    await run('push', dir);
    writes.length = 0;
    expect((await run('push', dir)).out).toContain('0 sent');
    write(dir, { 'a.dita': topic('a', 'B'), 'new.txt': 'new' });
    rmSync(join(dir, 'é & ü'), { recursive: true });
    const { out } = await run('push', dir, '--delete', '--dry-run');
    expect(out.split('\n').slice(0, -1)).toEqual(['update a.dita', 'create new.txt', 'delete é & ü/50% #1+"x".dita']);
    expect(writes).toEqual([]);
    expect((await run('push', dir)).out).toContain('2 sent, 0 deleted');
    expect((await run('push', dir, '--delete')).out).toContain('0 sent, 1 deleted');
    expect(await stored()).toEqual(Object.keys(treeOf(dir)));
  });

  test('retries a temporary error, and a second run finishes an interrupted one', async () => {
    const { run, gate, writes, stored } = await startServer();
    const dir = folderWith(Object.fromEntries(Array.from({ length: 200 }, (_, at) => [`${at}.txt`, `${at}`])));
    const failure = () => new Response(null, { status: 503, headers: { 'Retry-After': '0' } });
    gate.answer = ({ method }) => (method === 'POST' && writes.length !== 2 ? failure() : undefined);
    expect((await run('push', dir)).code).toBe(1);
    gate.answer = undefined;
    expect((await run('push', dir)).out).toContain('50 sent, 0 deleted, 150 unchanged');
    expect(await stored()).toHaveLength(200);
  });

  test('names a refused file, stores the rest, and deletes nothing', async () => {
    const { run, stored } = await startServer();
    await run('push', folderWith({ 'old.dita': topic('a', 'A') }));
    const result = await run('push', folderWith({ 'new.dita': '<topic>\n<title>', 'b.txt': 'b' }), '--delete');
    expect(result).toMatchObject({ code: 1, err: expect.stringMatching(/"new\.dita".*Line 2/) });
    expect(await stored()).toEqual(['b.txt', 'old.dita']);
  });

  test('splits a batch that the deployment finds too large', async () => {
    const { run, stored } = await startServer({ maxBodyBytes: 2000 });
    const dir = folderWith({ 'a.txt': 'a'.repeat(1200), 'b.txt': 'b'.repeat(1200), 'c.txt': 'c'.repeat(2200) });
    expect(await run('push', dir)).toMatchObject({ code: 1, err: expect.stringContaining('"c.txt" was refused') });
    expect(await stored()).toEqual(['a.txt', 'b.txt']);
  });

  test('does not take the fallback language for the one that was named', async () => {
    const { run, stored } = await startServer();
    const dir = folderWith(FILES);
    await run('push', dir);
    expect(await run('pull', folderWith(), '--lang', 'fr')).toMatchObject({
      code: 1,
      err: expect.stringContaining('not in fr'),
    });
    expect((await run('push', dir, '--lang', 'fr-ca')).out).toContain('fr-CA/docs: 7 sent');
    expect(await stored('fr-CA')).toHaveLength(7);
  });

  test('takes the group from the URL, and the token from either variable', async () => {
    const { url } = await startServer({ basePath: '/api' });
    const args = ['push', folderWith(FILES), '--url', `${url}/api/v0/de/content/my%20manual?view`];
    expect(await cli(args)).toMatchObject({ code: 2, err: expect.stringContaining('DITA_EDGE_TOKEN') });
    const wrong = await cli(args, { DITA_EDGE_TOKEN: 'not-the-token', ADMIN_TOKEN });
    expect(wrong).toMatchObject({ code: 1, err: expect.stringContaining('came from DITA_EDGE_TOKEN') });
    expect(wrong.err).not.toContain('not-the-token');
    expect((await cli(args, { ADMIN_TOKEN })).out).toContain('de/my manual: 7 sent');
  });

  test('refuses to empty a group from an empty folder', async () => {
    const { run, stored } = await startServer();
    await run('push', folderWith(FILES));
    expect((await run('push', folderWith(), '--delete')).code).toBe(2);
    expect(await stored()).toHaveLength(7);
  });
});

describe('pull', () => {
  test('replaces and deletes old versions, and keeps local edits unless forced', async () => {
    const { run } = await startServer();
    const [theirs, mine] = [folderWith({ 'a.txt': '1', 'b.txt': '1', 'sub/c.txt': '1' }), folderWith()];
    await run('push', theirs);
    await run('pull', mine);
    write(theirs, { 'a.txt': '2', 'b.txt': '2' });
    rmSync(join(theirs, 'sub'), { recursive: true });
    await run('push', theirs, '--delete');
    write(mine, { 'b.txt': 'my edit', 'mine.txt': 'my file' });

    expect((await run('pull', mine, '--delete', '--dry-run')).out).toMatch(/^delete sub\/c.txt\nupdate a.txt\nDry run/);
    expect(await run('pull', mine, '--delete')).toMatchObject({ code: 1, err: expect.stringContaining('Kept b.txt') });
    expect(treeOf(mine)).toEqual({ 'a.txt': '2', 'b.txt': 'my edit', 'mine.txt': 'my file' });
    expect((await run('pull', mine, '--delete', '--force')).code).toBe(0);
    expect(readdirSync(mine)).toEqual(['a.txt', 'b.txt']);
    expect(treeOf(mine)).toEqual(treeOf(theirs));
  });

  test('writes through no symbolic link, and not into .git', async () => {
    const { api, run } = await startServer();
    await upload(api.bucket, {
      'linked/a.txt': 'new',
      'b.txt': 'new',
      'c.txt': 'new',
      '.git/config': 'new',
      'ok.txt': 'new',
    });
    const [dir, outside] = [folderWith(), folderWith({ 'b.txt': 'old' })];
    symlinkSync(outside, join(dir, 'linked'));
    symlinkSync(join(outside, 'b.txt'), join(dir, 'b.txt'));
    symlinkSync(join(outside, 'c.txt'), join(dir, 'c.txt'));
    expect(await run('pull', dir, '--force')).toMatchObject({ code: 1, out: expect.stringContaining('1 fetched') });
    expect(treeOf(outside)).toEqual({ 'b.txt': 'old' });
    expect(existsSync(join(dir, '.git'))).toBe(false);
  });

  test('takes no path from a server that leads out of the folder', async () => {
    const { run, gate } = await startServer();
    const dir = folderWith();
    const paths = ['../escaped.txt', join(dir, '../absolute.txt'), 'a/../../b.txt', '..\\c.txt'];
    const items = paths.map((path) => ({ path, href: '/bytes', hash: '0', size: 1 }));
    gate.answer = () => Response.json({ items, _links: { self: { href: '/v0/en/file/docs.json' } } });
    expect(await run('pull', dir)).toMatchObject({ code: 1, out: expect.stringContaining('4 skipped') });
    expect(Object.keys(treeOf(join(dir, '..'))).filter((path) => !path.startsWith('state/'))).toEqual([]);
  });
});
