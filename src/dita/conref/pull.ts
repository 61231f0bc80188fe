import type { Element, Node } from '../../xml/tree.js';
import { type Address, describeAddress } from '../address.js';
import { specializedConditions, without } from '../attributes.js';
import { baseNameOf, baseTypeOf, is } from '../classes.js';
import { appendText } from '../resolve/nodes.js';
import { nestedPull, type Origin, type Pushed } from '../resolve/origin.js';
import type { Run } from '../resolve/run.js';
import { mergeReference } from './merge.js';
import { ancestorsOf, isHidden, type Place, placeOf, rangeOf } from './places.js';
import { pushesInto } from './push.js';
import { conrefAddress } from './target.js';

interface Found {
  path: string;
  root: Element;
  place: Place;
  props: readonly string[];
}

const MAX_CHAIN = 64;
const REFERENCE = ['conref', 'conkeyref', 'conrefend', 'conaction'];

export function withoutReference(source: Element): Element {
  return { ...source, attributes: without(source.attributes, REFERENCE) };
}

/** `#./id` is sought in the using topic, and failing that in the one where the reference is written. */
function candidatesFor(address: Address, { host, file, topic }: Origin): Address[] {
  if (address.topic !== '.') return [address];
  const written = { ...address, topic: address.path === file ? topic : undefined };
  return host && address.path === file ? [{ ...address, path: host.file, topic: host.topic }, written] : [written];
}

function findTarget(run: Run, source: Element, origin: Origin): Found | undefined {
  const address = conrefAddress(run, source, origin);
  if (!address) return undefined;
  for (const candidate of candidatesFor(address, origin)) {
    const { path } = candidate;
    const kind = run.facts.ask('file', path)?.kind;
    if (kind !== 'topic' && kind !== 'map') break;
    const document = run.document(path);
    if (!document) return undefined;
    if (!document.root && !origin.isQuiet) run.diagnostics.add(document.diagnostics);
    if (!document.root) break;
    const declared = specializedConditions(document.root).filter((name) => !origin.props.includes(name));
    const props = declared.length > 0 ? [...origin.props, ...declared] : origin.props;
    const place = placeOf(document.root, candidate, origin.profile.hider(props));
    if (place) return { path, root: document.root, place, props };
  }
  run.report('error', 'missing-target', `There is nothing to reuse at ${describeAddress(address)}.`, origin, source);
  return undefined;
}

