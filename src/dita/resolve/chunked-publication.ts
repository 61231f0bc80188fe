import { digest, remember } from '../../util/index.js';
import type { Project } from '../load/project.js';
import { type Chunk, type ChunkPlan, isSplitOff, type Part } from '../publication/chunks/plan.js';
import type { MapModel } from '../publication/model/model.js';
import type { Entry, Linker, Page, Place, Publication, ResolvedTopic } from '../publication/model/publication.js';
import { metadataOf, type Topicref, topicrefAt } from '../publication/model/topicref.js';
import { type ChunkInputs, ChunkSources, resolveChunk } from './chunk.js';
import { navigationTitle } from './handlers/links/titles.js';
import { BasePublication } from './publication.js';
import { rerunQuery } from './state/query-tracker.js';

const placeDigests = new WeakMap<ChunkPlan, string>();

/** The pages of a publication as `chunk` regroups them. Each is put together from pages that are resolved without it. */
export class ChunkedPublication extends BasePublication {
  readonly isChunked = true;
  private readonly sources: ChunkSources;

  constructor(
    project: Project,
    model: MapModel,
    private readonly plan: ChunkPlan,
  ) {
    super(project, model);
    this.sources = new ChunkSources(plan, (page, linker) => super.resolve(page, linker));
  }

  override get pages(): readonly Page[] {
    return this.plan.pages;
  }

  override get entries(): readonly Entry[] {
    return this.plan.entries;
  }

  override get formerNames(): ReadonlyMap<string, Place> {
    return this.plan.formerNames;
  }

  chunked(): Publication {
    return this;
  }

  override filesOf(page: Page): string[] {
    const filesIn = (parts: readonly Part[]): string[] =>
      parts.flatMap(({ source, children }) => [source?.path ?? [], filesIn(children)].flat());
    return [...new Set(filesIn(this.chunkOf(page).parts))];
  }

  override findPage(name: string): Page | undefined {
    return this.plan.chunks.get(name)?.page ?? (this.plan.places.has(name) ? undefined : super.findPage(name));
  }

  override firstPageOf(path: string): Page | undefined {
    const page = super.firstPageOf(path);
    return page && this.placeFor({ page })?.page;
  }

  override findByResourceId(id: string): Place | undefined {
    const place = super.findByResourceId(id);
    return place && this.placeFor(place);
  }

  override placeOf(place: Place): Place | undefined {
    const { page, topic = '' } = place;
    const places = this.plan.places.get(page.name);
    if (!places || places.has(topic)) return places ? places.get(topic) : place;
    // A topic that reuse brought in is in no summary, and stands on the page of its file.
    const whole = this.plan.unplaced.has(`${page.name}#${topic}`) ? undefined : places.get('');
    return whole && { page: whole.page, topic };
  }

  override indexOf(page: Page): number {
    return this.chunkOf(page).position;
  }

  override entryOf(page: Page): Entry | undefined {
    return this.chunkOf(page).entry;
  }

  override resolve(page: Page, linker: Linker): Promise<ResolvedTopic | undefined> {
    const inputs: ChunkInputs = {
      plan: this.plan,
      sources: this.sources,
      titleAt: (node) =>
        this.tracked((state) =>
          node === 0 ? this.mapTitle(state) : navigationTitle(state, topicrefAt(this.model, node)),
        ),
      titleOf: (entry) => this.trackedTitleOf(entry),
    };
    return resolveChunk(inputs, this.chunkOf(page), linker);
  }

  override fingerprint(page: Page, dependencies: readonly string[]): string {
    const { model, plan, project } = this;
    const { parts, entry } = this.chunkOf(page);
    const headingAt = (node: number) =>
      node === 0 ? [metadataOf(model, 0), project.nameOf(model.data.map ?? '')] : topicrefAt(model, node);
    const describe = ({ node, source, root, isBare, omitted, anchors, children }: Part): unknown => [
      source ? super.fingerprint(source, []) : headingAt(node),
      [root, isBare, [...omitted], [...anchors]],
      children.map(describe),
    ];
    // The topics of a split file link to the entries around them.
    const children = entry?.children.filter((child) => isSplitOff(plan, child)) ?? [];
    const around = [isSplitOff(plan, entry) ? entry?.parent : undefined, ...children];
    const linked = around.map((other) => other && [other.page, other.topic, this.topicrefOf(other)]);
    // A link may lead to any topic, and no query records where that stands.
    const places = remember(placeDigests, plan, () =>
      digest([[...plan.places].map(([name, byId]) => [name, [...byId]]), [...plan.unplaced]]),
    );
    const results = dependencies.map((query) => rerunQuery(this.resolver.db, query));
    return digest([places, page.name, parts.map(describe), linked, results]);
  }

  /** What the map says of a reference is about the topic that it names, and none that is split off from that. */
  protected override topicrefOf(entry: Entry): Topicref {
    const { node = -1, topic } = this.plan.sources.get(entry) ?? {};
    const topicref = topicrefAt(this.model, node);
    return topic === undefined ? topicref : { ...topicref, fragment: topic, metadata: [] };
  }

  private placeFor(place: Place): Place | undefined {
    const places = this.plan.places.get(place.page.name);
    return places ? (places.get(place.topic ?? '') ?? places.get('')) : place;
  }

  /** A page outside the hierarchy is left as it is, but its links must still lead to the chunks. */
  private chunkOf(page: Page): Chunk {
    const chunk = this.plan.chunks.get(page.name);
    if (chunk?.page.path === page.path) return chunk;
    return {
      page,
      position: -1,
      parts: [{ node: -1, source: page, omitted: new Set(), anchors: new Map(), children: [] }],
    };
  }
}
