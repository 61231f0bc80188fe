import { decodeText } from '../../xml/decode.js';
import { childElements, type Element } from '../../xml/tree.js';
import type { DocumentKind } from '../project.js';
import { vocabulary } from './vocabulary.js';

const BY_EXTENSION = new Map<string, DocumentKind>([
  ['dita', 'topic'],
  ['ditamap', 'map'],
  ['ditaval', 'filter'],
]);

const SNIFFED_BYTES = 16_384;

export function kindByExtension(path: string): DocumentKind | undefined {
  return BY_EXTENSION.get(/\.([^./]+)$/.exec(path)?.[1]?.toLowerCase() ?? '');
}

export function kindByRoot(name: string, classes: string | undefined): DocumentKind | undefined {
  if (name === 'val') return 'filter';
  const base = classes?.trim().split(/\s+/)[1];
  if (name === 'dita' || base === 'topic/topic') return 'topic';
  return base === 'map/map' ? 'map' : undefined;
}

/** For a file that cannot be parsed: by the name in its DOCTYPE or first tag. */
export function sniffKind(bytes: Uint8Array): DocumentKind | undefined {
  const head = decodeText(bytes.subarray(0, SNIFFED_BYTES)).replace(/<!--[\s\S]*?(?:-->|$)/g, '');
  const name = /<(?:!DOCTYPE\s+)?([^\s<>/!?[]+)/.exec(head)?.[1] ?? '';
  return kindByRoot(name, vocabulary('1.3', 'topic').get(name)?.get('class'));
}

/** What a root that no grammar describes seems to be. Other XML has titles too, so it takes more than that. */
export function guessKind(root: Element, expected: DocumentKind | undefined): 'topic' | 'map' | undefined {
  if (root.name.includes(':') || root.attributes.xmlns || root.name === 'html') return undefined;
  const children = childElements(root);
  const classes = children.map((child) => vocabulary('1.3', 'topic').get(child.name)?.get('class') ?? '');
  const has = (token: string) => classes.some((each) => each.includes(` ${token} `));
  const titled = has('topic/title') || root.attributes.title !== undefined || /title$/i.test(children[0]?.name ?? '');
  if (expected === 'map') return titled || has('map/topicref') ? 'map' : undefined;
  if (!titled) return undefined;
  if (children.some((child) => /^(?:topicref|mapref|keydef|topichead|topicgroup)$/.test(child.name))) return 'map';
  const hasBody = has('topic/body') || has('topic/shortdesc') || children.some((child) => /body$/i.test(child.name));
  return expected === 'topic' || (hasBody && root.attributes.id !== undefined) ? 'topic' : undefined;
}
