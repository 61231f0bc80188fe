import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { PROJECT_ROOT } from './bundle.js';
import { projectGroups } from './local/groups.js';
import { startServer } from './local/server.js';

const CORPUS = join(PROJECT_ROOT, '../shared/corpus');
const CHECKER = join(PROJECT_ROOT, '../shared/tools/conformance.mjs');
const DISPUTED = join(PROJECT_ROOT, 'test/conformance/disputed.json');
const PRELOADS = ['--import', 'tsx', '--import', new URL('./local/connections.ts', import.meta.url).href];

const USAGE = `Usage: npm run conformance -- [--only TEXT] [--verbose] [--min PERCENT]

Serves the corpus in ../shared from the real Worker, and compares each publication with what DITA-OT made of it.

Example: npm run conformance -- --only taskbook --verbose`;

async function main(options: string[]): Promise<number> {
  if (options.includes('--help')) {
    console.log(USAGE);
    return 0;
  }
  const missing = [CORPUS, CHECKER, DISPUTED].find((path) => !existsSync(path));
  if (missing) throw new Error(`The conformance check needs ${missing}.`);
  const folders = (await readdir(CORPUS)).map((name) => join(CORPUS, name));
  const groups = await projectGroups(folders, 'en', console.error);
  const server = await startServer({
    groups,
    env: { LOG_LEVEL: 'error' },
    progress: console.error,
    log: console.error,
  });
  try {
    const checker = spawn(process.execPath, [...PRELOADS, CHECKER, server.url, '--disputed', DISPUTED, ...options], {
      stdio: 'inherit',
    });
    process.on('exit', () => checker.kill());
    const [code] = await once(checker, 'exit');
    return code ?? 1;
  } finally {
    await server.stop();
  }
}

process.exitCode = await main(process.argv.slice(2)).catch((error: Error) => {
  console.error(error.message);
  return 2;
});
