import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join, relative, resolve } from 'node:path';
import { serve } from '@hono/node-server';
import { onTestFinished, vi } from 'vitest';
import { main } from '../../src/cli/main.js';
import { createPreview, type PreviewOptions } from '../../src/cli/preview.js';
import type { AppOptions } from '../../src/index.js';
import { ADMIN_TOKEN, startApi } from '../support/api.js';

const PREFIX = 'dita-edge-cli-';

export type Tree = Record<string, string | Uint8Array>;

/** A file whose content is `null` is deleted. */
export function write(folder: string, files: Record<string, Tree[string] | null>) {
  for (const [path, content] of Object.entries(files)) {
    const file = join(folder, path);
    mkdirSync(dirname(file), { recursive: true });
    if (content === null) rmSync(file);
    else writeFileSync(file, content);
  }
}

/** A folder called `docs` that lasts until the test ends. Its parent is the test's own too. */
export function folderWith(files: Tree = {}) {
  const parent = mkdtempSync(join(tmpdir(), PREFIX));
  onTestFinished(() => rmSync(parent, { recursive: true, force: true }));
  const folder = join(parent, 'docs');
  mkdirSync(folder);
  write(folder, files);
  return folder;
}

/** The files below a folder. Use `latin1` to compare bytes. */
export function treeOf(folder: string, encoding: BufferEncoding = 'utf8') {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map((entry) => relative(folder, join(entry.parentPath, entry.name))).sort();
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(folder, path), encoding)]));
}

/** Runs a command line in this process. */
export async function cli(args: string[], env: Record<string, string> = {}) {
  const [out, err]: [string[], string[]] = [[], []];
  const spies = [
    vi.spyOn(console, 'log').mockImplementation((line) => out.push(line)),
    vi.spyOn(console, 'error').mockImplementation((line) => err.push(line)),
  ];
  // The state lies beside the test's own folder, and goes when it does. An export may read another, such as the sample.
  const isOwn = args[1]?.includes(PREFIX);
  const folder = args.includes('--out') && !isOwn ? args[args.indexOf('--out') + 1] : args[1];
  const XDG_STATE_HOME = join(resolve(folder ?? ''), '../state');
  for (const [name, value] of Object.entries({ DITA_EDGE_TOKEN: '', ADMIN_TOKEN: '', XDG_STATE_HOME, ...env }))
    vi.stubEnv(name, value);
  try {
    return { code: await main(args), out: out.join('\n'), err: err.join('\n') };
  } finally {
    for (const spy of spies) spy.mockRestore();
    vi.unstubAllEnvs();
  }
}

/** Serves a handler on loopback until the test ends, and gives its URL. */
export async function listen(fetch: (request: Request) => Response | Promise<Response>) {
  const server = serve({ fetch, port: 0, hostname: '127.0.0.1', overrideGlobalObjects: false }) as Server;
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  await once(server, 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** An API on loopback, and a way to run push and pull against it. `gate.answer` may stand in for it. */
export async function startServer(options: Partial<AppOptions> = {}) {
  const api = startApi(options);
  const writes: string[] = [];
  const gate: { answer?: (request: Request) => Promise<Response | undefined> | Response | undefined } = {};
  const url = await listen(async (request) => {
    if (request.method !== 'GET') writes.push(request.method);
    return (await gate.answer?.(request)) ?? api.app.fetch(request);
  });
  const run = (command: string, dir: string, ...more: string[]) =>
    cli([command, dir, '--url', url, ...more], { DITA_EDGE_TOKEN: ADMIN_TOKEN });
  const stored = async (lang = 'en') =>
    (await api.json(`/v0/${lang}/file/docs.json`, { token: true })).items.map(({ path }: { path: string }) => path);
  return { api, url, writes, gate, run, stored };
}

/** A preview of one folder, as the group `docs`, until the test ends. */
export function previewOf(folder: string, options?: PreviewOptions) {
  const preview = createPreview(new Map([['docs', folder]]), options);
  onTestFinished(preview.close);
  return preview;
}
