import type { Element, Node } from '../../xml/tree.js';
import { isContentReference, USE_TARGET } from '../attributes.js';
import { baseTypeOf } from '../classes.js';
import { include } from '../conref/include.js';
import { copyWithPushes, pull, withoutReference } from '../conref/pull.js';
import { checkPush } from '../conref/push.js';
import { applyKeys } from '../keys/keyref.js';
import { applyHref } from '../links/href.js';
import { isInclude } from '../summary/references.js';
import { appendText } from './nodes.js';
import type { Host, Origin } from './origin.js';
import type { Run } from './run.js';

const LINK_LISTS = new Set(['topic/related-links', 'topic/linkpool', 'topic/linklist']);
const LINK_DEFAULTS = ['role', 'otherrole', 'scope', 'format'];

/** What holds inside an element. Most change nothing, and share the origin of their parent. */
function originWithin(run: Run, copy: Element, type: string | undefined, origin: Origin): Origin {
  const { 'xml:lang': lang = origin.lang, dir = origin.dir, id } = copy.attributes;
  const inner = lang === origin.lang && dir === origin.dir ? origin : { ...origin, lang, dir };
  if (type === 'topic/foreign') return { ...inner, isForeign: true };
  if (type === 'topic/topic') {
    const host: Host = { file: origin.file, topic: id ?? origin.topic, output: copy, ids: new Map() };
    if (!origin.isQuiet) run.ids.addTopic(host, copy);
    return { ...inner, topic: host.topic, host };
  }
  if (type === undefined || !LINK_LISTS.has(type)) return inner;
  const own = Object.entries(copy.attributes).filter(([name]) => LINK_DEFAULTS.includes(name));
  return { ...inner, linkDefaults: { ...origin.linkDefaults, ...Object.fromEntries(own) } };
}

function applyConditions(run: Run, copy: Element, origin: Origin): void {
  const { profile, props } = origin;
  for (const stranger of profile.controlled.strangersOn(copy)) {
    run.report('warning', 'uncontrolled-value', `The subject scheme does not allow ${stranger}.`, origin, copy);
  }
  const decoration = profile.decorates ? profile.decorationOf(copy.attributes, props) : undefined;
  if (decoration) Object.assign(copy.attributes, decoration.passthrough);
  if (decoration?.flags.length) run.flagged.push({ element: copy, flags: decoration.flags });
}

function copyElement(run: Run, source: Element, origin: Origin): Element {
  const { name, line, column } = source;
  const attributes = { ...origin.profile.controlled.withDefaults(source) };
  for (const attribute in attributes) if (attributes[attribute] === USE_TARGET) delete attributes[attribute];
  const copy: Element = { type: 'element', name, attributes, children: [], line, column };
  const type = baseTypeOf(copy);
  const isDita = type !== undefined || !origin.isForeign;
  const inner = originWithin(run, copy, type, origin);
  const { id } = attributes;
  if (id && isDita && !run.ids.claim(copy, id, origin)) {
    run.report('warning', 'duplicate-id', `The id "${id}" is used twice.`, origin, source);
  }
  for (const child of source.children) {
    if (child.type === 'element') run.copy(child, inner, copy.children);
    else {
      if (origin.pull) run.spend(origin, child.value.length);
      appendText(copy.children, child.value);
    }
  }
  if (!isDita) return copy;
  if (type === 'topic/link') copy.attributes = { ...origin.linkDefaults, ...attributes };
  if (!origin.isQuiet) applyConditions(run, copy, origin);
  if (!applyKeys(run, copy, inner)) applyHref(run, copy, inner);
  return copy;
}

function copyKept(run: Run, source: Element, origin: Origin, output: Node[]): void {
  const { conaction } = source.attributes;
  const pushes = origin.pushes?.get(source);
  if (pushes) copyWithPushes(run, source, pushes, origin, output);
  else if (conaction && conaction !== USE_TARGET) {
    // Pushed content shows where it is written as well. Its mark shows nowhere.
    checkPush(run, source, origin);
    if (conaction !== 'mark') run.copy(withoutReference(source), origin, output);
  } else if (isContentReference(source.attributes)) pull(run, source, origin, output);
  else if (isInclude(source)) include(run, source, origin, output);
  else output.push(copyElement(run, source, origin));
}

/** Adds to `output` what a source element comes to: nothing, a resolved copy, or the content that it reuses. */
export function copy(run: Run, source: Element, origin: Origin, output: Node[]): void {
  if (origin.pull) run.spend(origin);
  if (origin.profile.excludes(origin.profile.controlled.withDefaults(source), origin.props)) return;
  const opens = source.attributes.id !== undefined && !run.open.has(source);
  if (opens) run.open.add(source);
  run.depth++;
  copyKept(run, source, origin, output);
  run.depth--;
  if (opens) run.open.delete(source);
}
