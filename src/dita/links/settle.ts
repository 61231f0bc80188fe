import { type Address, describeAddress } from '../address.js';
import { is } from '../classes.js';
import { lacksText } from '../resolve/nodes.js';
import type { PendingLink, Run } from '../resolve/run.js';
import { giveDescription, giveGeneratedText, isLink, lacksDescription, takesText } from './content.js';
import { nodesOf, noteQuotedLink } from './description.js';
import { findElsewhere } from './elsewhere.js';
import { findOnPage } from './local.js';
import type { LinkTarget } from './target.js';
import { type Subject, topicText } from './topic-text.js';

const ABBREVIATION = 'abbrev-d/abbreviated-form';

/** "Rendering the abbreviated-form element": the first use on a page is the introductory one. */
function abbreviationOf(run: Run, { origin }: PendingLink, subject: Subject): string {
  const entry = describeAddress({ path: subject.path, topic: subject.facts.outline?.id });
  const isFirst = !origin.isQuiet && !run.introduced.has(entry);
  if (isFirst) run.introduced.add(entry);
  return topicText(run, subject, isFirst ? 'surfaceForm' : 'acronym');
}

function supplyText(run: Run, link: PendingLink, target: LinkTarget): void {
  const { element } = link;
  const abbreviation = target.subject && is(element, ABBREVIATION) ? abbreviationOf(run, link, target.subject) : '';
  const value = abbreviation || target.text();
  if (value && run.mayQuote(value, link.origin, element)) giveGeneratedText(element, value);
}

function complete(run: Run, link: PendingLink, found: LinkTarget | undefined): void {
  const { element, origin, isLinked } = link;
  const target = found?.isWithheld && lacksText(element) ? undefined : found;
  if (target && isLinked) element.attributes.href = target.href;
  else delete element.attributes.href;
  if (!target) return;
  // Links that the map makes have no position, and their faults are reported with the map's.
  if (target.missing && element.line !== undefined) {
    run.report('error', 'missing-target', `There is no such id: ${describeAddress(target.missing)}.`, origin, element);
  }
  if (target.type && isLink(element)) element.attributes.type = target.type;
  if (lacksText(element) && takesText(element)) supplyText(run, link, target);
  if (origin.isQuiet && target.subject) noteQuotedLink(element, target.subject);
  const description = !origin.isQuiet && lacksDescription(element) ? target.description?.() : undefined;
  if (description?.value && run.mayQuote(description.value, origin, element))
    giveDescription(element, nodesOf(description));
}

/** Gives each link its URL, type, text and description. Those within the page go last, as they quote its titles. */
export function settle(run: Run, links: PendingLink[]): void {
  const onPage: [PendingLink, LinkTarget][] = [];
  // Links with one href share their address, and an index page may have thousands of them.
  const found = new Map<Address, { link: PendingLink; target: LinkTarget | undefined }>();
  for (const link of links) {
    const { address, origin, element, page } = link;
    const local = is(element, ABBREVIATION) ? undefined : findOnPage(run, link);
    if (local) {
      onPage.push([link, local]);
      continue;
    }
    const bound =
      address.topic === '.'
        ? { ...address, path: origin.host?.file ?? address.path, topic: origin.host?.topic }
        : address;
    let known = found.get(bound);
    if (!known || known.link.page !== page || known.link.origin.branch !== origin.branch) {
      known = { link, target: findElsewhere(run, bound, { page, branch: origin.branch }) };
      found.set(bound, known);
    }
    complete(run, link, known.target);
  }
  for (const [link, target] of onPage) complete(run, link, target);
}
