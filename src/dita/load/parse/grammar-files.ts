import { decodeXml, type EntityReader, withoutDeclaration, XmlError } from '../../../xml/index.js';
import { type Files, isExternal, locate } from '../../common/index.js';

const GRAMMAR_FILE = /\.(?:dtd|mod|ent|rng)$/i;

/**
 * The stored file that a system id, URL or URN stands for. Where its path leads nowhere, an XML catalog would have
 * mapped it, so a grammar module is then looked for by its file name.
 */
export function findGrammarFile(files: Files, from: string, id: string): string | undefined {
  if (id.trim() === '' || (GRAMMAR_FILE.test(id) && files.grammarPaths().length === 0)) return undefined;
  const location = isExternal(id) ? undefined : locate(files, from, id);
  if (location?.found) return location.path;
  const wanted = segmentsOf(id.replace(/(\.rng):[\d.x]+$/, '$1'));
  const name = wanted.at(-1) ?? '';
  if (!GRAMMAR_FILE.test(name)) return undefined;
  const namesakes = files.grammarPaths().filter((path) => `/${path.toLowerCase()}`.endsWith(`/${name}`));
  const likeness = (path: string) => sharedLength(segmentsOf(path).reverse(), wanted.toReversed());
  const nearness = (path: string) => sharedLength(segmentsOf(path), segmentsOf(from));
  return namesakes.sort((a, b) => likeness(b) - likeness(a) || nearness(b) - nearness(a))[0];
}

/** Reads entity files from the group, and from nowhere else. */
export function entityReader(files: Files, keep: boolean): EntityReader {
  return async ({ systemId, base }) => {
    const path = findGrammarFile(files, base, systemId);
    if (path === undefined) return undefined;
    const read = () => readText(files, path);
    const text = await (keep && GRAMMAR_FILE.test(path) ? files.withGrammarCache(`text:${path}`, read) : read());
    return { path, text: withoutDeclaration(text) };
  };
}

export async function readText(files: Files, path: string): Promise<string> {
  const bytes = await files.read(path);
  try {
    return decodeXml(bytes);
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    throw new XmlError(error.code, `In ${path}, line ${error.line}: ${error.message}`);
  }
}

function segmentsOf(id: string): string[] {
  return id
    .trim()
    .toLowerCase()
    .replaceAll('%20', ' ')
    .split(/[/\\:]/);
}

function sharedLength(a: string[], b: string[]): number {
  const difference = a.findIndex((segment, index) => segment !== b[index]);
  return difference === -1 ? a.length : difference;
}
