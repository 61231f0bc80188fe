import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { ADMIN_TOKEN, excluding, map, topic, upload } from '../support/api.js';
import { cli, folderWith, previewOf, startServer, treeOf, write } from './helpers.js';

const START = { 'a.txt': 'a1', 'b.txt': 'b1', 'c.txt': 'c1' };

/** Two authors who have both pulled. */
async function twoAuthors() {
  const server = await startServer();
  await upload(server.api.bucket, START);
  const [ann, ben] = [folderWith(), folderWith()];
  for (const folder of [ann, ben]) await server.run('pull', folder);
  const held = async () => {
    const folder = folderWith();
    await server.run('pull', folder);
    return treeOf(folder);
  };
  return { ...server, ann, ben, held };
}

describe('two authors', () => {
  test('keep each other’s changes, additions and deletions', async () => {
    const { run, ann, ben, held } = await twoAuthors();
    write(ann, { 'a.txt': 'a2', 'ann.txt': 'new' });
    rmSync(join(ann, 'c.txt'));
    await run('push', ann, '--delete');
    write(ben, { 'b.txt': 'b2' });
    expect(await run('push', ben, '--delete')).toMatchObject({
      code: 0,
      out: 'Pushed to en/docs: 1 sent, 0 deleted, 2 unchanged.',
      err: expect.stringContaining('Others have changed, added or deleted 3 files'),
    });
    const merged = { 'a.txt': 'a2', 'ann.txt': 'new', 'b.txt': 'b2' };
    expect(await held()).toEqual(merged);
    for (const folder of [ann, ben]) {
      expect((await run('pull', folder, '--delete')).code).toBe(0);
      expect(treeOf(folder)).toEqual(merged);
    }
  });

  test.each([
    ['both edit', { 'a.txt': 'ann' }, { 'a.txt': 'ben' }, 'a.txt was changed here, and also changed'],
    ['both add', { 'n.txt': 'ann' }, { 'n.txt': 'ben' }, 'n.txt was changed here, and also changed'],
    ['the first deletes', { 'a.txt': null }, { 'a.txt': 'ben' }, 'a.txt was changed here, and deleted'],
    ['the second deletes', { 'a.txt': 'ann' }, { 'a.txt': null }, 'a.txt was deleted here, and changed'],
  ])('stop at a conflict when %s, until the push is forced', async (_, first, second, message) => {
    const { run, ann, ben, held, writes } = await twoAuthors();
    write(ann, { ...first, 'c.txt': 'c2' });
    write(ben, { ...second, 'b.txt': 'b2' });
    await run('push', ann, '--delete');
    writes.length = 0;
    expect(await run('push', ben, '--delete')).toMatchObject({ code: 1, err: expect.stringContaining(message) });
    expect(writes).toEqual([]);
    expect((await run('push', ben, '--delete', '--force')).code).toBe(0);
    expect(await held()).toEqual({ ...treeOf(ben), 'c.txt': 'c2' });
  });

  test('get past a conflict by moving the file away', async () => {
    const { run, ann, ben, held } = await twoAuthors();
    write(ann, { 'a.txt': 'ann' });
    await run('push', ann);
    write(ben, { 'a.txt': 'ben' });
    expect(await run('pull', ben)).toMatchObject({ code: 1, err: expect.stringContaining('Kept a.txt') });
    expect((await run('push', ben)).code).toBe(1);
    rmSync(join(ben, 'a.txt'));
    await run('pull', ben);
    write(ben, { 'a.txt': `${treeOf(ben)['a.txt']} and ben` });
    expect((await run('push', ben)).code).toBe(0);
    expect((await held())['a.txt']).toBe('ann and ben');
  });

  test.each([10, 3_600_000])('lose nothing when one writes during the other’s push of %i bytes', async (size) => {
    const { api, run, ben, gate, held } = await twoAuthors();
    write(ben, { 'a.txt': 'x'.repeat(size) });
    gate.answer = async ({ method }) =>
      void (method !== 'GET' && (await api.write('PUT', '/v0/en/file/docs/a.txt', 'ann')));
    expect(await run('push', ben)).toMatchObject({ code: 1, err: expect.stringContaining('Conflict: a.txt') });
    expect((await held())['a.txt']).toBe('ann');
  });

  test('lose no local work to a pull, even a return to an earlier version', async () => {
    const { run, ann } = await twoAuthors();
    write(ann, { 'a.txt': 'a2' });
    await run('push', ann);
    write(ann, { 'a.txt': 'a1', 'draft.txt': 'draft' });
    expect((await run('pull', ann, '--delete')).code).toBe(0);
    expect(treeOf(ann)).toEqual({ ...START, 'draft.txt': 'draft' });
    expect((await run('push', ann)).out).toContain('2 sent');
  });
});

