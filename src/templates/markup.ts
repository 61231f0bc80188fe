import { escapeHtml } from '../render/index.js';

/** HTML that is known to be safe. */
export class Markup {
  constructor(readonly source: string) {}
}

type Part = Markup | string | number | false | undefined | readonly Part[];

function sourceOf(part: Part): string {
  if (part instanceof Markup) return part.source;
  if (typeof part !== 'object') return part === undefined || part === false ? '' : escapeHtml(String(part));
  // `join` would copy the text at each level of nesting.
  let source = '';
  for (const each of part) source += sourceOf(each);
  return source;
}

/** A template in which every value is escaped, unless it is markup itself. Quote each attribute. */
export function html(literals: TemplateStringsArray, ...parts: Part[]): Markup {
  let source = literals[0] ?? '';
  for (let at = 0; at < parts.length; at++) source += sourceOf(parts[at]) + literals[at + 1];
  return new Markup(source);
}
