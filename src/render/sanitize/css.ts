const COLOR = /^(#[\da-f]{3,8}|[a-z]+|(rgb|hsl)a?\([\d\s.,%/]+\))$/i;

/** A colour's name, hex code, `rgb()` or `hsl()`; nothing else. */
export function safeColor(value: string | undefined): string | undefined {
  const color = value?.trim();
  return color && COLOR.test(color) ? color : undefined;
}

export type Declaration = [property: string, value: string];

export function parseDeclarations(css: string): Declaration[] {
  return css.split(';').flatMap((declaration): Declaration[] => {
    const colon = declaration.indexOf(':');
    if (colon < 0) return [];
    const value = declaration.slice(colon + 1).replace('!important', '');
    return [[declaration.slice(0, colon).trim().toLowerCase(), value.trim()]];
  });
}

/** A style sheet's declarations by selector, the last of each property. At-rules are skipped whole. */
export function parseRules(css: string): Map<string, Map<string, string>> {
  const rules = new Map<string, Map<string, string>>();
  let selectors = '';
  let previous = '';
  let depth = 0;
  for (const token of css.replace(/\/\*.*?(\*\/|$)/gs, '').split(/([{}])/)) {
    if (token === '{' && depth++ === 0) selectors = previous;
    if (token === '}' && depth > 0 && --depth === 0 && !selectors.includes('@')) addRule(rules, selectors, previous);
    previous = token;
  }
  return rules;
}

const MAX_DECLARATIONS = 64;

function addRule(rules: Map<string, Map<string, string>>, selectors: string, body: string): void {
  const declarations = parseDeclarations(body).slice(0, MAX_DECLARATIONS);
  for (const selector of selectors.split(',').map((part) => part.trim())) {
    rules.set(selector, new Map([...(rules.get(selector) ?? []), ...declarations].slice(-MAX_DECLARATIONS)));
  }
}
