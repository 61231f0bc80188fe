import { changed, type Element, type Node } from '../../xml/index.js';
import { type Attributes, hasOnlyClass, isContentReference, only, USE_TARGET } from '../common/attributes.js';
import { baseTypeOf, topicTypes, typesIn } from '../common/classes.js';
import { withoutReference } from '../common/conref.js';
import { INCLUDES, isInclude } from '../load/summary/references.js';
import { claimId } from './handlers/conref/identity.js';
import { pull } from './handlers/conref/pull.js';
import { checkPush, isPushedWithin, receivePushes } from './handlers/conref/push.js';
import { include } from './handlers/include.js';
import { applyKeys } from './handlers/keyref.js';
import { applyHref } from './handlers/links/href.js';
import { mendRowSpans } from './handlers/row-spans.js';
import type { HostTopic, WalkContext } from './state/context.js';
import { appendText } from './state/nodes.js';

const LINK_LISTS = new Set(['topic/related-links', 'topic/linkpool', 'topic/linklist']);
const UNREAD = new Set(topicTypes('draft-comment required-cleanup indexterm prolog titlealts data data-about alt'));
const ACTIVE_TYPES = new Set([...topicTypes('topic foreign link tgroup simpletable'), ...UNREAD, ...INCLUDES]);
const NO_CHILDREN: Node[] = [];
const LINK_DEFAULTS = ['role', 'otherrole', 'scope', 'format'];

/** The context for an element's children. Most elements change nothing, and share their parent's. */
function contextWithin(copy: Element, type: string | undefined, context: WalkContext): WalkContext {
  const { 'xml:lang': lang = context.lang, dir = context.dir, id } = copy.attributes;
  const inner = lang === context.lang && dir === context.dir ? context : context.with({ lang, dir });
  if (type === 'topic/foreign') return inner.with({ isForeign: true });
  if (type !== undefined && UNREAD.has(type)) return inner.with({ isUnread: true });
  if (type === 'topic/topic') {
    const host: HostTopic = { file: context.file, topic: id ?? context.topic, output: copy, ids: new Map() };
    if (!context.isTextOnly) context.state.ids.addTopic(host, copy);
    return inner.with({ topic: host.topic, host });
  }
  if (type === undefined || !LINK_LISTS.has(type)) return inner;
  return inner.with({ linkDefaults: { ...context.linkDefaults, ...only(copy.attributes, LINK_DEFAULTS) } });
}

function applyConditions(copy: Element, context: WalkContext): void {
  const { profile, props } = context;
  for (const value of profile.controlled.uncontrolledValuesOn(copy)) {
    context.report('warning', 'uncontrolled-value', `The subject scheme does not allow ${value}.`, copy);
  }
  if (profile.decorates) context.state.decorate(copy, profile.decorationOf(copy.attributes, props));
}

function copyChildren({ children }: Element, context: WalkContext): Node[] {
  if (context.reuse) context.chargeReuse(children);
  // Most elements hold one text. An array that grows by `push` would take several times the memory.
  if (children.length === 0) return [];
  const only = children.length === 1 ? children[0] : undefined;
  if (only?.type === 'text') return [only];
  const copies: Node[] = [];
  context.state.depth++;
  for (const child of children) {
    if (child.type === 'element') copy(child, context, copies);
    else appendText(copies, child);
  }
  context.state.depth--;
  return copies;
}

function copyElement(source: Element, written: Attributes, context: WalkContext): Element {
  const { name, line, column } = source;
  const type = baseTypeOf(source);
  const attributes: Attributes = type === 'topic/link' ? { ...context.linkDefaults } : {};
  for (const attribute in written) {
    const value = written[attribute];
    if (value !== undefined && value !== USE_TARGET && attribute !== 'keyref') attributes[attribute] = value;
  }
  const copied: Element = { type: 'element', name, attributes, children: NO_CHILDREN, line, column };
  const isDita = type !== undefined || !context.isForeign;
  const inner = contextWithin(copied, type, context);
  const { id } = attributes;
  if (id && isDita) claimId(copied, id, source, context);
  copied.children = copyChildren(source, inner);
  if (!isDita) return copied;
  if (type === 'topic/tgroup' || type === 'topic/simpletable') mendRowSpans(copied, context);
  if (!context.isTextOnly) applyConditions(copied, context);
  if (!applyKeys(copied, written.keyref, inner)) applyHref(copied, inner);
  return copied;
}

/** Whether an element needs no handler and has no attribute but `class`. Most elements are like this. */
function isPlain(attributes: Attributes): boolean {
  if (!hasOnlyClass(attributes)) return false;
  for (const type of typesIn(attributes.class)) if (ACTIVE_TYPES.has(type)) return false;
  return attributes.class !== undefined;
}

function copyKept(source: Element, attributes: Attributes, context: WalkContext, output: Node[]): void {
  const { conaction } = source.attributes;
  const pushes = context.pushes?.get(source);
  if (pushes) receivePushes(changed(source), pushes, context, output);
  else if (conaction && conaction !== USE_TARGET) {
    // Pushed content shows where it is written as well, unless that is the same page. Its mark shows nowhere.
    checkPush(source, context);
    if (conaction !== 'mark' && !isPushedWithin(source, context)) context.copy(withoutReference(source), output);
  } else if (isContentReference(source.attributes)) pull(source, context, output);
  else if (isInclude(source)) include(source, context, output);
  else output.push(copyElement(source, attributes, context));
}

/** Adds to `output` the result for a source element: nothing, a resolved copy, or the content that it reuses. */
export function copy(source: Element, context: WalkContext, output: Node[]): void {
  const attributes = context.profile.controlled.withDefaults(source);
  if (isPlain(attributes)) {
    const { name, line, column } = source;
    const children = copyChildren(source, context);
    output.push({ type: 'element', name, attributes: { class: attributes.class ?? '' }, children, line, column });
  } else if (!context.profile.excludes(attributes, context.props)) {
    const opens = attributes.id !== undefined && !context.state.open.has(source);
    if (opens) context.state.open.add(source);
    copyKept(source, attributes, context, output);
    if (opens) context.state.open.delete(source);
  } else context.state.omit(source, output);
}
