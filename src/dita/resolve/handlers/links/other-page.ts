import type { Node } from '../../../../xml/index.js';
import type { DitaAddress } from '../../../common/address.js';
import { quote } from '../../../common/quote.js';
import type { WalkState } from '../../state/state.js';
import { fragmentOf, type LinkTarget, orElse, type TargetTopic } from './content.js';
import { descriptionOf } from './description.js';
import { findPublished } from './preview.js';
import { findElement, topicQuote } from './topic-text.js';

/** Which use of a topic a link prefers. */
interface PreferredUse {
  page?: string;
  branch: string;
}

/** Most links have text of their own, so that of the target is resolved only on demand. */
function lazily<T>(read: () => T): () => T {
  let value: T | undefined;
  return () => {
    value ??= read();
    return value;
  };
}

function topicAt(state: WalkState, { path, topic = '' }: DitaAddress, { page, branch }: PreferredUse): TargetTopic {
  const ownPage = path === state.page?.path ? state.page.name : '';
  return { path, info: state.queries.ask('topic', path, topic, page ?? ownPage, branch) };
}

function topicTarget(state: WalkState, target: TargetTopic, href: string): LinkTarget {
  return {
    href,
    type: target.info.outline?.type,
    topic: target,
    text: lazily(() => topicQuote(state, target, 'title')),
    description: lazily(() => descriptionOf(state, target)),
  };
}

const excludedPart = (href: string): LinkTarget => ({ href, text: () => [], isExcludedPart: true });

function elementTarget(
  state: WalkState,
  address: DitaAddress,
  id: string,
  use: PreferredUse,
  whole: LinkTarget,
): LinkTarget | undefined {
  const target = topicAt(state, address, use);
  const { outline, isPushedInto } = target.info;
  const found = findElement(state, target, id);
  const href = whole.href + fragmentOf(outline?.id, id);
  const published = lazily(() => findPublished(state, target, id));
  const label = () => published()?.label ?? [];
  if (typeof found === 'object') {
    if (found.isExcluded) return excludedPart(href);
    const own = (): Node[] => {
      if (state.queries.profileOf(target.info.branch).excludesByDefault) return label();
      return isPushedInto ? orElse(label(), found.title) : orElse(found.title(), found.isNumbered ? label : () => []);
    };
    const link = { href, type: found.type, text: lazily(() => orElse(own(), whole.text)) };
    if (found.type !== 'fn') return link;
    // Its own page shows the note only if it calls it too, so the link brings the note along.
    const footnote = () => published()?.element;
    return { ...link, footnote, description: () => quote([footnote() ?? []].flat(), () => true) };
  }
  // `key/id` is often written for a topic nested in the key's.
  const nested = { path: address.path, topic: id };
  if (address.topic === undefined && topicAt(state, nested, use).info.outline)
    return findOnOtherPage(state, nested, use);
  const mayArrive = address.path !== state.page?.path && (found === 'unknown' || isPushedInto);
  const text = mayArrive ? lazily(() => orElse(label(), whole.text)) : whole.text;
  return { href, text, missing: mayArrive ? undefined : { ...address, topic: outline?.id } };
}

/** Finds a target in its summary. A missing or excluded id still links to its page. An excluded page gives no link. */
export function findOnOtherPage(state: WalkState, address: DitaAddress, use: PreferredUse): LinkTarget | undefined {
  const target = topicAt(state, address, use);
  const { path, info } = target;
  if (info.isExcluded && topicAt(state, { path }, use).info.isExcluded) return undefined;
  const url = info.page === undefined ? state.linker.resource(path) : state.linker.page({ path, name: info.page });
  if (state.queries.ask('file', path)?.kind === 'map') {
    return { ...topicTarget(state, topicAt(state, { path }, use), url), type: 'map' };
  }
  const href = url + fragmentOf(address.topic, address.element);
  if (info.isExcluded) return excludedPart(href);
  if (info.isMalformed) return { href, text: () => [] };
  if (!info.outline) return { ...topicTarget(state, topicAt(state, { path }, use), href), missing: address };
  if (address.element === undefined) return topicTarget(state, target, href);
  return elementTarget(state, address, address.element, use, topicTarget(state, target, url));
}