/** The end is sought in the topic of the start, whatever file it names: with `conkeyref` that is the rule. */
function nodesFrom(run: Run, source: Element, origin: Origin, { root, place, props }: Found): Node[] {
  const { conrefend } = source.attributes;
  if (!conrefend) return [place.element];
  const id = conrefend.trim().split(/[#/]/).at(-1);
  const end = is(place.element, 'topic/topic') ? { topic: id } : { topic: place.topic, element: id };
  const range = rangeOf(place, placeOf(root, end, origin.profile.hider(props)));
  const message = `The range does not end at a later sibling of its start: ${conrefend}.`;
  if (!range) run.report('error', 'invalid-range', message, origin, source);
  return range ?? [place.element];
}

/** Reused content keeps the language and direction that it has where it is written. */
function keepLanguage(copy: Element, lineage: Element[], origin: Origin): void {
  for (const [name, around] of [
    ['xml:lang', origin.lang],
    ['dir', origin.dir],
  ] as const) {
    const value = lineage.find(({ attributes }) => attributes[name])?.attributes[name];
    if (value && value.toLowerCase() !== (copy.attributes[name] ?? around)?.toLowerCase())
      copy.attributes[name] = value;
  }
}

function originOfPushed(run: Run, { file, topic, props }: Pushed, origin: Origin): Origin {
  const root = run.document(file)?.root;
  const pushes = root && pushesInto(run, file, root, origin);
  return { ...origin, file, topic, props: [...origin.props, ...props], pushes, pull: nestedPull(origin) };
}

/** Gives the first element of a pull the id of the element that it stands for. */
function handOverId(run: Run, source: Element, origin: Origin, copies: Node[]): void {
  const { id } = source.attributes;
  const first = copies.find((node) => node.type === 'element');
  if (!id || !first) return;
  first.attributes.id = id;
  if (!run.ids.claim(first, id, origin))
    run.report('warning', 'duplicate-id', `The id "${id}" is used twice.`, origin, source);
}

function copyPushed(run: Run, pushed: Pushed, target: Element, origin: Origin, output: Node[]): void {
  if (run.open.has(pushed.element) || !run.mayReuse(origin, target)) return;
  const inner = originOfPushed(run, pushed, origin);
  const start = output.length;
  run.open.add(pushed.element);
  if (pushed.action === 'pushreplace') {
    const { attributes } = mergeReference(pushed.element, pushed.file, withoutReference(target), pushed.file);
    if (target.attributes.class) attributes.class = target.attributes.class;
    run.copy({ ...pushed.element, name: target.name, attributes }, inner, output);
    handOverId(run, pushed.element.attributes.id ? pushed.element : target, origin, output.slice(start));
  } else run.copy({ ...pushed.element, attributes: without(pushed.element.attributes, ['conaction']) }, inner, output);
  run.open.delete(pushed.element);
}

/** Copies what is pushed before an element, then the element or what replaces it, then what is pushed after. */
export function copyWithPushes(
  run: Run,
  target: Element,
  pushes: Pushed[],
  origin: Origin,
  output: Node[],
  standIn: Element = { ...target },
): void {
  const withAction = (action: string) => pushes.filter((pushed) => pushed.action === action);
  const [replacement, rival] = withAction('pushreplace');
  if (replacement && rival) {
    const message = `${replacement.file} replaces the same element, and comes first.`;
    run.report('warning', 'invalid-push', message, { ...origin, file: rival.file }, rival.element);
  }
  for (const pushed of withAction('pushbefore')) copyPushed(run, pushed, standIn, origin, output);
  if (replacement) copyPushed(run, replacement, standIn, origin, output);
  else run.copy(standIn, origin, output);
  for (const pushed of withAction('pushafter')) copyPushed(run, pushed, standIn, origin, output);
}

function copyRange(run: Run, source: Element, origin: Origin, found: Found, inner: Origin, output: Node[]): void {
  const nodes = nodesFrom(run, source, origin, found);
  const ancestors = ancestorsOf(found.place);
  run.spend(origin, nodes);
  for (const [index, node] of nodes.entries()) {
    if (node.type === 'text') appendText(output, node.value);
    if (node.type === 'text' || inner.profile.excludes(node.attributes, inner.props)) continue;
    const isEnd = index === 0 || index === nodes.length - 1;
    const takesAttributes = nodes.length === 1 || baseTypeOf(node) === baseTypeOf(source);
    const standIn = takesAttributes
      ? mergeReference(source, origin.file, node, found.path)
      : { ...node, attributes: without(node.attributes, ['id']) };
    const isTopic = is(node, 'topic/topic');
    const keepsId = isEnd ? isTopic && !(index === 0 && source.attributes.id) : true;
    if (keepsId && node.attributes.id) standIn.attributes.id = node.attributes.id;

    keepLanguage(standIn, [node, ...ancestors], origin);
    // What is pushed beside an element is no part of it, but it is part of a range.
    const pushes = inner.pushes?.get(node)?.filter(({ action }) => nodes.length > 1 || action === 'pushreplace');
    const within = isTopic ? { ...inner, topic: node.attributes.id } : inner;
    run.open.add(node);
    if (pushes) copyWithPushes(run, node, pushes, within, output, standIn);
    else run.copy(standIn, within, output);
    run.open.delete(node);
  }
}

/** Copies what a content reference stands for. Where it leads nowhere, the element stands as it is written. */
export function pull(run: Run, source: Element, origin: Origin, output: Node[]): void {
  const found = run.mayReuse(origin, source) ? findTarget(run, source, origin) : undefined;
  const isCycle = found && (run.open.has(found.place.element) || (origin.pull?.depth ?? 0) >= MAX_CHAIN);
  if (isCycle) {
    const message = `This content reference leads back to itself, or through over ${MAX_CHAIN} others.`;
    run.report('error', 'conref-cycle', message, origin, source);
  }
  if (!found || isCycle) {
    run.copy(withoutReference(source), origin, output);
    return;
  }
  const { path, root, place, props } = found;
  if (isHidden(place.parent, origin.profile.hider(props))) return;
  if (baseTypeOf(source) && baseTypeOf(place.element) && baseNameOf(source) !== baseNameOf(place.element)) {
    run.report(
      'warning',
      'type-mismatch',
      `<${source.name}> reuses a <${place.element.name}>, which is of another type.`,
      origin,
      source,
    );
  }
  const pushes = pushesInto(run, path, root, origin);
  const start = output.length;
  copyRange(
    run,
    source,
    origin,
    found,
    { ...origin, file: path, topic: place.topic, props, pushes, pull: nestedPull(origin) },
    output,
  );
  handOverId(run, source, origin, output.slice(start));
}
