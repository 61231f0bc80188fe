import { addressOf } from '../address.js';
import { topicText } from '../links/topic-text.js';
import type { Reference } from '../map/reference.js';
import { plainText } from '../text.js';
import { isLinktext, isLockedTitle, isNavtitle, type Matcher, resolveMetadata } from './map-text.js';
import type { Run } from './run.js';

function titleFromTopic(run: Run, { path, fragment, page, branch }: Reference): string {
  if (path === undefined) return '';
  const facts = run.facts.ask('topic', path, addressOf(path, fragment).topic ?? '', page ?? '', branch);
  if (facts.isExcluded) return '';
  return topicText(run, { path, facts }, 'navtitle') || topicText(run, { path, facts }, 'title');
}

/** A locked title, else the topic's navigation title or title, else whatever the map has. */
export function navigationTitle(run: Run, reference: Reference): string {
  const { metadata, href, path } = reference;
  const fromMap = (matches: Matcher) => (metadata.length > 0 ? plainText(resolveMetadata(run, metadata, matches)) : '');
  return (
    fromMap(isLockedTitle(reference)) ||
    titleFromTopic(run, reference) ||
    fromMap(isNavtitle) ||
    fromMap(isLinktext) ||
    (href ?? path?.replace(/^.*\//, '') ?? '')
  );
}
