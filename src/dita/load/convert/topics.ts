import { childElements, type Element, elementsIn, type Node, textOf } from '../../../xml/index.js';
import { fileNameOf } from '../../common/address.js';
import { isContentReference, tokensOf, without } from '../../common/attributes.js';
import { make, trimmed } from './nodes.js';
import { bodyOf, TASK_SECTIONS, TOPIC_TYPES } from './topic-types.js';

/** How a row of blocks becomes topics. Headings stand among the blocks as `h1` to `h6`. */
export interface TopicRules {
  /** Whether every heading below the first level starts a section, as in Lightweight DITA. */
  hasSections: boolean;
  /** Whether a topic's first paragraph is its short description. */
  hasShortdesc: boolean;
  /** For a file that has no heading of the first level. */
  title: string;
  /** Of each topic that names none, and has no parent to take one from. */
  type?: string;
  /** These belong to the first topic. */
  id?: string;
  prolog?: Element;
}

interface Draft {
  level: number;
  type: string;
  heading: Element;
  blocks: Element[];
  /** The section that further blocks go into. */
  section?: Element;
  nested: Draft[];
}

export function levelOf({ name }: Element): number {
  return /^h[1-6]$/.test(name) ? Number(name[1]) : 0;
}

export function titleFromPath(path: string): string {
  return fileNameOf(path)
    .replace(/\.[^.]+$/, '')
    .replace(/[-_]+/g, ' ');
}

/** Removes the first of these classes that the element has, and gives it. */
function takeClass(element: Element, names: readonly string[]): string | undefined {
  const classes = tokensOf(element.attributes.outputclass);
  const found = classes.find((name) => names.includes(name));
  const rest = classes.filter((name) => name !== found).join(' ');
  element.attributes = { ...without(element.attributes, ['outputclass']), ...(rest && { outputclass: rest }) };
  return found;
}

/** Makes ids from headings, as GitHub and DITA-OT do. */
export class HeadingIds {
  readonly #taken: Set<string | undefined>;
  readonly #counts = new Map<string, number>();

  constructor(blocks: readonly Element[]) {
    this.#taken = new Set(elementsIn(blocks).map(({ attributes }) => attributes.id));
  }

  of(heading: Element): string {
    if (heading.attributes.id) return heading.attributes.id;
    const words = textOf(heading).trim().toLowerCase();
    const base = words.replace(/[^\p{L}\p{M}\p{N}\s_-]/gu, '').replace(/\s/g, '-') || 'topic';
    let [id, count] = [base, this.#counts.get(base) ?? 0];
    while (this.#taken.has(id)) id = `${base}-${++count}`;
    this.#counts.set(base, count);
    this.#taken.add(id);
    return id;
  }
}

const titleOf = (heading: Element): Element => make('title', {}, trimmed(heading.children), heading);

function draftsOf(blocks: readonly Element[], rules: TopicRules, ids: HeadingIds): Draft[] {
  const roots: Draft[] = [];
  const open: Draft[] = [];
  const first = blocks.find((block) => levelOf(block) === 1) ?? make('h1', {}, rules.title);
  if (rules.id) first.attributes.id ??= rules.id;
  // Whatever stands before the title belongs to its topic.
  for (const block of [first, ...blocks.filter((each) => each !== first)]) {
    const level = levelOf(block);
    const current = open.at(-1);
    if (level === 0) {
      (current?.section?.children ?? current?.blocks)?.push(block);
      continue;
    }
    // Steps have no title, so their heading only ends the section before them.
    if (level > 1 && current?.type === 'task' && takeClass(block, ['steps'])) {
      current.section = undefined;
      continue;
    }
    block.attributes.id = ids.of(block);
    const named = level > 1 ? takeClass(block, ['section', 'example', ...TASK_SECTIONS]) : undefined;
    const isSection = level > 1 && (named !== undefined || rules.hasSections);
    // A section cannot follow a nested topic, so one beside such a topic goes back into their parent's body.
    while (open.length > (level > 1 ? 1 : 0) && (open.at(-1)?.level ?? 0) >= level) open.pop();
    const parent = open.at(-1);
    if (isSection && parent) {
      const name = named && (named === 'example' || parent.type === 'task') ? named : 'section';
      parent.section = make(name, block.attributes, titleOf(block), block);
      parent.blocks.push(parent.section);
    } else {
      const type = takeClass(block, TOPIC_TYPES) ?? parent?.type ?? rules.type ?? 'topic';
      const draft: Draft = { level, type, heading: block, blocks: [], nested: [] };
      (parent?.nested ?? roots).push(draft);
      open.push(draft);
    }
  }
  return roots;
}

function topicOf({ type, heading, blocks, nested }: Draft, rules: TopicRules, prolog?: Element): Element {
  const [lead] = blocks;
  const isShortdesc =
    lead?.name === 'p' &&
    (takeClass(lead, ['shortdesc']) !== undefined || (rules.hasShortdesc && !isContentReference(lead.attributes)));
  const content = [
    titleOf(heading),
    isShortdesc && make('shortdesc', lead.attributes, lead.children, lead),
    prolog,
    bodyOf(type, blocks.slice(isShortdesc ? 1 : 0)),
    nested.map((draft) => topicOf(draft, rules)),
  ];
  return make(type, heading.attributes, content, heading);
}

export function topicsOf(blocks: readonly Element[], rules: TopicRules, ids: HeadingIds): Element[] {
  return draftsOf(blocks, rules, ids).map((draft, at) => topicOf(draft, rules, at === 0 ? rules.prolog : undefined));
}

/** Replaces what DITA has no element for: headings and articles where no topic or section can stand, and quotations. */
export function flatten(root: Element): void {
  const isBare = (node: Node): node is Element =>
    node.type === 'element' && node.name === 'blockquote' && Object.keys(node.attributes).length === 0;
  const unwrap = (nodes: Node[]): Node[] => nodes.flatMap((node) => (isBare(node) ? unwrap(node.children) : node));
  for (const element of elementsIn([root])) {
    if (element.children.some(isBare)) element.children = unwrap(element.children);
    if (levelOf(element) > 0) Object.assign(element, { name: 'p', children: [make('b', {}, element.children)] });
    else if (element.name === 'article' || element.name === 'blockquote') element.name = 'div';
  }
}

/** DITA addresses an element as `#topic/element`, where HTML and Markdown write `#element`. */
function qualifyFragments(topics: readonly Element[], root: Element): void {
  const addresses = new Map<string, string>();
  const visit = (element: Element, topic: string | undefined): void => {
    const { id } = element.attributes;
    const isTopic = element.name === 'topic' || TOPIC_TYPES.includes(element.name);
    if (id && (isTopic || !addresses.has(`#${id}`))) addresses.set(`#${id}`, isTopic ? `#${id}` : `#${topic}/${id}`);
    for (const child of childElements(element)) visit(child, isTopic ? id : topic);
  };
  for (const topic of topics) visit(topic, undefined);
  for (const { attributes } of elementsIn([root])) {
    for (const name of ['href', 'conref']) {
      const address = addresses.get(attributes[name] ?? '');
      if (address) attributes[name] = address;
    }
  }
}

/** The root element of a file that holds these topics. */
export function rootOf(topics: readonly Element[]): Element {
  const root = (topics.length === 1 && topics[0]) || make('dita', {}, topics);
  flatten(root);
  qualifyFragments(topics, root);
  return root;
}
