import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { type BuildOptions, build, type Metafile } from 'esbuild';
import { PROJECT_ROOT } from './bundle.js';

const DIST = join(PROJECT_ROOT, 'dist');
const COMMON: BuildOptions = { absWorkingDir: PROJECT_ROOT, bundle: true, format: 'esm', logLevel: 'warning' };

/** The entries share chunks, so that each class, such as `StorageError`, exists once. */
async function buildLibrary(): Promise<void> {
  await build({
    ...COMMON,
    entryPoints: { index: 'src/index.ts', s3: 'src/storage/s3.ts', folder: 'src/storage/folder.ts' },
    outdir: DIST,
    platform: 'neutral',
    target: 'es2023',
    packages: 'external',
    splitting: true,
  });
  // One file, in syntax that the toolchains of mobile apps take.
  await build({ ...COMMON, entryPoints: { client: 'src/client/index.ts' }, outdir: DIST, target: 'es2020' });
}

function noticesFor({ inputs }: Metafile): string {
  const folders = Object.keys(inputs).flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []);
  const notices = [...new Set(folders)].sort().map((folder) => {
    const read = (file: string): string => readFileSync(join(PROJECT_ROOT, folder, file), 'utf8');
    const { name, version, license } = JSON.parse(read('package.json'));
    const texts = readdirSync(join(PROJECT_ROOT, folder)).filter((file) => /^licen[cs]e/i.test(file));
    return [`${name} ${version} (${license})`, ...texts.map(read)].join('\n\n');
  });
  return notices.join('\n\n---\n\n');
}

/** The command holds its dependencies: Node loads a few files much faster than hundreds. */
async function buildCommand(): Promise<void> {
  const { metafile } = await build({
    ...COMMON,
    entryPoints: { 'dita-edge': 'src/cli/bin.ts' },
    outdir: join(DIST, 'bin'),
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    splitting: true,
    metafile: true,
  });
  writeFileSync(join(DIST, 'bin/THIRD-PARTY-NOTICES.txt'), noticesFor(metafile));
}

function buildTypes(): void {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '--project', 'tsconfig.build.json'], { cwd: PROJECT_ROOT, stdio: 'inherit' });
}

rmSync(DIST, { recursive: true, force: true });
await Promise.all([buildLibrary(), buildCommand()]);
buildTypes();
