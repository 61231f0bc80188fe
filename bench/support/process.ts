import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PROJECT_ROOT } from '../../scripts/bundle.js';

export function withTemporaryFolder<T>(work: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), 'dita-edge-bench-'));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Runs a command to its end under GNU time, which gives its peak resident memory. */
export function timeCommand(command: string[], options: { cwd?: string; env?: NodeJS.ProcessEnv } = {}) {
  return withTemporaryFolder((folder) => {
    const report = join(folder, 'time');
    const start = performance.now();
    const result = spawnSync('time', ['-f', '%M', '-o', report, ...command], {
      ...options,
      encoding: 'utf8',
      maxBuffer: 1e9,
    });
    const seconds = (performance.now() - start) / 1000;
    if (result.error) throw new Error(`GNU time is needed: ${result.error.message}`);
    if (result.status !== 0)
      throw new Error(`${command.join(' ')} failed:\n${(result.stdout + result.stderr).slice(-2000)}`);
    return { seconds, megabytes: (Number(readFileSync(report, 'utf8')) * 1024) / 1e6 };
  });
}

export function builtCommand(checkout: string = PROJECT_ROOT): string {
  execFileSync('npm', ['run', 'build'], { cwd: checkout, stdio: 'ignore' });
  return join(checkout, JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8')).bin['dita-edge']);
}
