import type { Element, Node } from '../../xml/tree.js';
import type { Address } from '../address.js';
import type { AppliedFlag } from '../conditions/profile.js';
import type { Diagnostic } from '../diagnostic.js';
import type { Location } from '../locate.js';
import type { Context } from '../map/model.js';
import type { SourceDocument } from '../project.js';
import type { Linker, Page } from '../publication.js';
import { Diagnostics, type Position } from '../report.js';
import type { Facts } from './facts.js';
import { PageIds } from './ids.js';
import type { Origin } from './origin.js';
import type { FileFacts } from './questions.js';
import type { Shelf } from './shelf.js';

/** A link to a topic. It waits until the page is whole, as its target may be on it. */
export interface PendingLink {
  element: Element;
  origin: Origin;
  address: Address;
  /** The page, where a key or the map has chosen one. */
  page?: string;
  /** False where a key gives text but no link. */
  isLinked: boolean;
}

/** The two steps that call back into their own parts. */
export interface Steps {
  copy(run: Run, source: Element, origin: Origin, output: Node[]): void;
  settle(run: Run, links: PendingLink[]): void;
}

/** What reuse may add to one page. Beyond it, a few small files could fill any memory. */
const MAX_REUSED_NODES = 200_000;
const CHARACTERS_PER_NODE = 80;
const MAX_DEPTH = 600;

/** The state of one walk over a page, a map or a title. */
export class Run {
  readonly diagnostics: Diagnostics = new Diagnostics();
  readonly assets: Set<string> = new Set();
  readonly ids: PageIds = new PageIds();
  readonly links: PendingLink[] = [];
  readonly flagged: { element: Element; flags: AppliedFlag[] }[] = [];
  /** Source elements, keys and titles that are being resolved. One that is reached again is part of a cycle. */
  readonly open: Set<Element | string> = new Set();
  /** The glossary entries whose full form the page has shown. */
  readonly introduced: Set<string> = new Set();
  readonly pushes: Map<string, Origin['pushes']> = new Map();
  depth = 0;
  private allowance = MAX_REUSED_NODES;

  constructor(
    readonly facts: Facts,
    readonly shelf: Shelf,
    readonly linker: Linker,
    private readonly steps: Steps,
    readonly page?: Page,
  ) {}

  copy(source: Element, origin: Origin, output: Node[]): void {
    this.steps.copy(this, source, origin, output);
  }

  /** Copies an element and settles its links at once, so that its text is complete. */
  resolve(source: Element, origin: Origin): Element | undefined {
    const waiting = this.links.length;
    const output: Node[] = [];
    this.copy(source, origin, output);
    this.settle(waiting);
    return output.find((node) => node.type === 'element');
  }

  settle(from = 0): void {
    if (this.links.length > from) this.steps.settle(this, this.links.splice(from));
  }

  originIn(file: string, { scope, branch }: Context, props: readonly string[] = []): Origin {
    return { file, scope, branch, profile: this.facts.profileOf(branch), props };
  }

  document(path: string): SourceDocument | undefined {
    this.facts.ask('version', path);
    return this.shelf.document(path);
  }

  /** Finds a file of the project, or reports that there is none. */
  locate(href: string, origin: Origin, position: Position): (Location & { file: FileFacts }) | undefined {
    const { file, ...location } = this.facts.locate(origin.file, href);
    if (!file) this.report('error', 'missing-target', `${location.path} does not exist.`, origin, position);
    if (location.caseDiffers)
      this.report('warning', 'case-mismatch', `"${href}" is stored as ${location.path}.`, origin, position);
    return file && { ...location, file };
  }

  report(severity: Diagnostic['severity'], code: string, message: string, origin: Origin, position: Position): void {
    if (!origin.isQuiet) this.diagnostics.report(severity, code, message, origin.file, position);
  }

  /** Charges one node and its text to the page. Content that is only read for its text takes time, but no memory. */
  spend(origin: Origin, characters = 0): void {
    this.allowance -= (1 + characters / CHARACTERS_PER_NODE) * (origin.isQuiet ? 0.1 : 1);
  }

  /** Whether more may be reused. The first refusal is reported. */
  mayReuse(origin: Origin, position: Position): boolean {
    if (this.allowance > 0 && this.depth < MAX_DEPTH) return true;
    if (this.allowance > Number.NEGATIVE_INFINITY) {
      const message = 'Reused content grows too large or too deep here. The rest of it is left out.';
      this.diagnostics.report('error', 'expansion-limit', message, origin.file, position);
    }
    this.allowance = Number.NEGATIVE_INFINITY;
    return false;
  }
}
