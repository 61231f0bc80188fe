import type { Address } from '../address.js';
import type { Run } from '../resolve/run.js';
import { linkTextOfPart } from '../summary/parts.js';
import { descriptionOf } from './description.js';
import { fragmentOf, type LinkTarget } from './target.js';
import { findElement, type Subject, topicText } from './topic-text.js';

/** Which use of a topic a link is after. */
interface Wish {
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

function subjectOf(run: Run, { path, topic = '' }: Address, { page, branch }: Wish): Subject {
  const ownPage = path === run.page?.path ? run.page.name : '';
  return { path, facts: run.facts.ask('topic', path, topic, page ?? ownPage, branch) };
}

function topicTarget(run: Run, subject: Subject, href: string): LinkTarget {
  return {
    href,
    type: subject.facts.outline?.type,
    subject,
    text: lazily(() => topicText(run, subject, 'title', linkTextOfPart)),
    description: lazily(() => descriptionOf(run, subject)),
  };
}

const withheld = (href: string): LinkTarget => ({ href, text: () => '', isWithheld: true });

function elementTarget(run: Run, address: Address, id: string, wish: Wish, whole: LinkTarget): LinkTarget | undefined {
  const subject = subjectOf(run, address, wish);
  const { outline, isPushedInto } = subject.facts;
  const found = findElement(run, subject, id);
  const href = whole.href + fragmentOf(outline?.id, id);
  if (typeof found === 'object') {
    const text = lazily(() => found.title() || String(found.number ?? '') || whole.text());
    return found.isExcluded ? withheld(href) : { href, type: found.type, text };
  }
  // `key/id` is often written for a topic nested in the key's.
  const nested = { path: address.path, topic: id };
  if (address.topic === undefined && subjectOf(run, nested, wish).facts.outline)
    return findElsewhere(run, nested, wish);
  const mayArrive = address.path !== run.page?.path && (found === 'unknown' || isPushedInto);
  return { href, text: whole.text, missing: mayArrive ? undefined : { ...address, topic: outline?.id } };
}

/** A target by its summary. A wrong or excluded id still leads to its page; an excluded page, nowhere. */
export function findElsewhere(run: Run, address: Address, wish: Wish): LinkTarget | undefined {
  const subject = subjectOf(run, address, wish);
  const { path, facts } = subject;
  if (facts.isExcluded && subjectOf(run, { path }, wish).facts.isExcluded) return undefined;
  const url = facts.page === undefined ? run.linker.resource(path) : run.linker.page({ path, name: facts.page });
  if (run.facts.ask('file', path)?.kind === 'map') {
    return { ...topicTarget(run, subjectOf(run, { path }, wish), url), type: 'map' };
  }
  const href = url + fragmentOf(address.topic, address.element);
  if (facts.isExcluded) return withheld(href);
  if (facts.isMalformed) return { href, text: () => '' };
  if (!facts.outline) return { ...topicTarget(run, subjectOf(run, { path }, wish), href), missing: address };
  if (address.element === undefined) return topicTarget(run, subject, href);
  return elementTarget(run, address, address.element, wish, topicTarget(run, subject, url));
}
