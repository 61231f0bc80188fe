import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { edit, G, library, MANUAL } from '../releases/helpers.js';
import { ADMIN_TOKEN, map, topic } from '../support/api.js';
import { cli, folderWith, startServer, treeOf, write } from './helpers.js';

async function published() {
  const server = await startServer();
  const folder = folderWith(MANUAL);
  expect(await server.run('push', folder, '--release', '1.0', '--live')).toMatchObject({
    code: 0,
    out: expect.stringContaining('1.0 is live'),
  });
  const release = (...args: string[]) =>
    cli(['release', ...args, '--url', server.url], { DITA_EDGE_TOKEN: ADMIN_TOKEN });
  return { ...server, folder, release };
}

describe('push --release', () => {
  it('publishes exactly the folder, and nothing that another writer stored', async () => {
    const { api, run, folder } = await published();
    await edit(api, { 'a.dita': topic('a', 'Theirs'), 'extra.dita': topic('x', 'Extra') });
    write(folder, { 'lib.dita': library('Wait.') });
    expect((await run('push', folder, '--release', '2.0', '--live')).code).toBe(0);
    const copy = folderWith();
    expect((await run('pull', copy, '--release', 'live')).code).toBe(0);
    expect(treeOf(copy)).toEqual(treeOf(folder));
    expect(await api.text(`${G}/topic/a`, { token: true })).toContain('Theirs');
  });

  it('does not go live with new errors, unless forced', async () => {
    const { api, run, folder } = await published();
    await api.write('PUT', G, { visibility: 'published', map: 'main', filter: 'public' });
    const broken = topic('a', 'Broken', '<p conref="gone.dita#g/p"/>');
    write(folder, { 'a.dita': broken, 'staff.dita': broken });
    const refused = await run('push', folder, '--release', '2.0', '--live');
    expect(refused).toMatchObject({
      code: 1,
      err: expect.stringMatching(/a\.dita:1:\d+: error.*\n2\.0 has 1 new error/),
    });
    expect(await api.text(`${G}/main/a.md`)).not.toContain('Broken');
    expect(await run('push', folder, '--release', '2.0', '--live', '--force')).toMatchObject({
      code: 0,
      err: expect.stringMatching(/a\.dita:1:\d+: error.*\n2\.0 has 1 new error, which --force accepts/),
    });
    write(folder, { 'a.dita': `\n\n${broken}` });
    expect((await run('push', folder, '--release', '2.1', '--live')).code).toBe(0);
  });

  it('does not go live with new errors when --force was needed to settle a conflict', async () => {
    const { api, run, folder } = await published();
    await edit(api, { 'a.dita': topic('a', 'Theirs') });
    write(folder, { 'a.dita': topic('a', 'Mine', '<p conref="gone.dita#g/p"/>') });
    expect(await run('push', folder, '--release', '2.0', '--live', '--force')).toMatchObject({
      code: 1,
      err: expect.stringMatching(/Conflict: a\.dita.*did not go live.*dita-edge release live 2\.0/s),
    });
    expect(await api.text(`${G}/topic/a`, { token: true })).toContain('Mine');
    expect(await api.text(`${G}/main/a.md`)).not.toContain('Mine');
  });

  it('changes the published map and filter in the write that goes live, and checks the new ones', async () => {
    const { api, run, folder, gate } = await published();
    await api.write('PUT', G, { visibility: 'published', map: 'main', filter: 'public' });
    const before = await api.text(`${G}/main/a.md`);
    const seen = new Set<string>();
    gate.answer = async () => void seen.add(await api.text(`${G}/main/a.md`));
    const config = { visibility: 'published', map: 'next', filters: { next: 'outside' } };
    write(folder, {
      'dita-edge.json': JSON.stringify(config),
      'next.ditamap': map('Next', '<topicref href="c.dita"/><topicref href="gone.dita"/>'),
      'outside.ditaval': MANUAL['public.ditaval'],
    });
    const push = (...flags: string[]) => run('push', folder, '--release', '2.0', '--live', ...flags);
    expect((await push()).err).toMatch(/next\.ditamap:1.*push again with --force.*Not set until.*map to "next"/s);
    expect((await push('--force')).code).toBe(0);
    expect([...seen]).toEqual([before]);
    expect(await api.text(`${G}/next/c.md`)).toMatch(/^(?!.*Margin).*kettle/s);
  });

  it('refuses a bad name before it sends anything, and a used name for other content', async () => {
    const { run, folder, writes } = await published();
    write(folder, { 'lib.dita': library('Wait.') });
    const count = writes.length;
    for (const flags of [['--release', 'a b'], ['--live']]) expect((await run('push', folder, ...flags)).code).toBe(2);
    expect(writes).toHaveLength(count);
    expect(await run('push', folder, '--release', '1.0')).toMatchObject({
      code: 1,
      err: expect.stringContaining('never changes'),
    });
  });
});

it('lists, compares, rolls back, exports and deletes releases', async () => {
  const { api, run, folder, release, url } = await published();
  write(folder, { 'lib.dita': library('Wait.') });
  await run('push', folder, '--release', '2.0', '--live');
  expect((await release('list')).out).toMatch(/^2\.0 {2}live {2}\S+Z {2}8 files {2}admin\n1\.0 {8}\S+Z/);
  expect((await release('compare', '1.0', 'live')).out).toBe('changed  topic/a  A\nchanged  topic/b  B');
  expect((await release('delete', '2.0')).code).toBe(1);
  expect((await release('live', '1.0')).code).toBe(0);
  expect(await api.text(`${G}/main/a.md`)).toContain('Let it cool');

  const out = join(folder, '../site');
  expect((await cli(['export', url, '--release', '2.0', '--format', 'md', '--out', out])).code).toBe(0);
  expect(treeOf(out)).toMatchObject({ 'a.md': expect.stringContaining('Wait.'), 'c.png': 'first picture' });
  expect([
    (await release('delete', '2.0')).code,
    (await release('live', '--off')).code,
    (await release('undo')).code,
  ]).toEqual([0, 0, 2]);
  expect(await api.text(`${G}/main/a.md`)).toContain('Wait.');
});

it('manages no releases of a group or a language that does not exist, and creates neither', async () => {
  const { release, writes } = await published();
  writes.length = 0;
  expect(await release('list', '--group', 'docs', '--lang', 'de')).toMatchObject({
    code: 1,
    err: expect.stringContaining('is not in de'),
  });
  expect((await release('live', '--off', '--group', 'dcos')).code).toBe(1);
  expect([(await release('list', 'docs')).code, (await release('delete', '1.0', '--off')).code]).toEqual([2, 2]);
  expect(writes).toEqual([]);
});
