import { append, remember } from '../../../../util/index.js';
import { changed, childElements, type Element, type Node } from '../../../../xml/index.js';
import { type DitaAddress, describeAddress } from '../../../common/address.js';
import { specializedConditions, without } from '../../../common/attributes.js';
import { is } from '../../../common/classes.js';
import { markerOf, mergeReplacement } from '../../../common/conref.js';
import { findReferencedElement } from '../../../common/id-index.js';
import type { MapContext } from '../../../publication/model/model.js';
import { nestedReuse, type PushedElement, type Pushes, type WalkContext } from '../../state/context.js';
import { isRow, rowsBelow } from '../../state/nodes.js';
import type { WalkState } from '../../state/state.js';
import { handOverId, keepLanguage } from './identity.js';
import { conrefAddress } from './target.js';

/** A push as written. `marker` is the element that names the target: the pushed one itself, or its `mark`. */
interface Instruction {
  action: string;
  element: Element;
  marker?: Element;
  ancestors: Element[];
}

const instructionsByRoot = new WeakMap<Element, Map<Element, Instruction>>();

function instructionsIn(root: Element): Map<Element, Instruction> {
  return remember(instructionsByRoot, root, () => {
    const instructions = new Map<Element, Instruction>();
    const visit = (siblings: Element[], ancestors: Element[]): void => {
      for (const [index, element] of siblings.entries()) {
        const action = element.attributes.conaction;
        if (action?.startsWith('push')) {
          instructions.set(element, { action, element, marker: markerOf(siblings, index, action), ancestors });
        }
        visit(childElements(element), [...ancestors, element]);
      }
    };
    visit([root], []);
    return instructions;
  });
}

const topicOf = ({ ancestors }: Instruction) => ancestors.findLast((above) => is(above, 'topic/topic'))?.attributes.id;

/** Adds what the document `source` pushes into the file at `path`, whose root element is `root`. */
function collectPushes(source: Element, pusher: WalkContext, path: string, root: Element, pushes: Pushes): void {
  const props = specializedConditions(source);
  const hides = pusher.profile.exclusionTest([...props, ...specializedConditions(root)]);
  for (const instruction of instructionsIn(source).values()) {
    const { action, element, marker, ancestors } = instruction;
    if (!marker || [...ancestors, element, marker].some(hides)) continue;
    const address = conrefAddress(marker, pusher);
    if (address?.path !== path) continue;
    const topic = topicOf(instruction);
    const target = findReferencedElement(
      root,
      address.topic === '.' ? { ...address, topic } : address,
      marker,
      hides,
    )?.element;
    if (!target || target === element || pushes.get(target)?.some((pushed) => pushed.element === element)) continue;
    append(pushes, target, { action, element, ancestors, file: pusher.file, topic, props });
  }
}

/** What the topics of the publication, and the file itself, push to its elements. */
export function pushesInto(state: WalkState, path: string, root: Element, at: MapContext): Pushes | undefined {
  const key = `${at.scope}|${at.branch}|${path}`;
  if (!state.pushes.has(key)) {
    const pushes: Pushes = new Map();
    for (const pusher of state.queries.ask('pushers', path, at.scope, at.branch)) {
      const source = state.document(pusher.path)?.root;
      if (!source) continue;
      const context = state.contextIn(pusher.path, { scope: pusher.scope, branch: at.branch }, { isTextOnly: true });
      collectPushes(source, context, path, root, pushes);
    }
    state.pushes.set(key, pushes.size > 0 ? pushes : undefined);
  }
  return state.pushes.get(key);
}

/** Whether an element that pushes has its target in its own file. */
export function isPushedWithin(source: Element, { pushes }: WalkContext): boolean {
  return [...(pushes?.values() ?? [])].some((received) => received.some(({ element }) => element === source));
}

/** An id that stands alone may be that of any element in the file, which its summary does not tell. */
function isInFile(address: DitaAddress, marker: Element, context: WalkContext): boolean {
  if (address.topic !== undefined && address.element !== undefined) return false;
  const isTopic = context.state.queries.ask('file', address.path)?.kind === 'topic';
  const root = isTopic ? context.state.document(address.path)?.root : undefined;
  return root !== undefined && findReferencedElement(root, address, marker, () => false) !== undefined;
}

/** Reports, on the page of the topic that pushes, a push whose target is not in its file's summary. */
export function checkPush(source: Element, context: WalkContext): void {
  if (context.reuse) return;
  const root = context.state.document(context.file)?.root;
  const instruction = root && instructionsIn(root).get(source);
  if (!instruction) return;
  if (!instruction.marker) {
    const message = `conaction="${instruction.action}" needs an element with conaction="mark" next to it.`;
    context.report('error', 'invalid-push', message, source);
    return;
  }
  const address = conrefAddress(instruction.marker, context);
  if (!address) return;
  const topic = (address.topic === '.' ? context.topic : address.topic) ?? '';
  const found = address.element
    ? context.state.queries.ask('element', address.path, topic, address.element, context.branch)
    : context.state.queries.ask('topic', address.path, topic, '', context.branch).outline;
  if (typeof found !== 'object' && !isInFile(address, instruction.marker, context)) {
    const message = `There is nothing to push to at ${describeAddress(address)}.`;
    context.report('error', 'missing-target', message, source);
  }
}

function contextOf({ file, topic, props }: PushedElement, context: WalkContext): WalkContext {
  const root = context.state.document(file)?.root;
  const pushes = root && pushesInto(context.state, file, root, context);
  return context.with({ file, topic, props: [...context.props, ...props], pushes, reuse: nestedReuse(context) });
}

function copyPushed(pushed: PushedElement, target: Element, context: WalkContext, output: Node[]): void {
  const { action, element, file, ancestors } = pushed;
  if (context.state.open.has(element) || !context.mayReuse(target)) return;
  const replaces = action === 'pushreplace';
  const merged = replaces
    ? mergeReplacement(element, file, target, context.file)
    : changed(element, { attributes: without(element.attributes, ['conaction']) });
  keepLanguage(merged, [element, ...ancestors.toReversed()], context);
  // A row with spans of its own takes over those of the row that it replaces.
  const isNewRow = isRow(target) && !(replaces && childElements(element).some(rowsBelow));
  if (isNewRow && replaces) context.state.omit(target, output);
  const start = output.length;
  context.state.open.add(element);
  contextOf(pushed, context).copy(merged, output);
  context.state.open.delete(element);
  if (isNewRow) for (const row of output.slice(start)) context.state.pushedRows.add(row);
  if (replaces) handOverId(element.attributes.id ? element : target, context, output.slice(start));
}

/**
 * Copies what is pushed before an element, then the element or what replaces it, then what is pushed after.
 * `target` stands in for the source element, so that copying it does not receive the pushes again.
 */
export function receivePushes(target: Element, pushes: PushedElement[], context: WalkContext, output: Node[]): void {
  const withAction = (action: string) => pushes.filter((pushed) => pushed.action === action);
  const [replacement, second] = withAction('pushreplace');
  if (replacement && second) {
    const message = `${replacement.file} replaces the same element, and comes first.`;
    context.with({ file: second.file }).report('warning', 'invalid-push', message, second.element);
  }
  for (const pushed of withAction('pushbefore')) copyPushed(pushed, target, context, output);
  if (replacement) copyPushed(replacement, target, context, output);
  else context.copy(target, output);
  for (const pushed of withAction('pushafter')) copyPushed(pushed, target, context, output);
}
