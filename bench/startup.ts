import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Miniflare } from 'miniflare';
import { PROJECT_ROOT } from '../scripts/bundle.js';
import { type Figure, median, repeat, rounded } from './support/figures.js';

const RUNS = 9;

/** workerd compiles and runs a module only when it is imported, so a small Worker can time that. */
const TIMER = `export default {
  async fetch() {
    const start = performance.now();
    await import('./worker.js');
    await scheduler.wait(0);
    return Response.json(performance.now() - start);
  },
};`;

async function timeStartUp(bundle: string): Promise<number> {
  const modules = [
    { type: 'ESModule' as const, path: 'timer.js', contents: TIMER },
    { type: 'ESModule' as const, path: 'worker.js', contents: bundle },
  ];
  const miniflare = new Miniflare({ cf: false, host: '127.0.0.1', port: 0, compatibilityDate: '2026-04-01', modules });
  try {
    return (await (await miniflare.dispatchFetch('http://timer/')).json()) as number;
  } finally {
    await miniflare.dispose();
  }
}

export async function measureStartUp(): Promise<Figure[]> {
  execFileSync('npm', ['run', 'deploy:check'], { cwd: PROJECT_ROOT, stdio: 'ignore' });
  const bundle = readFileSync(join(PROJECT_ROOT, 'build/worker/worker.js'));
  const time = median(await repeat(RUNS, () => timeStartUp(bundle.toString())));
  return [
    { what: 'Worker start-up', value: `${rounded(time)} ms`, target: 'under 100 ms', met: time < 100 },
    {
      what: 'Worker bundle',
      value: `${rounded(bundle.length / 1000)} KB, ${rounded(gzipSync(bundle).length / 1000)} KB gzipped`,
    },
  ];
}
