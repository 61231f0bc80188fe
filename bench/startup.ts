import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Miniflare } from 'miniflare';
import { PROJECT_ROOT } from '../scripts/bundle.js';
import { type Figure, median, repeat, rounded } from './support/figures.js';

const RUNS = 15;
const EMPTY_WORKER = 'export default { fetch: () => new Response() };';

/** From launching workerd until it answers, so that reading and compiling the bundle count too. */
async function timeLaunch(contents: string): Promise<number> {
  const modules = [{ type: 'ESModule' as const, path: 'worker.js', contents }];
  const start = performance.now();
  const miniflare = new Miniflare({
    cf: false,
    host: '127.0.0.1',
    port: 0,
    compatibilityDate: '2026-04-01',
    modules,
    r2Buckets: ['BUCKET'],
    bindings: { LOG_LEVEL: 'error' },
  });
  try {
    const response = await miniflare.dispatchFetch('http://worker/', { method: 'OPTIONS' });
    if (!response.ok) throw new Error(`The Worker answered ${response.status}.`);
    return performance.now() - start;
  } finally {
    await miniflare.dispose();
  }
}

export async function measureStartUp(): Promise<Figure[]> {
  execFileSync('npm', ['run', 'deploy:check'], { cwd: PROJECT_ROOT, stdio: 'ignore' });
  const bundle = readFileSync(join(PROJECT_ROOT, 'build/worker/worker.js'));
  // Miniflare takes time of its own to pass a script on, so the empty Worker is made as long, with a comment.
  const padding = `//${'-'.repeat(bundle.length)}`;
  const time = median(
    await repeat(RUNS, async () => (await timeLaunch(bundle.toString())) - (await timeLaunch(EMPTY_WORKER + padding))),
  );
  return [
    { what: 'Worker start-up', value: `${rounded(time)} ms`, target: 'under 100 ms', met: time < 100 },
    {
      what: 'Worker bundle',
      value: `${rounded(bundle.length / 1000)} KB, ${rounded(gzipSync(bundle).length / 1000)} KB gzipped`,
    },
  ];
}
