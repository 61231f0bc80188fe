import { isAuthorsNote, type Publication, type ResolvedTopic } from '../dita/index.js';
import { Problem } from '../util/index.js';
import type { Element } from '../xml/index.js';

/** Left on an element whose reference failed, they name files and keys that are not published. */
const REFERENCES = ['conref', 'conkeyref', 'conrefend'];

function removeAuthorsNotes(parent: Element): void {
  for (const name of REFERENCES) if (name in parent.attributes) delete parent.attributes[name];
  parent.children = parent.children.filter((child) => child.type === 'text' || !isAuthorsNote(child.attributes.class));
  for (const child of parent.children) if (child.type === 'element') removeAuthorsNotes(child);
}

/** Takes out what is meant for authors alone, for a reader of a `published` group. */
export function withoutAuthorsNotes(resolved: ResolvedTopic): ResolvedTopic {
  removeAuthorsNotes(resolved.root);
  return { ...resolved, diagnostics: [] };
}

/** A publication for a limited view: its pages without authors' notes, and nothing of the other files. */
export function limitPublication(publication: Publication): Publication {
  const isPublished = (path: string): boolean => publication.firstPageOf(path) !== undefined;
  return {
    pages: publication.pages,
    linkedPages: publication.linkedPages,
    isChunked: publication.isChunked,
    get entries() {
      return publication.entries;
    },
    get formerNames() {
      return publication.formerNames;
    },
    chunked: () => limitPublication(publication.chunked()),
    filesOf: (page) => publication.filesOf(page),
    diagnostics: async () => [],
    title: () => publication.title(),
    otherTitles: () => publication.otherTitles(),
    lists: () => publication.lists(),
    indexKeywords: () => publication.indexKeywords(),
    placeOf: (place) => publication.placeOf(place),
    findPage: (name) => publication.findPage(name),
    firstPageOf: (path) => publication.firstPageOf(path),
    findByResourceId: (id) => publication.findByResourceId(id),
    indexOf: (page) => publication.indexOf(page),
    entryOf: (page) => publication.entryOf(page),
    titleOf: (entry) => publication.titleOf(entry),
    trackedTitleOf: (entry) => publication.trackedTitleOf(entry),
    shortdescOf: (entry) => publication.shortdescOf(entry),
    titleOfFile: async (path) => (isPublished(path) ? publication.titleOfFile(path) : undefined),
    async resolve(page, linker) {
      const resolved =
        publication.findPage(page.name)?.path === page.path ? await publication.resolve(page, linker) : undefined;
      return resolved && withoutAuthorsNotes(resolved);
    },
    resolveMap: () => Promise.reject(new Problem('forbidden', 'A limited view does not show a map as a document.')),
    fingerprint: (page, inputs) => publication.fingerprint(page, inputs),
  };
}