describe('the baseline', () => {
  const baselineOf = (folder) => {
    const place = join(folder, '../state/dita-edge/baselines');
    return join(place, readdirSync(place)[0]);
  };

  test('is absent in a new folder, whose push makes the group match it', async () => {
    const { run, held } = await twoAuthors();
    await run('push', folderWith({ 'a.txt': 'ci' }), '--delete');
    expect(await held()).toEqual({ 'a.txt': 'ci' });
  });

  test('is kept for each group and language, and dropped with the group', async () => {
    const { api, run, ann } = await twoAuthors();
    for (const [group, lang] of [
      ['docs', 'fr'],
      ['copy', 'en'],
    ]) {
      await upload(api.bucket, { 'a.txt': 'other' }, group, lang);
      expect((await run('push', ann, '--group', group, '--lang', lang)).out).toContain('3 sent');
    }
    await api.write('DELETE', '/v0/en/file/docs?force');
    expect((await run('push', ann)).out).toContain('3 sent');
  });

  test('lets a first push be finished after a refusal', async () => {
    const { api, run } = await startServer();
    await upload(api.bucket, { 'a.dita': topic('a', 'Old') });
    const folder = folderWith({ 'a.dita': '<topic', 'b.txt': 'b' });
    expect((await run('push', folder)).code).toBe(1);
    write(folder, { 'a.dita': topic('a', 'New') });
    expect(await run('push', folder)).toMatchObject({ code: 0, out: expect.stringContaining('1 sent') });
  });

  test('has a format version, and stops a push if it is newer or damaged', async () => {
    const { run, ann } = await twoAuthors();
    const stored = JSON.parse(readFileSync(baselineOf(ann), 'utf8'));
    expect(stored).toMatchObject({ format: 1, lang: 'en', group: 'docs', files: { 'a.txt': expect.any(String) } });
    for (const [text, message] of [
      [JSON.stringify({ ...stored, format: 2 }), 'Upgrade'],
      ['{', 'is damaged'],
    ]) {
      writeFileSync(baselineOf(ann), text);
      expect(await run('push', ann)).toMatchObject({ code: 1, err: expect.stringContaining(message) });
    }
  });

  test('that cannot be saved does not fail a push', async () => {
    const { url } = await startServer();
    const folder = folderWith(START);
    const env = { ADMIN_TOKEN, XDG_STATE_HOME: join(folder, 'a.txt') };
    expect(await cli(['push', folder, '--url', url], env)).toMatchObject({
      code: 0,
      err: expect.stringContaining('could not be recorded'),
    });
  });
});

describe('pull', () => {
  test.each([
    [{ x: 'file' }, { 'x/y/z.txt': 'inner' }],
    [{ 'x/y/z.txt': 'inner' }, { x: 'file' }],
  ])('turns %o into %o at once', async (before, after) => {
    const { run } = await startServer();
    const mine = folderWith();
    for (const files of [before, after]) {
      await run('push', folderWith(files), '--delete');
      expect((await run('pull', mine, '--delete')).code).toBe(0);
      expect(treeOf(mine)).toEqual(files);
    }
  });

  test('without a baseline replaces old versions, with no more storage calls when the log is long', async () => {
    const { api, run, url } = await startServer();
    const put = (path, text) => api.write('PUT', `/v0/en/file/docs/${path}`, text);
    for (const text of ['old', 'new']) await put('a.txt', text);
    await put('b.txt', 'theirs');
    const calls = ['get', 'list'].map((method) => vi.spyOn(api.bucket, method));
    const cost = async () => {
      const folder = folderWith({ 'a.txt': 'old', 'b.txt': 'mine' });
      for (const spy of calls) spy.mockClear();
      expect((await run('pull', folder)).code).toBe(1);
      expect(treeOf(folder)).toMatchObject({ 'a.txt': 'new', 'b.txt': 'mine' });
      return calls.flatMap((spy) => spy.mock.calls).length;
    };
    const early = await cost();
    for (let edit = 0; edit < 60; edit++) await put('c.txt', `${edit}`);
    expect(await cost()).toBeLessThanOrEqual(early + 4);

    const anonymous = folderWith({ 'a.txt': 'old' });
    expect((await cli(['pull', anonymous, '--url', url])).code).toBe(0);
  });
});

