// What the server's source reads and answers, for comparing with its descriptions.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const SOURCE_ROOT = join(import.meta.dirname, '../../src');

function sourceOf(layer: string) {
  const folder = join(SOURCE_ROOT, layer);
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.ts'));
  return files.map((name) => readFileSync(join(folder, name), 'utf8')).join('\n');
}

const namesIn = (source: string, pattern: RegExp) => [
  ...new Set([...source.matchAll(pattern)].map(([, name]) => name)),
];

/** The query parameters that the server's code reads by name. */
export const parametersRead = () =>
  namesIn(
    sourceOf('http'),
    /(?:(?:[pP]arameters|searchParams)\.(?:get|getAll|has)\(|(?:hasFlag|checkChoice|asks)\([\w.]+, )'([\w.]+)'/g,
  );

/** In lower case. */
export const headersRead = () => namesIn(sourceOf('http') + sourceOf('access'), /headers\.(?:get|has)\('([\w-]+)'/g);

export function problemCodes() {
  const source = readFileSync(join(SOURCE_ROOT, 'util/problem.ts'), 'utf8');
  return [...source.matchAll(/^ {2}'?([a-z-]+)'?: (\d{3}),$/gm)].map(([, code, status]) => ({ code, status }));
}
