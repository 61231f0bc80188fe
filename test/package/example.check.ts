import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT_ROOT } from '../../scripts/bundle.js';
import { treeOf } from '../cli/helpers.js';
import { install, pack, run, scratchFolder, serveInstalled } from './helpers.js';

const scratch = scratchFolder();

test('the Eleventy example builds a whole site from a running API', async () => {
  const site = join(scratch, 'site');
  const filter = (path: string) => !/eleventy\/(node_modules|_site)$/.test(path);
  cpSync(join(PROJECT_ROOT, 'examples/eleventy'), site, { recursive: true, filter });
  await run(site, 'npm', ['pkg', 'set', `dependencies.dita-edge=file:${await pack(scratch)}`]);
  await install(site);
  const url = await serveInstalled(site, join(PROJECT_ROOT, 'content/en/tern'));
  await run(site, 'npm', ['run', 'build'], { DITA_EDGE_URL: url, DITA_FILTER: 'owner' });

  const files = treeOf(join(site, '_site'));
  const { items } = await (await fetch(`${url}/v0/en/content/tern/guide.json?filter=owner`)).json();
  const pages = Object.keys(files).filter((path) => path.endsWith('.html'));
  expect(pages).toHaveLength(items.length + 1);
  expect(files['assets/station.svg']).toContain('<svg');
  const links = pages.flatMap((page) => [...(files[page] ?? '').matchAll(/ (?:href|src)="\/([^"#]*)/g)]);
  const targets = new Set(links.map(([, path = '']) => decodeURIComponent(path).replace(/(^|\/)$/, '$1index.html')));
  expect([...targets].sort()).toEqual(Object.keys(files).sort());
  expect(JSON.stringify(files)).not.toContain(url);
});
