import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { buildPublication, openPublication } from '../../src/dita/index.js';
import { memoryProject } from '../support/memory-project.js';
import { show } from './cases/views.js';

// The format of a case is described in cases/README.md.
const CASES = new URL('./cases/', import.meta.url);

/** Splits a file at the lines that start with a marker, into the rest of that line and the text below it. */
function sections(name: string, file: string, marker: string) {
  const content = readFileSync(new URL(`${name}/${file}`, CASES), 'utf8').replaceAll('\r\n', '\n');
  return content
    .split(new RegExp(`^${marker} `, 'm'))
    .slice(1)
    .map((section): [string, string] => {
      const [heading = '', ...lines] = section.split('\n');
      return [heading, lines.join('\n').trimEnd()];
    });
}

function parseHeading(heading: string) {
  const words = heading.split(' ');
  const settings = words.filter((word) => word.includes('=')).map((word) => word.split('='));
  const filters = settings.filter(([key]) => key === 'filter').map(([, name]) => `${name}.ditaval`);
  const when = settings
    .filter(([key]) => key !== 'filter')
    .map(([key = '', values = '']) => [key.replace('when.', ''), values.split(',')]);
  return { view: words.filter((word) => !word.includes('=')), conditions: { filters, when: Object.fromEntries(when) } };
}

const names = readdirSync(CASES, { withFileTypes: true }).flatMap((entry) => (entry.isDirectory() ? entry.name : []));

describe.each(names)('%s', (name) => {
  it.each(sections(name, 'expected.txt', '##'))('%s', async (heading, expected) => {
    const { view, conditions } = parseHeading(heading);
    const project = await memoryProject(Object.fromEntries(sections(name, 'input.txt', '---')));
    const publication = openPublication(project, await buildPublication(project, 'main.ditamap', conditions));
    expect((await show(publication, view)).join('\n')).toBe(expected);
  });
});
