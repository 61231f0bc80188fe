import { filesLoadedBy, filesOfStylesheet, type StyleReference } from '../../catalog/index.js';
import { remember } from '../../util/index.js';
import { say } from '../terminal.js';
import type { Source } from './source.js';

/** Those that the source has of the files that its look needs. Ask first, so that no site goes out without its logo. */
export async function findLookFiles({ look, file }: Source): Promise<string[]> {
  const stylesheets = new Map<string, ReturnType<Source['file']>>();
  const follow = (path: string): Promise<StyleReference[]> =>
    remember(stylesheets, path, () => file(path)).then(
      (bytes) => filesOfStylesheet(path, bytes),
      () => [],
    );
  const found: string[] = [];
  for (const [path, reference] of await filesLoadedBy(look, follow)) {
    const bytes = await (stylesheets.get(path) ?? file(path)).catch((cause: Error) => {
      if (!reference) throw new Error(`The look names ${path}, which cannot be read. ${cause.message}`, { cause });
      // A list of fonts often names formats that nobody has kept.
      say(`${reference.stylesheet} refers to ${path}, which is left out. ${cause.message}`);
    });
    if (bytes) found.push(path);
  }
  return found;
}
