import type { Root } from 'mdast';
import { hrefBetween, remember, UniqueNames } from '../../../util/index.js';
import { childElements, type Element, elementsIn, textOf } from '../../../xml/index.js';
import { rebase } from '../../common/address.js';
import { without } from '../../common/attributes.js';
import { partPath } from '../../common/formats.js';
import { assign, type Content, make } from '../convert/nodes.js';
import { SourceError } from '../convert/source.js';
import { flatten, levelOf } from '../convert/topics.js';
import type { Mapping } from '../convert/yaml.js';
import { blocksOf } from '../markdown/blocks.js';
import { parseMarkdown } from '../markdown/parse.js';
import { MarkdownState } from '../markdown/state.js';
import { type Description, stringOf } from './description.js';

/** References can repeat a value any number of times, so what is written counts, in characters. */
const MAX_OUTPUT = 20_000_000;
const ENTRY_SIZE = 200;
const MAX_NAME_LENGTH = 120;
const LONGEST_INLINE_EXAMPLE = 60;
/** Most descriptions are a sentence with no markup, and need no parser. */
const PLAIN_TEXT = /^\p{L}[^\n\\`*~[<&|]*$/u;
const EMPHASIS_OR_URL = /(?<![\p{L}\p{N}])_|:\/\//u;

/** A name that is fit for an address, a key and an id. */
function safeName(text: string): string {
  const slug = text.normalize().replace(/[^\p{L}\p{M}\p{N}_.-]+/gu, '-');
  return (
    [...slug]
      .slice(0, MAX_NAME_LENGTH)
      .join('')
      .replace(/^[-.]+|[-.]+$/g, '') || 'item'
  );
}

function flattened(blocks: readonly Element[]): Element[] {
  const wrapper = make('div', {}, blocks);
  flatten(wrapper);
  return childElements(wrapper);
}

export const code = (value: string): Element => make('codeph', {}, value);

export function joined(items: readonly Content[], separator = ', '): Content {
  return items.filter(Boolean).map((item, at) => [at > 0 && separator, item]);
}

/** A paragraph that names one fact. Nothing, if there is no value. */
export function fact(label: string, value: Content): Content {
  const isEmpty = !value || (Array.isArray(value) && value.length === 0);
  return !isEmpty && make('p', {}, [`${label}: `, value]);
}

export function externalLink(url: unknown, text: unknown): Content {
  const href = stringOf(url);
  return href ? make('xref', { href, format: 'html', scope: 'external' }, stringOf(text) || href) : stringOf(text);
}

/** What all the topics of one description share: their names, and the schemas that have a topic. */
export class Api {
  /** In the order of their first use. */
  readonly schemas: Map<Mapping, { name: string; title: string }> = new Map();
  /** The name of each operation's topic, by its `operationId`. */
  readonly operations: Map<string, string> = new Map();
  readonly #names = new UniqueNames('-');
  readonly #trees = new Map<string, Root>();
  #size = 0;

  constructor(
    readonly description: Description,
    readonly path: string,
  ) {}

  /** Names that differ only in letter case would be one file in an export. */
  takeName(wanted: string): string {
    const slug = safeName(wanted);
    return slug + this.#names.take(slug.toLowerCase()).slice(slug.toLowerCase().length);
  }

  topicOfSchema(schema: Mapping, title: string): { name: string; title: string } {
    return remember(this.schemas, schema, () => ({ name: this.takeName(`schema-${title}`), title }));
  }

  /** A shared parameter or response is written many times, and parsed once. */
  markdownOf(text: string): MarkdownState {
    const tree = remember(this.#trees, text, () => parseMarkdown(text, 'commonmark'));
    return new MarkdownState(text, tree, 'commonmark', blocksOf);
  }

  charge(characters: number): void {
    this.#size += characters + ENTRY_SIZE;
    if (this.#size > MAX_OUTPUT)
      throw new SourceError('too-large', `Its topics come to over ${MAX_OUTPUT} characters, the limit. Split it.`);
  }
}

/** Writes one topic. */
export class TopicWriter {
  readonly #ids = new UniqueNames('-');
  readonly #path: string;

  /** The overview has no name: it is the file's own topic. */
  constructor(
    readonly api: Api,
    private readonly name?: string,
  ) {
    this.#path = name === undefined ? api.path : partPath(api.path, name);
  }

  resolve(value: unknown): Mapping {
    return this.api.description.resolve(value);
  }

  takeId(wanted: string): string {
    return this.#ids.take(safeName(wanted));
  }

  /** The blocks that a field's Markdown means. */
  markdown(holder: Mapping, field = 'description'): Element[] {
    return flattened(this.#blocks(holder, field));
  }

  /** A description as the blocks before its first heading, and a section for each heading of its top level. */
  outline(holder: Mapping): { lead: Element[]; sections: Content } {
    const blocks = this.#blocks(holder, 'description');
    const top = blocks.reduce((least, block) => Math.min(least, levelOf(block) || least), 6);
    const starts = blocks.flatMap((block, at) => (levelOf(block) === top ? [at] : []));
    const sections = starts.map((start, at) => {
      const [heading, ...content] = blocks.slice(start, starts[at + 1]);
      const title = make('title', {}, heading?.children);
      return make('section', { id: this.takeId(textOf(title).toLowerCase()) }, [title, flattened(content)]);
    });
    return { lead: flattened(blocks.slice(0, starts[0])), sections };
  }

  #blocks(holder: Mapping, field: string): Element[] {
    const text = stringOf(holder[field]);
    if (!text) return [];
    this.api.charge(text.length);
    if (PLAIN_TEXT.test(text) && !EMPHASIS_OR_URL.test(text)) return [make('p', {}, text)];
    const state = this.api.markdownOf(text);
    const blocks = blocksOf(state.tree.children, state);
    const at = this.api.description.positionOf(holder);
    for (const element of elementsIn(blocks)) {
      Object.assign(element, { line: at?.line ?? 1, column: at?.column ?? 1 });
      this.#relink(element, this.api.description.pathOf(holder));
    }
    return blocks;
  }

  /** A description's links are relative to the file that holds it. */
  #relink(element: Element, from: string): void {
    const { attributes } = element;
    const isIntoPage = attributes.href?.startsWith('#') && attributes.type !== 'fn';
    for (const name of ['href', 'conref']) {
      const href = attributes[name];
      if (href) attributes[name] = href[0] === '#' ? `#./${href.slice(1)}` : rebase(href, from, this.#path);
    }
    if (!isIntoPage) return;
    // Such a link is for the one page of Redoc or Swagger UI, where an operation's address ends with its id.
    const operation = this.api.operations.get(attributes.href?.split('/').at(-1) ?? '');
    if (operation) attributes.href = this.hrefOf(operation);
    else Object.assign(element, { name: 'ph', attributes: without(attributes, ['href']) });
  }

  /** The address of another of the API's topics. */
  hrefOf(name: string): string {
    return hrefBetween(this.#path, partPath(this.api.path, name));
  }

  /** An entry of a `parml`. With `id`, other topics can reuse it. */
  entry(term: Content, definition: Content, id?: string): Element {
    this.api.charge(0);
    return make('plentry', { id: id && this.takeId(id) }, [make('pt', {}, term), make('pd', {}, definition)]);
  }

  example(value: unknown, label = 'Example', mediaType = ''): Content {
    if (value === undefined) return undefined;
    const isText = typeof value === 'string';
    const text = isText ? value : JSON.stringify(value, undefined, 2);
    if (text.length > LONGEST_INLINE_EXAMPLE || text.includes('\n'))
      return this.codeBlock(label, text, isText ? /json|xml|html|yaml/.exec(mediaType)?.[0] : 'json');
    this.api.charge(text.length);
    return fact(label, code(text));
  }

  codeBlock(label: string, text: string, language?: string): Content {
    this.api.charge(text.length);
    const attributes = { outputclass: language ? `language-${language}` : undefined, 'xml:space': 'preserve' };
    return [make('p', {}, `${label}:`), make('codeblock', attributes, text)];
  }

  /** Nothing, if it has no content. */
  section(title: string | undefined, content: Content): Content {
    const section = make('section', {}, content);
    if (section.children.length === 0) return undefined;
    if (title) section.children.unshift(make('title', {}, title));
    assign(section, { id: this.takeId(title?.toLowerCase() ?? 'description') });
    return section;
  }

  seeAlso(holder: Mapping): Content {
    const { url, description } = this.resolve(holder.externalDocs);
    return fact('See also', url ? externalLink(url, description) : undefined);
  }

  /** The first paragraph of the description is the short description, which lists of links then show. */
  describedTopic(holder: Mapping, title: string, sections: Content): Element {
    const blocks = this.markdown(holder);
    const first = blocks[0]?.name === 'p' ? blocks.shift() : undefined;
    const lead = this.section(undefined, [deprecationNote(holder, 'schema'), blocks, this.seeAlso(holder)]);
    return this.topic(holder, title, first?.children, [lead, sections]);
  }

  topic(holder: Mapping, title: string, shortdesc: Content, sections: Content): Element {
    const attributes = {
      id: this.name ?? 'overview',
      importance: holder.deprecated === true ? 'deprecated' : undefined,
    };
    const content = [
      make('title', {}, title),
      shortdesc && make('shortdesc', {}, shortdesc),
      make('refbody', {}, sections),
    ];
    return make('reference', attributes, content, this.api.description.positionOf(holder));
  }
}

export function parameterList(entries: readonly Element[]): Content {
  return entries.length > 0 && make('parml', {}, entries);
}

export function deprecationNote(holder: Mapping, what: string): Content {
  return holder.deprecated === true && make('note', { type: 'attention' }, `This ${what} is deprecated.`);
}
