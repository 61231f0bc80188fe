import { execFile, spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { afterAll, onTestFinished } from 'vitest';
import { PROJECT_ROOT } from '../../scripts/bundle.js';

/** What npm and Vitest set for their children would point another npm at the checkout, or at development mode. */
const ENVIRONMENT = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_(local_)?prefix)|NODE_ENV)/.test(name),
  ),
);

/** A folder outside the checkout, for all the tests of a file. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'dita-edge-package-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Gives its standard output, or rejects with all that it printed. */
export async function run(cwd: string, command: string, args: string[], env: Record<string, string> = {}) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env: { ...ENVIRONMENT, ...env } })).stdout;
  } catch (error) {
    throw new Error(`${(error as Error).message}\n${(error as { stdout?: string }).stdout}`);
  }
}

export function install(cwd: string, ...packages: string[]) {
  return run(cwd, 'npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', ...packages]);
}

/** Packs the checkout into a folder, and gives the tarball's path. */
export async function pack(folder: string) {
  const printed = await run(PROJECT_ROOT, 'npm', ['pack', '--pack-destination', folder]);
  return join(folder, printed.trim().split('\n').at(-1) ?? '');
}

/** Runs the installed `dita-edge serve` until the test ends, and gives its URL. */
export async function serveInstalled(app: string, project: string) {
  const child = spawn(join(app, 'node_modules/.bin/dita-edge'), ['serve', project, '--port', '0'], {
    cwd: app,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void child.kill());
  for await (const line of createInterface(child.stdout)) return line;
  throw new Error('dita-edge serve ended without printing its URL.');
}
