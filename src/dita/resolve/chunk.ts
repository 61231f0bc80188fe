import { childElements, type Element, element, type Node, text } from '../../xml/index.js';
import { childOf, create, descendantsOf, is } from '../common/classes.js';
import { Diagnostics } from '../common/diagnostic.js';
import { isBlank } from '../common/text.js';
import { type Chunk, type ChunkPlan, isSplitOff, type Part } from '../publication/chunks/plan.js';
import { urlOfPlace } from '../publication/model/places.js';
import type { Entry, Linker, Page, Place, ResolvedTopic, TrackedTitle } from '../publication/model/publication.js';
import { nest, topicsOf } from './chunk-topics.js';
import { insertAfter } from './state/nodes.js';

/** What a chunk is made from. */
export interface ChunkInputs {
  plan: ChunkPlan;
  sources: ChunkSources;
  titleAt(node: number): Promise<TrackedTitle>;
  titleOf(entry: Entry): Promise<TrackedTitle>;
}

const HIERARCHY = ['parent', 'child', 'previous', 'next', 'sibling'];
/** A URL that stands for an unchunked page. XML cannot hold its first character, so no author wrote it. */
const STAND_IN = /^\0(\d+)(?:#([^/]*)(\/.*)?)?$/s;

const isTopic = (node: Node): boolean => is(node, 'topic/topic');

/** A resolved page whose links to other pages are stand-ins, each for one of `targets`. Never change it. */
interface ChunkSource {
  resolved: ResolvedTopic | undefined;
  targets: Page[];
}

/** Resolves pages as they are without `chunk`. It keeps the last, since a split file gives many chunks in a row. */
export class ChunkSources {
  private last?: { page: Page; linker: Linker; source: Promise<ChunkSource> };

  constructor(
    private readonly plan: ChunkPlan,
    private readonly resolve: (page: Page, linker: Linker) => Promise<ResolvedTopic | undefined>,
  ) {}

  get(page: Page, linker: Linker): Promise<ChunkSource> {
    if (this.last?.page !== page || this.last.linker !== linker)
      this.last = { page, linker, source: this.load(page, linker) };
    return this.last.source;
  }

  private async load(page: Page, linker: Linker): Promise<ChunkSource> {
    const targets: Page[] = [];
    const standIns: Linker = {
      resource: (path) => linker.resource(path),
      page: (other) =>
        !other.map && this.plan.places.has(other.name) ? `\0${targets.push(other) - 1}` : linker.page(other),
    };
    return { resolved: await this.resolve(page, standIns), targets };
  }
}

/** Resolves the pages that one chunk is made from, and puts their topics together. */
class ChunkWriter {
  private readonly diagnostics = new Diagnostics();
  private readonly assets = new Set<string>();
  private readonly queries: string[][] = [];
  private isTracked = true;
  private readonly ownUrl: string;

  constructor(
    private readonly inputs: ChunkInputs,
    private readonly chunk: Chunk,
    private readonly linker: Linker,
  ) {
    this.ownUrl = linker.page(chunk.page);
  }

  async write(): Promise<ResolvedTopic | undefined> {
    const topics = await this.topicsAmong(this.chunk.parts);
    const [first] = topics;
    if (!first) return undefined;
    const root = topics.length === 1 ? first : element('dita', {}, topics);
    await this.linkSplitTopics(first);
    const all = this.queries.length > 1 ? [...new Set(this.queries.flat())] : (this.queries[0] ?? []);
    return { root, diagnostics: this.diagnostics.list(), assets: [...this.assets], inputs: this.isTracked ? all : [] };
  }

  private textOf([title, queries]: TrackedTitle): Node {
    this.queries.push(queries);
    return text(title);
  }

  private async topicsAmong(parts: readonly Part[]): Promise<Element[]> {
    const all: Element[] = [];
    for (const part of parts) {
      const own = await this.ownTopicsOf(part);
      const below = await this.topicsAmong(part.children);
      const last = own.at(-1);
      if (last) nest(last, below);
      for (const topic of last ? own : below) all.push(topic);
    }
    return all;
  }

  private async ownTopicsOf(part: Part): Promise<Element[]> {
    if (!part.source) {
      const title = create('topic/title', {}, [this.textOf(await this.inputs.titleAt(part.node))]);
      return [create('topic/topic', { id: part.anchors.get('') ?? '' }, [title])];
    }
    const { resolved, targets } = await this.inputs.sources.get(part.source, this.linker);
    this.isTracked &&= resolved !== undefined;
    if (!resolved) return [];
    this.queries.push(resolved.inputs);
    this.diagnostics.add(resolved.diagnostics);
    for (const asset of resolved.assets) this.assets.add(asset);
    const topics = topicsOf(resolved.root, part);
    for (const topic of topics) this.relink(topic, part, targets);
    return topics;
  }

  /** A link within a part stays in it, even where another chunk has the same topic. */
  private placeOf(target: Page, id: string, part: Part): Place | undefined {
    const own = target.name === part.source?.name ? part.anchors.get(id) : undefined;
    if (own !== undefined) return { page: this.chunk.page, topic: own };
    const places = this.inputs.plan.places.get(target.name);
    const place = places?.get(id);
    // The first topic of a chunk keeps its id.
    if (place) return id === '' ? place : { page: place.page, topic: place.topic ?? id };
    // A topic that reuse brought in is in no summary. One that `select-*` left out is on no page.
    const whole = places?.get('');
    return whole && !this.inputs.plan.unplaced.has(`${target.name}#${id}`)
      ? { page: whole.page, topic: id }
      : undefined;
  }

  private relink(parent: Element, part: Part, targets: readonly Page[]): void {
    const { attributes } = parent;
    for (const name in attributes) {
      const [, position, topic = '', rest = ''] = STAND_IN.exec(attributes[name] ?? '') ?? [];
      const target = position === undefined ? undefined : targets[Number(position)];
      const place = target && this.placeOf(target, decodeURIComponent(topic), part);
      if (place) attributes[name] = urlOfPlace(place, this.linker) + (place.topic === undefined ? '' : rest);
      else if (target) delete attributes[name];
    }
    for (const child of childElements(parent)) this.relink(child, part, targets);
    if (is(parent, 'topic/related-links') || is(parent, 'topic/linkpool')) this.dropInnerLinks(parent);
  }

  /** Within a chunk, the hierarchy is the order of the text itself. */
  private dropInnerLinks(list: Element): void {
    list.children = list.children.filter((child) => {
      if (child.type === 'text') return true;
      const { role = '', href = this.ownUrl } = child.attributes;
      if (is(child, 'topic/link')) return !(HIERARCHY.includes(role) && href.split('#')[0] === this.ownUrl);
      return !is(child, 'topic/linkpool') || !child.children.every(isBlank);
    });
  }

  /** The topics of a split file link to one another as if the map had named each. */
  private async linkSplitTopics(topic: Element): Promise<void> {
    const { entry } = this.chunk;
    const { plan } = this.inputs;
    const linkTo = async (other: Entry | undefined, role: string): Promise<Element[]> => {
      if (!other?.page) return [];
      const linktext = create('topic/linktext', {}, [this.textOf(await this.inputs.titleOf(other))]);
      return [
        create('topic/link', { role, href: urlOfPlace({ ...other, page: other.page }, this.linker) }, [linktext]),
      ];
    };
    const hasParent = descendantsOf(topic, 'topic/link').some(({ attributes }) => attributes.role === 'parent');
    const children = entry?.children.filter((child) => isSplitOff(plan, child)) ?? [];
    const links = [
      ...(await linkTo(isSplitOff(plan, entry) && !hasParent ? entry?.parent : undefined, 'parent')),
      ...(await Promise.all(children.map((child) => linkTo(child, 'child')))).flat(),
    ];
    if (links.length === 0) return;
    const precedesLinks = (child: Node) =>
      child.type === 'element' && !isTopic(child) && child.name !== 'ditaval-endprop';
    const related =
      childOf(topic, 'topic/related-links') ?? insertAfter(topic, create('topic/related-links'), precedesLinks);
    related.children.unshift(create('topic/linkpool', { mapkeyref: 'map' }, links));
  }
}

export function resolveChunk(inputs: ChunkInputs, chunk: Chunk, linker: Linker): Promise<ResolvedTopic | undefined> {
  return new ChunkWriter(inputs, chunk, linker).write();
}
