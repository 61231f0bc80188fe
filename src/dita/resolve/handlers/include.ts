import {
  changed,
  childElements,
  decodeText,
  type Element,
  hasBadBytes,
  MAX_XML_BYTES,
  type Node,
  text,
} from '../../../xml/index.js';
import { childOf, isAny, isExternal, splitKeyref } from '../../common/index.js';
import { appendText, nestedReuse, type WalkContext } from '../state/index.js';

interface Resource {
  path: string;
  fragment?: string;
  format?: string;
}

function resourceOf(source: Element, context: WalkContext): Resource | undefined {
  const { href, keyref, format } = source.attributes;
  const { key, element } = splitKeyref(keyref ?? '');
  const definition = keyref ? context.findKey(key, source, href ? 'info' : 'error') : undefined;
  if (definition?.path) {
    const { path, fragment, attributes } = definition;
    return { path, fragment: element ?? fragment, format: format ?? attributes.format };
  }
  if (!definition && href && !isExternal(href)) {
    const location = context.locate(href, source);
    return location && { path: location.file.path, fragment: location.fragment, format };
  }
  const address = definition ? (definition.missing ?? definition.href ?? `the key "${key}"`) : href;
  if (address) context.report('error', 'missing-target', `No file of this project is at ${address}.`, source);
  return undefined;
}

/** `line=a,b` counts the gaps between lines (RFC 5147). `line-range(a,b)` and `token=a,b` are DITA-OT's. */
function selectLines(lines: string[], fragment: string): string[] | undefined {
  const position = /^line=(\d+)(?:;|$)/.exec(fragment);
  if (position) return lines.slice(Number(position[1]), Number(position[1]) + 1);
  const gaps = /^line=(\d*)(?:,(\d*))?/.exec(fragment);
  if (gaps) return lines.slice(Number(gaps[1]), gaps[2] ? Number(gaps[2]) : undefined);
  const range = /^line-range\(\s*(\d+)\s*(?:,\s*(\d+)\s*)?\)$/.exec(fragment);
  if (range) return lines.slice(Math.max(0, Number(range[1]) - 1), range[2] ? Number(range[2]) : undefined);
  const [, first, last] = /^token=([^,]*)(?:,(.*))?$/.exec(fragment) ?? [];
  if (first === undefined) return undefined;
  const start = first ? lines.findIndex((line) => line.includes(first)) + 1 : 0;
  if (first && start === 0) return undefined;
  const length = last ? lines.slice(start).findIndex((line) => line.includes(last)) : -1;
  return lines.slice(start, length === -1 ? undefined : start + length);
}

function includeText(
  source: Element,
  { path, fragment, format }: Resource,
  context: WalkContext,
  output: Node[],
): boolean {
  context.state.queries.ask('version', path);
  const bytes = context.state.files.bytes(path);
  if (!bytes) return false;
  if (bytes.length > MAX_XML_BYTES) {
    const message = `${path} is over ${MAX_XML_BYTES} bytes, too large to include.`;
    context.report('error', 'expansion-limit', message, source);
    return false;
  }

  const charset = source.attributes.encoding ?? /charset=\s*([\w.:-]+)/i.exec(format ?? '')?.[1];
  // XML cannot carry most control characters, not even as references.
  const content = decodeText(bytes, charset).replace(/[^\t\n\r -\ufffd]/g, '\ufffd');
  context.chargeReuse([text(content)]);
  const lines = content.split(/\r\n|\r|\n/);
  if (lines.at(-1) === '') lines.pop();
  const selected = fragment ? selectLines(lines, fragment) : lines;
  if (selected?.some((line) => line.includes('\ufffd')) && hasBadBytes(bytes, charset)) {
    const message = `${path} has bytes that are not in its encoding. Save it as UTF-8, or add format="txt; charset=…".`;
    context.report('warning', 'bad-encoding', message, source);
  }
  if (selected) appendText(output, text(selected.join('\n')));
  else context.report('error', 'missing-target', `"#${fragment}" selects no lines of ${path}.`, source);
  return selected !== undefined;
}

/** The element with that id, with the namespaces that are declared above it. */
function elementById(element: Element, id: string): Element | undefined {
  if (element.attributes.id === id || element.attributes['xml:id'] === id) return element;
  for (const child of childElements(element)) {
    const found = elementById(child, id);
    if (!found) continue;
    const namespaces = Object.entries(element.attributes).filter(([name]) => /^xmlns(:|$)/.test(name));
    return changed(found, { attributes: { ...Object.fromEntries(namespaces), ...found.attributes } });
  }
  return undefined;
}

function includeXml(source: Element, { path, fragment }: Resource, context: WalkContext, output: Node[]): boolean {
  const document = context.state.document(path);
  if (!document) return false;
  if (!context.isTextOnly) context.state.diagnostics.add(document.diagnostics);
  const included = document.root && (fragment ? elementById(document.root, fragment) : document.root);
  if (included && !context.state.open.has(path)) {
    context.state.open.add(path);
    context
      .with({ file: path, pushes: undefined, isForeign: true, reuse: nestedReuse(context) })
      .copy(included, output);
    context.state.open.delete(path);
    return true;
  }
  const address = fragment ? `${path}#${fragment}` : path;
  if (included) context.report('error', 'conref-cycle', `${path} includes itself.`, source);
  else context.report('error', 'missing-target', `There is no XML to include at ${address}.`, source);
  return false;
}

/** Puts the content of a file in place of a `coderef`, `svgref`, `mathmlref` or `include`; failing that, its fallback. */
export function include(source: Element, context: WalkContext, output: Node[]): void {
  const resource = context.mayReuse(source) ? resourceOf(source, context) : undefined;
  const isXml = source.attributes.parse === 'xml' || isAny(source, ['svg-d/svgref', 'mathml-d/mathmlref']);
  if (resource && (isXml ? includeXml : includeText)(source, resource, context, output)) return;
  const fallback = childOf(source, 'topic/fallback');
  if (!fallback || context.profile.excludes(fallback.attributes, context.props)) return;
  for (const child of fallback.children) {
    if (child.type === 'text') appendText(output, child);
    else context.copy(child, output);
  }
}
