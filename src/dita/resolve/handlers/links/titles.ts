import { addressOf, fileNameOf, isDitaFormat } from '../../../common/address.js';
import type { ElementTest } from '../../../common/classes.js';
import { isLinktext, isNavtitle, isShortdesc, plainText } from '../../../common/text.js';
import type { Topicref } from '../../../publication/model/topicref.js';
import { isLockedTitle, resolveMetadata } from '../../state/map-text.js';
import type { TextPart } from '../../state/queries.js';
import type { WalkState } from '../../state/state.js';
import { topicText } from './topic-text.js';

function fromTopic(state: WalkState, { path, fragment, page, branch }: Topicref, part: TextPart): string {
  if (path === undefined) return '';
  const info = state.queries.ask('topic', path, addressOf(path, fragment).topic ?? '', page ?? '', branch);
  return info.isExcluded ? '' : topicText(state, { path, info }, part);
}

/** Whether a reference leads to a topic or map that a limited view does not show. What the map says of it is hidden too. */
export function isUnpublished(state: WalkState, { path, page, branch, attributes }: Topicref): boolean {
  if (path === undefined || !state.queries.profileOf(branch).isLimited || !isDitaFormat(attributes.format))
    return false;
  const kind = state.queries.ask('file', path)?.kind;
  return (kind === 'topic' || kind === 'map') && state.queries.ask('topic', path, '', page ?? '', branch).isExcluded;
}

export function shortDescription(state: WalkState, topicref: Topicref): string {
  const fromMap = resolveMetadata(state, topicref.metadata, isShortdesc);
  return plainText(fromMap) ? plainText(state.narrow(fromMap)) : fromTopic(state, topicref, 'shortdesc');
}

/** A locked title, else the topic's navigation title or title, else whatever the map has. */
export function navigationTitle(state: WalkState, topicref: Topicref): string {
  const { metadata, href, path } = topicref;
  if (topicref.excluded || isUnpublished(state, topicref)) return '';
  const fromMap = (matches: ElementTest) => {
    const title = resolveMetadata(state, metadata, matches);
    return plainText(title) ? plainText(state.narrow(title)) : undefined;
  };
  return (
    fromMap(isLockedTitle(topicref)) ||
    fromTopic(state, topicref, 'navtitle') ||
    fromTopic(state, topicref, 'title') ||
    (fromMap(isNavtitle) ?? fromMap(isLinktext) ?? href ?? fileNameOf(path ?? ''))
  );
}
