import { addressOf, fileNameOf } from '../address.js';
import { type TextPart, topicText } from '../links/topic-text.js';
import type { Reference } from '../map/reference.js';
import { plainText } from '../text.js';
import { isLinktext, isLockedTitle, isNavtitle, isShortdesc, type Matcher, resolveMetadata } from './map-text.js';
import type { Run } from './run.js';

function fromTopic(run: Run, { path, fragment, page, branch }: Reference, part: TextPart): string {
  if (path === undefined) return '';
  const facts = run.facts.ask('topic', path, addressOf(path, fragment).topic ?? '', page ?? '', branch);
  return facts.isExcluded ? '' : topicText(run, { path, facts }, part);
}

export function shortDescription(run: Run, reference: Reference): string {
  return plainText(resolveMetadata(run, reference.metadata, isShortdesc)) || fromTopic(run, reference, 'shortdesc');
}

/** A locked title, else the topic's navigation title or title, else whatever the map has. */
export function navigationTitle(run: Run, reference: Reference): string {
  const { metadata, href, path } = reference;
  if (reference.excluded) return '';
  const fromMap = (matches: Matcher) => (metadata.length > 0 ? plainText(resolveMetadata(run, metadata, matches)) : '');
  return (
    fromMap(isLockedTitle(reference)) ||
    fromTopic(run, reference, 'navtitle') ||
    fromTopic(run, reference, 'title') ||
    fromMap(isNavtitle) ||
    fromMap(isLinktext) ||
    (href ?? fileNameOf(path ?? ''))
  );
}
