import type { Conditions, Linker } from '../../src/dita/index.js';
import { buildPublication, descendantsOf, openPublication, plainText } from '../../src/dita/index.js';
import { memoryProject } from '../support/memory-project.js';

export const linker: Linker = { page: ({ name }) => `/page/${name}`, resource: (path) => `/resource/${path}` };

export const topic = (id: string, body = '', title = id, head = '') =>
  `<topic id="${id}"><title>${title}</title>${head}<body>${body}</body></topic>`;

export const map = (content: string) => `<map>${content}</map>`;

/** Publishes `main.ditamap`, by way of JSON as a cache would. Without that file, it publishes every topic. */
export async function publish(files: Record<string, string | Uint8Array>, conditions: Partial<Conditions> = {}) {
  const references = Object.keys(files).flatMap((path) => (path.endsWith('.dita') ? `<topicref href="${path}"/>` : []));
  const project = await memoryProject({ 'main.ditamap': map(references.join('')), ...files });
  const built = await buildPublication(project, 'main.ditamap', { filters: [], when: {}, ...conditions });
  const data: typeof built = JSON.parse(JSON.stringify(built));
  const publication = openPublication(project, data);
  const page = async (name: string) => {
    const resolved = await publication.resolve(publication.findPage(name) ?? { path: `${name}.dita`, name }, linker);
    if (!resolved) throw new Error(`${name} does not resolve.`);
    const all = (type: string) => descendantsOf(resolved.root, `topic/${type}`);
    return {
      ...resolved,
      all,
      texts: (type: string) => all(type).map(plainText),
      values: (type: string, attribute: string) => all(type).map(({ attributes }) => attributes[attribute]),
      codes: resolved.diagnostics.map(({ code }) => code),
    };
  };
  const names = () => publication.pages.map(({ name }) => name);
  const titles = () => Promise.all(publication.entries.map((entry) => publication.titleOf(entry)));
  const codes = async () => (await publication.diagnostics()).map(({ code }) => code);
  return { project, data, publication, page, names, titles, codes };
}
