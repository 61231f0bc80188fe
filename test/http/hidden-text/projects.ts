// Generated projects in which every piece of text is a word of its own, such as `zq17z`, so that each can be traced.
import fc from 'fast-check';
import { excluding } from '../../support/api.js';

export const WORD = /zq\d+z/g;
export const TOPICS = ['t0', 't1', 't2', 't3', 't4', 't5'];
const KEYS = ['k0', 'k1', 'k2'];
const CONDITIONS = [
  'product="a"',
  'product="a"',
  'product="b"',
  'platform="lab"',
  'audience="staff"',
  'audience="intern"',
];

/** `choices` stands for a source of chance, so that a failing project shrinks towards a plain one. */
function projectOf(choices: number[]) {
  let [turn, count] = [0, 0];
  const pick = <T>(options: readonly T[]): T => options[choices[turn++ % choices.length] % options.length];
  const maybe = (make: () => string) => (pick([false, true]) ? make() : '');
  const some = (most: number, make: () => string) => Array.from({ length: most }, () => maybe(make)).join('');
  const word = () => `zq${count++}z`;
  const when = () => maybe(() => ` ${pick(CONDITIONS)}`);
  const phrase = () => `${word()} ${maybe(() => `<ph${when()}>${word()}</ph>`)}`;
  const address = (...fragments: string[]) => {
    const name = pick(TOPICS);
    return `${name}.dita${pick(fragments).replace('#.', `#${name}`)}`;
  };
  const key = () => pick(['', '', '', 's.', 'peer.']) + pick(KEYS);

  const block = () =>
    pick([
      () =>
        `<p${when()}>${phrase()}<indexterm${when()}>${word()}<index-see-also>${word()}</index-see-also></indexterm></p>`,
      () => `<p><keyword keyref="${key()}"/> <xref keyref="${key()}"/> <term keyref="${key()}"/></p>`,
      () => `<p${when()}><xref href="${address('', '#./fig', '#./draft', '#inner')}"/></p>`,
      () => `<p><xref href="other.ditamap" format="ditamap"/> <xref href="${address('')}" scope="peer"/></p>`,
      () => `<p conref="${address('#./p')}"/><p conkeyref="${key()}/p"/>`,
      () => `<p conaction="pushreplace" conref="${address('#./p')}"${when()}>${word()}</p>`,
    ])();
  const topic = (name: string) => `<topic id="${name}"${maybe(when)}><title>${phrase()}</title>
    <shortdesc>${phrase()}</shortdesc><prolog><resourceid appid="x"${when()}/></prolog><body>
    <p id="p"${when()}>${word()}</p>${maybe(() => `<p id="p">${word()}</p>`)}
    <fig id="fig"${when()}><title>${phrase()}</title><image href="${name}.svg"/></fig>
    <required-cleanup><fig id="draft"><title>${word()}</title></fig></required-cleanup>
    <draft-comment>${word()}<indexterm>${word()}</indexterm></draft-comment>
    <p>${KEYS.map((each) => `<keyword keyref="${each}"/>`).join(' ')}</p>
    ${some(6, block)}</body>
    ${maybe(() => `<topic id="inner"${when()}><title>${phrase()}</title></topic>`)}</topic>`;

  const keywords = () =>
    `<topicmeta><keywords><keyword${when()}>${word()}</keyword><keyword>${word()}</keyword></keywords></topicmeta>`;
  const meta = () => `<topicmeta>${maybe(() => `<navtitle>${phrase()}</navtitle>`)}
    ${maybe(() => `<keywords><keyword${when()}>${word()}</keyword><keyword>${word()}</keyword></keywords>`)}</topicmeta>`;
  const keydef = () =>
    `<keydef keys="${pick(KEYS)}"${when()} ${maybe(() => `href="${address('')}"`)}>${maybe(meta)}</keydef>`;
  const chunk = () => maybe(() => ` chunk="${pick(['to-content', 'by-topic', 'select-topic', 'combine', 'split'])}"`);
  const reference = (depth: number): string => {
    const target = pick([
      () => `href="${address('', '', '#inner')}"`,
      () => `keyref="${key()}"`,
      () => `href="${address('')}" processing-role="resource-only"`,
      () => `keyscope="s" navtitle="${word()}"`,
    ])();
    const branch = maybe(() => maybe(() => `<ditavalref href="branch.ditaval"${when()}/>`));
    const below = depth > 0 ? some(2, () => reference(depth - 1)) : '';
    return `<topicref ${target}${when()}${chunk()} collection-type="sequence">${branch}${maybe(keydef)}${below}</topicref>`;
  };
  const cell = () => `<relcell><topicref href="${address('')}"${when()}/></relcell>`;

  return {
    ...Object.fromEntries(TOPICS.map((name) => [`${name}.dita`, topic(name)])),
    ...Object.fromEntries(TOPICS.map((name) => [`${name}.svg`, `<svg>${word()}</svg>`])),
    'guide.ditamap': `<map><title>${phrase()}</title><mapref href="scheme.ditamap"${when()}/>${some(6, keydef)}
      ${KEYS.map((each) => [when(), ''].map((condition) => `<keydef keys="${each}"${condition}>${keywords()}</keydef>`).join('')).join('')}
      <mapref href="other.ditamap" scope="peer" keyscope="peer"/><topicref href="t0.dita"/>${some(5, () => reference(1))}
      <reltable>${some(3, () => `<relrow>${cell()}${cell()}</relrow>`)}</reltable></map>`,
    'other.ditamap': `<map><title>${word()}</title>${some(4, keydef)}<topicref href="t5.dita" keys="k0"/></map>`,
    'scheme.ditamap': `<subjectScheme><subjectdef keys="staff"><subjectdef keys="intern"/></subjectdef>
      <enumerationdef><attributedef name="audience"/><subjectdef keyref="staff"/></enumerationdef></subjectScheme>`,
    'public.ditaval': excluding('audience', 'staff'),
    'branch.ditaval': excluding('platform', 'lab'),
  };
}

export const projects = fc.array(fc.nat(59), { minLength: 400, maxLength: 400 }).map(projectOf);

/** The words that no limited view may hold, whatever the rest of the project says. */
export function wordsForAuthors(files: Record<string, string>): string[] {
  const hidden = /<(required-cleanup|draft-comment)>.*?<\/\1>|<(ph|p|keyword)[^<>]* audience="\w+">[^<]*/g;
  return Object.values(files).join('\n').match(hidden)?.join().match(WORD) ?? [];
}
