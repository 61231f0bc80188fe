import { childElements, type Element, elementsIn, type Node, textOf } from '../../../xml/index.js';
import { type Attributes, without } from '../../common/attributes.js';
import { looksLike } from '../../common/formats.js';
import { collapse } from '../../common/text.js';
import { type Metadata, metadataElements } from '../convert/metadata.js';
import { asBlocks, isNamed, linkAttributes, make } from '../convert/nodes.js';
import { levelOf } from '../convert/topics.js';
import { type MarkdownState, positionOf } from './state.js';

const textIn = (element: Element): string => collapse(textOf(element)).trim();
const linksIn = (element: Element): Element[] => elementsIn([element]).filter(({ name }) => name === 'xref');

/** Turns the blocks of a Markdown file into a map: lists into topic references, and tables into relationship tables. */
class MapBuilder {
  constructor(private readonly state: MarkdownState) {}

  private content(block: Element): Element[] {
    if (isNamed(block, 'ul', 'ol')) return childElements(block).map((item) => this.reference(item, block));
    if (isNamed(block, 'table', 'simpletable')) return [this.relationshipTable(block)];
    return block.name === 'keydef' ? [this.keyOfElement(block)] : [];
  }

  /** A heading below the title holds the entries that follow it. */
  outline(blocks: readonly Element[]): Node[] {
    const top: Node[] = [];
    const open: { level: number; children: Node[] }[] = [];
    for (const block of blocks) {
      const level = levelOf(block);
      while (level > 0 && (open.at(-1)?.level ?? 0) >= level) open.pop();
      const heading = level > 1 && make('topichead', { navtitle: textIn(block), ...block.attributes }, [], block);
      const siblings = (isNamed(block, 'table', 'simpletable') ? undefined : open.at(-1)?.children) ?? top;
      for (const entry of heading ? [heading] : this.content(block)) siblings.push(entry);
      if (heading) open.push({ level, children: heading.children });
    }
    return top;
  }

  keysOfDefinitions(): Element[] {
    return [...this.state.definitions.values()].map((definition) => {
      const { label, identifier, url, title } = definition;
      const attributes = {
        keys: label ?? identifier,
        ...this.target(linkAttributes(url)),
        navtitle: title ?? undefined,
      };
      return make('keydef', attributes, [], positionOf(definition));
    });
  }

  /** The topics of an MDITA map are MDITA too. */
  private target(link: Attributes): Attributes {
    const isMarkdown = link.format === 'md' && looksLike('markdown', link.href?.replace(/#.*/, '') ?? '');
    return isMarkdown && this.state.isLightweight ? { ...link, format: 'mdita' } : link;
  }

  private reference(item: Element, list: Element): Element {
    const blocks = asBlocks(item.children, item);
    const label = blocks.find(({ name }) => name === 'p');
    const [link] = label ? linksIn(label) : [];
    const isSequence = [list, ...blocks].some(({ name }) => name === 'ol') && !this.state.isLightweight;
    const attributes = {
      ...without(list.attributes, ['id']),
      ...(link && this.target(link.attributes)),
      navtitle: (label && textIn(link ?? label)) || undefined,
      'collection-type': isSequence ? 'sequence' : undefined,
      ...item.attributes,
      ...label?.attributes,
    };
    const children = blocks.filter((block) => isNamed(block, 'ul', 'ol')).flatMap((block) => this.content(block));
    return make(link ? 'topicref' : 'topichead', attributes, children, link ?? item);
  }

  private relationshipTable(table: Element): Element {
    const all = elementsIn([table]);
    const headRow = all.find(({ name }) => name === 'thead')?.children[0];
    const rows = all.filter((row) => isNamed(row, 'row', 'sthead', 'strow'));
    const rowOf = (row: Element): Element => {
      const isHead = row === headRow || row.name === 'sthead';
      const cells = childElements(row).map((cell) => {
        const references = linksIn(cell).map((link) => make('topicref', this.target(link.attributes), [], link));
        return make(isHead ? 'relcolspec' : 'relcell', without(cell.attributes, ['align']), references, cell);
      });
      return make(isHead ? 'relheader' : 'relrow', {}, cells, row);
    };
    return make('reltable', table.attributes, rows.map(rowOf), table);
  }

  /** MDITA's `<div data-class="keydef" data-keys="…">` holds a link, or the key's text. */
  private keyOfElement(keydef: Element): Element {
    const [link] = linksIn(keydef);
    const text = textIn(keydef);
    const content = link ? make('linktext', {}, text) : make('keywords', {}, make('keyword', {}, text));
    const target = this.target(link?.attributes ?? linkAttributes(keydef.attributes.href ?? ''));
    return make('keydef', { ...target, ...keydef.attributes }, text && make('topicmeta', {}, content), keydef);
  }
}

export function mapOf(blocks: readonly Element[], metadata: Metadata, state: MarkdownState): Element {
  const builder = new MapBuilder(state);
  const heading = blocks.find(({ name }) => name === 'h1');
  const title = heading?.children ?? metadata.get('title')?.[0];
  const meta = metadataElements(metadata);
  const content = [
    title && make('title', {}, title, heading),
    meta.length > 0 && make('topicmeta', {}, meta),
    builder.outline(blocks),
    builder.keysOfDefinitions(),
  ];
  return make('map', { id: metadata.get('id')?.[0], ...heading?.attributes }, content, heading);
}
