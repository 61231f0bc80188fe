import { type Element, text } from '../../xml/tree.js';
import { type Address, describeAddress } from '../address.js';
import { is } from '../classes.js';
import type { Anchor } from '../resolve/ids.js';
import { lacksText } from '../resolve/nodes.js';
import type { PendingLink, Run } from '../resolve/run.js';
import { linkTextOfPart } from '../summary/parts.js';
import { giveDescription, giveText, isLink, lacksDescription, takesText } from './content.js';
import { describeAnchor, findOnPage, type TargetText } from './local.js';
import { elementFacts, type Subject, topicText } from './topic-text.js';

function fragmentOf(topic: string | undefined, element: string | undefined): string {
  if (topic === undefined && element === undefined) return '';
  return `#${encodeURIComponent(topic ?? '')}${element === undefined ? '' : `/${encodeURIComponent(element)}`}`;
}

const wantsText = (element: Element): boolean => takesText(element) && lacksText(element);

function complete({ element, isLinked }: PendingLink, href: string, target?: TargetText): void {
  if (isLinked) element.attributes.href = href;
  if (!target) return;
  if (isLink(element)) element.attributes.type = target.type;
  if (target.text && wantsText(element)) {
    giveText(element, [text(target.text)]);
    if (isLink(element)) element.attributes['generated-text'] = 'yes';
  }
  if (target.description && lacksDescription(element)) giveDescription(element, [text(target.description)]);
}

/** "Rendering the abbreviated-form element": the first use on a page is the introductory one. */
function abbreviationOf(run: Run, { origin }: PendingLink, subject: Subject): string {
  const entry = describeAddress({ path: subject.path, topic: subject.facts.outline?.id });
  const isFirst = !origin.isQuiet && !run.introduced.has(entry);
  if (isFirst) run.introduced.add(entry);
  return topicText(run, subject, isFirst ? 'surfaceForm' : 'acronym');
}

function describeTopicTarget(run: Run, link: PendingLink, subject: Subject, type: string): TargetText {
  const { element, origin } = link;
  const abbreviation = is(element, 'abbrev-d/abbreviated-form') ? abbreviationOf(run, link, subject) : '';
  return {
    type,
    text: wantsText(element) ? abbreviation || topicText(run, subject, 'title', linkTextOfPart) : '',
    description: lacksDescription(element) && !origin.isQuiet ? topicText(run, subject, 'shortdesc') : undefined,
  };
}

function reportMissing(run: Run, { origin, element }: PendingLink, address: Address): void {
  // Links that the map makes have no position, and their faults are reported with the map's.
  if (element.line === undefined) return;
  run.report('error', 'missing-target', `There is no such id: ${describeAddress(address)}.`, origin, element);
}

function subjectOf(run: Run, { origin, page }: PendingLink, { path, topic }: Address): Subject {
  const ownPage = path === run.page?.path ? run.page.name : '';
  return { path, facts: run.facts.ask('topic', path, topic ?? '', page ?? ownPage, origin.branch) };
}

/** A wrong id in a file that exists still leads to its page. An excluded target leads nowhere, and gives no text. */
function settleElsewhere(run: Run, link: PendingLink, address: Address): void {
  const subject = subjectOf(run, link, address);
  const { path, facts } = subject;
  if (facts.isExcluded) return;
  const url = facts.page === undefined ? run.linker.resource(path) : run.linker.page({ path, name: facts.page });
  const { outline } = facts;
  if (run.facts.ask('file', path)?.kind === 'map') complete(link, url, { type: 'map', text: outline?.title ?? '' });
  else if (!outline || facts.isMalformed) {
    if (!facts.isMalformed) reportMissing(run, link, address);
    const first = subjectOf(run, link, { path });
    const target = facts.isMalformed
      ? undefined
      : describeTopicTarget(run, link, first, first.facts.outline?.type ?? 'topic');
    complete(link, url + fragmentOf(address.topic, address.element), target);
  } else if (address.element === undefined) {
    complete(link, url + fragmentOf(address.topic, undefined), describeTopicTarget(run, link, subject, outline.type));
  } else settleElement(run, link, { ...address, element: address.element }, subject, url);
}

function settleElement(
  run: Run,
  link: PendingLink,
  address: Address & { element: string },
  subject: Subject,
  url: string,
): void {
  const { outline, isPushedInto } = subject.facts;
  const found = elementFacts(run, subject, address.element);
  const nested = { path: address.path, topic: address.element };
  if (typeof found !== 'object' && address.topic === undefined && subjectOf(run, link, nested).facts.outline) {
    settleElsewhere(run, link, nested);
    return;
  }
  const target = typeof found === 'object' ? found : undefined;
  if (target?.isExcluded) return;
  const isThisPage = address.path === run.page?.path && !link.origin.pull;
  if (!target && (isThisPage || (!found && !isPushedInto)))
    reportMissing(run, link, { ...address, topic: outline?.id });
  const label = target?.title || String(target?.number ?? '');
  complete(link, url + fragmentOf(outline?.id, address.element), {
    type: target?.type ?? link.element.attributes.type ?? outline?.type ?? 'topic',
    text: wantsText(link.element) ? label || topicText(run, subject, 'title', linkTextOfPart) : '',
  });
}

function settleOnPage(run: Run, link: PendingLink, anchor: Anchor): void {
  const isWholePage = !anchor.element && link.address.topic === undefined;
  const fragment = fragmentOf(
    isWholePage ? undefined : anchor.host.output?.attributes.id,
    anchor.element?.attributes.id,
  );
  complete(link, (run.page ? run.linker.page(run.page) : '') + fragment, describeAnchor(anchor));
}

/** Gives each link its URL, type, text and description. Those within the page go last, as they quote its titles. */
export function settle(run: Run, links: PendingLink[]): void {
  const onPage: [PendingLink, Anchor][] = [];
  for (const link of links) {
    const { address, origin, element } = link;
    const anchor = is(element, 'abbrev-d/abbreviated-form') ? undefined : findOnPage(run, link);
    if (anchor) onPage.push([link, anchor]);
    else if (address.topic !== '.') settleElsewhere(run, link, address);
    else settleElsewhere(run, link, { ...address, path: origin.host?.file ?? address.path, topic: origin.host?.topic });
  }
  for (const [link, anchor] of onPage) settleOnPage(run, link, anchor);
}
