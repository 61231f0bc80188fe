import type { Element } from '../../xml/tree.js';
import { addressOf, isDitaFormat } from '../address.js';
import { isExternal } from '../locate.js';
import type { Origin } from '../resolve/origin.js';
import type { FileFacts } from '../resolve/questions.js';
import type { Run } from '../resolve/run.js';
import { addressAttributeOf, isMedia } from '../summary/references.js';

/** The URL of a file that is no page. Images and other files are noted as assets. */
export function resourceUrl(
  run: Run,
  { path, kind }: FileFacts,
  fragment: string | undefined,
  origin?: Origin,
): string {
  if ((kind === 'image' || kind === 'file') && !origin?.isQuiet) run.assets.add(path);
  return run.linker.resource(path) + (fragment ? `#${encodeURI(fragment).replaceAll('#', '%23')}` : '');
}

/** Points an attribute at a file of the project. A link to a topic or a map is left for when the page is whole. */
export function pointAt(
  run: Run,
  element: Element,
  attribute: string,
  target: { file: FileFacts; fragment?: string; page?: string },
  origin: Origin,
): void {
  const { file, fragment, page = file.page } = target;
  const isDita = (file.kind === 'topic' || file.kind === 'map') && isDitaFormat(element.attributes.format);
  if (isDita && attribute === 'href' && !isMedia(element)) {
    delete element.attributes.href;
    run.links.push({ element, origin, address: addressOf(file.path, fragment), page, isLinked: true });
  } else element.attributes[attribute] = resourceUrl(run, file, fragment, origin);
}

function applyAddress(run: Run, element: Element, attribute: string, origin: Origin): void {
  const { [attribute]: href, scope, codebase } = element.attributes;
  if (href === undefined || isExternal(href) || codebase) return;
  if (scope === 'external' || scope === 'peer') {
    // Another deliverable need not be in this project. If it is, the address that works is ours.
    const { file, fragment } = run.facts.locate(origin.file, href);
    const isOurs = file && !href.startsWith('#') && (scope === 'peer' || file.kind === 'image' || file.kind === 'file');
    if (isOurs) element.attributes[attribute] = resourceUrl(run, file, fragment, origin);
    return;
  }
  const location = href.trim() ? run.locate(href, origin, element) : undefined;
  if (location) pointAt(run, element, attribute, location, origin);
  else delete element.attributes[attribute];
}

/** Resolves the address that an element has written on it, against the file that it is written in. */
export function applyHref(run: Run, element: Element, origin: Origin): void {
  applyAddress(run, element, addressAttributeOf(element), origin);
  if (element.attributes.poster && isMedia(element)) applyAddress(run, element, 'poster', origin);
}