describe('a name in NFC and in NFD', () => {
  const NFC = 'größe/übersicht.dita';
  const NFD = NFC.normalize('NFD');

  test.each([
    [NFD, NFC],
    [NFC, NFD],
  ])('is one file, whether the group has %j and the folder %j', async (theirs, mine) => {
    const { api, run, stored } = await startServer();
    await upload(api.bucket, { [theirs]: topic('u', 'One') });
    const folder = folderWith({ [mine]: topic('u', 'One') });
    expect((await run('push', folder, '--delete')).out).toContain('0 sent, 0 deleted, 1 unchanged');
    await run('push', folderWith({ [mine]: topic('u', 'Two'), 'größe/neu.txt': 'new' }), '--delete');
    expect((await stored()).map((path) => path.normalize()).sort()).toEqual(['größe/neu.txt', NFC]);
    expect((await run('pull', folder, '--delete')).out).toContain('2 fetched, 0 deleted');
    expect(treeOf(folder)).toEqual({ [mine]: topic('u', 'Two'), [`${mine.split('/')[0]}/neu.txt`]: 'new' });
  });

  test('is one file to check, export and serve', async () => {
    const folder = folderWith({
      ['bücher.ditamap'.normalize('NFD')]: map('Books', `<topicref href="${NFC}"/><topicref href="b.dita"/>`),
      ['für.ditaval'.normalize('NFD')]: excluding('product', 'x'),
      [NFD]: topic('u', 'Overview'),
      'b.dita': topic('b', 'B', `<xref href="${NFD}"/>`),
    });
    const choice = ['--map', 'bücher', '--filter', 'für'.normalize('NFD')];
    expect(await cli(['check', folder, ...choice])).toMatchObject({ code: 0, out: '' });
    const out = join(folder, '../site');
    await cli(['export', folder, ...choice, '--format', 'md', '--out', out]);
    expect(treeOf(out)).toMatchObject({
      'größe/übersicht.md': expect.stringContaining('Overview'),
      'b.md': expect.stringContaining(encodeURI('größe/übersicht.md')),
    });
    const preview = previewOf(folder);
    expect((await preview.fetch(new Request(`http://docs.test/v0/en/file/docs/${NFC}`))).status).toBe(200);
  });

  test('gives an export from a server the same files', async () => {
    const { api, url } = await startServer();
    await upload(api.bucket, { 'm.ditamap': map('M', `<topicref href="${NFC}"/>`), [NFD]: topic('u', 'Overview') });
    const out = folderWith();
    await cli(['export', url, '--format', 'md', '--out', out]);
    expect(treeOf(out)).toMatchObject({ 'größe/übersicht.md': expect.stringContaining('Overview') });
  });

  test.runIf(process.platform === 'linux')('that a folder has in both is named, and sent once', async () => {
    const { run, api } = await startServer();
    const folder = folderWith({ [NFD]: topic('u', 'Decomposed'), [NFC]: topic('u', 'Composed') });
    expect(await run('push', folder)).toMatchObject({
      out: expect.stringContaining('1 sent'),
      err: expect.stringContaining('two Unicode spellings'),
    });
    expect(await api.text(`/v0/en/file/docs/${NFC}`)).toBe(topic('u', 'Composed'));
  });
});
