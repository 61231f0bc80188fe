import { changed, type Element, type Node } from '../../../../xml/index.js';
import { type DitaAddress, describeAddress } from '../../../common/address.js';
import { specializedConditions, without } from '../../../common/attributes.js';
import { baseNameOf, baseTypeOf, is } from '../../../common/classes.js';
import { mergeReference, withoutReference } from '../../../common/conref.js';
import {
  conrefRange,
  elementsAbove,
  findReferencedElement,
  type IndexedElement,
  isHidden,
} from '../../../common/id-index.js';
import { nestedReuse, type WalkContext } from '../../state/context.js';
import { appendText } from '../../state/nodes.js';
import { handOverId, keepLanguage } from './identity.js';
import { pushesInto, receivePushes } from './push.js';
import { conrefAddress } from './target.js';

interface Found {
  path: string;
  root: Element;
  indexed: IndexedElement;
  props: readonly string[];
}

const MAX_CHAIN = 64;

/** `#./id` is looked up in the using topic, then in the topic where the reference is written. */
function candidatesFor(address: DitaAddress, { host, file, topic }: WalkContext): DitaAddress[] {
  if (address.topic !== '.') return [address];
  const written = { ...address, topic: address.path === file ? topic : undefined };
  return host && address.path === file ? [{ ...address, path: host.file, topic: host.topic }, written] : [written];
}

function findTarget(source: Element, context: WalkContext): Found | undefined {
  const address = conrefAddress(source, context);
  if (!address) return undefined;
  for (const candidate of candidatesFor(address, context)) {
    const { path } = candidate;
    const kind = context.state.queries.ask('file', path)?.kind;
    if (kind !== 'topic' && kind !== 'map') break;
    const document = context.state.document(path);
    if (!document) return undefined;
    if (!document.root && !context.isTextOnly) context.state.diagnostics.add(document.diagnostics);
    if (!document.root) break;
    const declared = specializedConditions(document.root).filter((name) => !context.props.includes(name));
    const props = declared.length > 0 ? [...context.props, ...declared] : context.props;
    const indexed = findReferencedElement(document.root, candidate, source, context.profile.exclusionTest(props));
    if (indexed) return { path, root: document.root, indexed, props };
  }
  context.report('error', 'missing-target', `There is nothing to reuse at ${describeAddress(address)}.`, source);
  return undefined;
}

function nodesFrom(source: Element, context: WalkContext, { indexed, props }: Found): Node[] {
  const { conrefend } = source.attributes;
  if (!conrefend) return [indexed.element];
  const range = conrefRange(indexed, conrefend, context.profile.exclusionTest(props));
  const message = `The range does not end at a later sibling of its start: ${conrefend}.`;
  if (!range) context.report('error', 'invalid-range', message, source);
  return range ?? [indexed.element];
}

function reportCycle(source: Element, context: WalkContext): void {
  const message = `This content reference leads back to itself, or through over ${MAX_CHAIN} others.`;
  context.report('error', 'conref-cycle', message, source);
}

/** The ends of a range give up their ids, and only elements of the referencing one's type take its attributes. */
function replacementFor(source: Element, from: string, nodes: Node[], node: Element, to: string): Element {
  const takesAttributes = nodes.length === 1 || baseTypeOf(node) === baseTypeOf(source);
  const merged = takesAttributes
    ? mergeReference(source, from, node, to)
    : changed(node, { attributes: without(node.attributes, ['id']) });
  const isEnd = node === nodes[0] || node === nodes.at(-1);
  const needsId = is(node, 'topic/topic') && !(node === nodes[0] && source.attributes.id);
  if (node.attributes.id && (!isEnd || needsId)) merged.attributes.id = node.attributes.id;
  return merged;
}

function copyFound(source: Element, context: WalkContext, found: Found, output: Node[]): void {
  const { path: file, root, indexed, props } = found;
  const nodes = nodesFrom(source, context, found);
  const ancestors = elementsAbove(indexed);
  const pushes = pushesInto(context.state, file, root, context);
  const inner = context.with({ file, topic: indexed.topic, props, pushes, reuse: nestedReuse(context) });
  context.chargeReuse(nodes);
  for (const node of nodes) {
    if (node.type === 'text') appendText(output, node);
    else if (node === source || context.state.open.has(node)) reportCycle(source, context);
    else if (!context.profile.excludes(node.attributes, props)) {
      const merged = replacementFor(source, context.file, nodes, node, file);
      keepLanguage(merged, [node, ...ancestors], context);
      // Content pushed before or after an element is reused only as part of a range.
      const received = pushes?.get(node)?.filter(({ action }) => nodes.length > 1 || action === 'pushreplace');
      const within = is(node, 'topic/topic') ? inner.with({ topic: node.attributes.id }) : inner;
      context.state.open.add(node);
      if (received) receivePushes(merged, received, within, output);
      else within.copy(merged, output);
      context.state.open.delete(node);
    } else context.state.omit(node, output);
  }
}

function checkType(source: Element, context: WalkContext, target: Element): void {
  if (!baseTypeOf(source) || !baseTypeOf(target) || baseNameOf(source) === baseNameOf(target)) return;
  const message = `<${source.name}> reuses a <${target.name}>, which is of another type.`;
  context.report('warning', 'type-mismatch', message, source);
}

/** An author who sees no condition on the reused element expects it to show, as it does in DITA-OT. */
function reportEmptied(source: Element, context: WalkContext, { path, indexed, props }: Found): void {
  if (context.profile.exclusionTest(props)(indexed.element)) return;
  const address = describeAddress({
    path,
    topic: indexed.topic,
    element: is(indexed.element, 'topic/topic') ? undefined : indexed.element.attributes.id,
  });
  const message = `Nothing is reused from ${address}, since an element around it is excluded. Move it out of that element.`;
  context.report('warning', 'excluded-reuse', message, source);
}

/** Copies the referenced content. If there is none, the referencing element is copied as it is. */
export function pull(source: Element, context: WalkContext, output: Node[]): void {
  const found = context.mayReuse(source) ? findTarget(source, context) : undefined;
  const isCycle = found && (context.state.open.has(found.indexed.element) || (context.reuse?.depth ?? 0) >= MAX_CHAIN);
  if (isCycle) reportCycle(source, context);
  if (!found || isCycle) context.copy(withoutReference(source), output);
  else if (isHidden(found.indexed.parent, context.profile.exclusionTest(found.props))) {
    reportEmptied(source, context, found);
    context.state.omit(found.indexed.element, output);
  } else {
    checkType(source, context, found.indexed.element);
    const start = output.length;
    copyFound(source, context, found, output);
    handOverId(source, context, output.slice(start));
  }
}
