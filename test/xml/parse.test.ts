import { describe, expect, it } from 'vitest';
import { XmlError } from '../../src/xml/error.js';
import { MAX_ENTITY_DEPTH, MAX_XML_BYTES, MAX_XML_DEPTH, MAX_XML_ELEMENTS } from '../../src/xml/limits.js';
import { parseXml } from '../../src/xml/parse.js';
import { toXml } from '../../src/xml/serialize.js';
import { childElements, textOf } from '../../src/xml/tree.js';

const parse = (xml: string) => parseXml(new TextEncoder().encode(xml));

async function faultOf(xml: string) {
  const error = await parse(xml).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(XmlError);
  return error as XmlError;
}

describe('well-formed documents', () => {
  it.each([
    ['spaces and numbers as written', '<a> 007 <b> true </b>1e3</a>', '<a> 007 <b> true </b>1e3</a>'],
    ['character references', '<a b="&#65;">&#160;&#x1F600;&#38;amp;</a>', '<a b="A">\u00A0😀&amp;amp;</a>'],
    ['named characters', '<a b="&copy;">&nbsp;&mdash;&apos;</a>', '<a b="©">\u00A0—\'</a>'],
    ['CDATA', '<a><![CDATA[<b>&amp;<!-- ]]]]><![CDATA[>]]></a>', '<a>&lt;b&gt;&amp;amp;&lt;!-- ]]&gt;</a>'],
    ['comments', '<!-- <x> --><a><!-- & <b> --><!----></a><!-- end -->\n', '<a/>'],
    ['instructions', '<?p ?><a>x<?Pub Caret?><?note it\'s "a > b?>y</a><?Pub *0001?>', '<a>xy</a>'],
    ['line ends', '<a>1\r\n2\r3&#13;</a>', '<a>1\n2\n3&#13;</a>'],
    ['white space in attributes', '<a b="1\r\n2\t3&#10;4"/>', '<a b="1 2 3&#10;4"/>'],
    ['loose tags', '<a\n\tb = \'">/\'\n><c\n/><d e="/"></d\n></a >', '<a b="&quot;&gt;/"><c/><d e="/"/></a>'],
    ['names in any script', '<手順 été="1"><𐀀/></手順>', '<手順 été="1"><𐀀/></手順>'],
    ['any DOCTYPE', "<!DOCTYPE b SYSTEM 'x>y.dtd' [<!-- it's ]> --><!ELEMENT a (#PCDATA)>]><a/>", '<a/>'],
  ])('reads %s', async (_, xml, expected) => {
    expect(toXml((await parse(xml)).root)).toBe(expected);
  });

  it('treats the names of JavaScript’s own properties like any other', async () => {
    const xml = '<constructor __proto__="a" constructor="b"><__proto__/><toString/></constructor>';
    expect(toXml((await parse(xml)).root)).toBe(xml);
    expect((await faultOf('<a>&constructor;</a>')).message).toContain('not declared');
  });

  it('merges neighbouring text', async () => {
    const { root } = await parse('<!DOCTYPE a [<!ENTITY e "4">]><a>1<!---->2<![CDATA[3]]>&e;<?p?>5</a>');
    expect(root.children).toEqual([{ type: 'text', value: '12345' }]);
  });

  it('gives each element its place in the file, also after an entity', async () => {
    const { root } = await parse('<!DOCTYPE a [\r\n<!ENTITY e "\n\n<b/>">]>\r\n<a>\r\n &e; <c/>\n<!--\n--><d/></a>');
    const places = [root, ...childElements(root)].map(({ name, line, column }) => `${name} ${line}:${column}`);
    expect(places).toEqual(['a 5:1', 'b 6:2', 'c 6:6', 'd 8:4']);
  });
});

describe('internal entities', () => {
  it.each([
    ['nested ones', '<!ENTITY a "&b; Pro"><!ENTITY b "Kiln">', '<r t="&a;">&a;</r>', '<r t="Kiln Pro">Kiln Pro</r>'],
    ['markup', '<!ENTITY a "<b c=\'&d;\'>&d;</b>!"><!ENTITY d "x">', '<r>&a;</r>', '<r><b c="x">x</b>!</r>'],
    ['escaped markup', '<!ENTITY a "&lt;b&#38;#62;">', '<r>&a;</r>', '<r>&lt;b&gt;</r>'],
    ['quotes in attributes', "<!ENTITY a '5\"'>", '<r t="&a;"/>', '<r t="5&quot;"/>'],
    ['the first declaration', '<!ENTITY a "1"><!ENTITY a "2"><!ENTITY copy "c">', '<r>&a;&copy;</r>', '<r>1c</r>'],
    [
      'long and dotted names',
      '<!ENTITY a.very-long_name.of.a-product "x">',
      '<r>&a.very-long_name.of.a-product;</r>',
      '<r>x</r>',
    ],
    ['parameter entities', '<!ENTITY % p "<!ENTITY a \'x\'>">%p;', '<r>&a;</r>', '<r>x</r>'],
    ['text that looks like a pattern', '<!ENTITY a "$1 $$ 5%">', '<r t="&a;">&a;</r>', '<r t="$1 $$ 5%">$1 $$ 5%</r>'],
    ['nothing inside CDATA', '<!ENTITY a "<![CDATA[&a;]]>">', '<r>&a;</r>', '<r>&amp;a;</r>'],
  ])('expands %s', async (_, subset, content, expected) => {
    expect(toXml((await parse(`<!DOCTYPE r [${subset}]>${content}`)).root)).toBe(expected);
  });

  it.each([
    ['<!ENTITY a "<b>">', '<r>&a;</b></r>', 'never closed'],
    ['<!ENTITY a "</r><r>">', '<r>&a;</r>', 'closes'],
    ['<!ENTITY a "<b/>">', '<r t="&a;"/>', 'holds markup'],
    ['<!ENTITY a x>', '<r/>', 'declaration'],
  ])('refuses %s in %s', async (subset, content, message) => {
    expect((await faultOf(`<!DOCTYPE r [${subset}]>${content}`)).message).toContain(message);
  });
});

describe('malformed documents', () => {
  it.each([
    ['', '1:1', 'no root'],
    ['plain text', '1:1', 'root element'],
    ['<a>\n  <b>\n</a>', '3:1', 'Expected </b> for the element opened on line 2'],
    ['<a><b></B></a>', '1:7', 'found </B>'],
    ['<a>\n <b>text', '2:2', '<b> is never closed'],
    ['<a/>\n</a>', '2:1', 'closes'],
    ['<a/><b/>', '1:5', 'one root'],
    ['<a/>\n tail', '2:2', 'outside the root'],
    ['<a>\nR & D</a>', '2:3', '&amp;'],
    ['<a b="x&y"/>', '1:1', '&amp;'],
    ['<a>1 < 2</a>', '1:6', '&lt;'],
    ['<a>\n&nope;</a>', '2:1', '&nope; is not declared'],
    ['<a>&#0;</a>', '1:4', 'forbids'],
    ['<a>&#xD800;</a>', '1:4', 'forbids'],
    ['<a>\n\u000B</a>', '2:1', 'U+000B'],
    ['<a b=c/>', '1:4', 'name="value"'],
    ['<a b="<"/>', '1:4', 'name="value"'],
    ['<a b="1"c="2"/>', '1:9', 'name="value"'],
    ['<a b="1"\n b="2"/>', '2:2', 'twice'],
    ['<a>]]></a>', '1:4', ']]&gt;'],
    ['<a>\n<!-- open</a>', '2:1', 'not closed'],
    ['<a><![CDATA[open</a>', '1:4', 'not closed'],
    ['<a><!-- a -- b --></a>', '1:4', '"--"'],
    ['\n<?xml version="1.0"?><a/>', '2:1', 'very first'],
    ['<!DOCTYPE a [<!ENTITY b "c"><a/>', '1:1', 'not closed'],
  ])('%j fails at %s', async (xml, place, message) => {
    const fault = await faultOf(xml);
    expect(fault.message).toContain(message);
    expect([fault.code, `${fault.line}:${fault.column}`]).toEqual(['malformed-xml', place]);
  });

  it('places an open quote on its line', async () => {
    expect((await faultOf('<a>\n<b c="1>text</b>\n</a>')).line).toBe(2);
  });
});

describe('limits', () => {
  const nested = (depth: number) => '<a>'.repeat(depth) + '</a>'.repeat(depth);
  const ladder = (steps: number, fan: number, last: string, sign = '&') => {
    const declare = (step: number, value: string) => `<!ENTITY ${sign === '&' ? '' : '% '}e${step} "${value}">`;
    const rungs = Array.from({ length: steps }, (_, step) => declare(step + 1, `${sign}e${step};`.repeat(fan)));
    return declare(0, last) + rungs.join('');
  };

  it('reads a file several times the size of the largest real topic', async () => {
    const { root } = await parse(`<a>${`<p>${'word '.repeat(200)}</p>`.repeat(5000)}</a>`);
    expect(textOf(root)).toHaveLength(5_000_000);
  });

  it('reads very long texts, values and CDATA sections, and keeps its place after them', async () => {
    const long = 'a > "b" '.repeat(20_000);
    const { root } = await parse(`<a b='${long}'>${long}&amp;<!--${long}-->${long}<![CDATA[${long}]]>\n<c/></a>`);
    expect(root.attributes.b).toBe(long);
    expect(root.children).toMatchObject([{ value: `${long}&${long}${long}\n` }, { name: 'c', line: 2 }]);
  });

  it('refuses too many bytes or elements', async () => {
    expect((await faultOf(`<a>${' '.repeat(MAX_XML_BYTES)}</a>`)).code).toBe('too-large');
    expect((await faultOf(`<a>${'<b/>'.repeat(MAX_XML_ELEMENTS)}</a>`)).code).toBe('too-large');
  });

  it('allows nesting up to the limit', async () => {
    expect((await parse(nested(MAX_XML_DEPTH))).root.name).toBe('a');
    expect((await faultOf(nested(MAX_XML_DEPTH + 1))).code).toBe('too-deep');
    expect((await faultOf(nested(100_000))).code).toBe('too-deep');
  });

  it.each([
    ['exponential growth', ladder(12, 10, 'ha'), '<r>&e12;</r>'],
    ['exponential growth of nothing', ladder(12, 10, ''), '<r>&e12;</r>'],
    ['growth in an attribute', ladder(12, 10, 'ha'), '<r a="&e12;"/>'],
    ['growth in a default', `${ladder(12, 10, 'ha')}<!ATTLIST r a CDATA "&e12;">`, '<r/>'],
    ['growth of parameter entities', ladder(12, 10, 'ha', '%'), '<r/>'],
    ['quadratic growth', ladder(0, 0, 'x'.repeat(50_000)), `<r>${'&e0;'.repeat(50_000)}</r>`],
    ['a long chain', ladder(MAX_ENTITY_DEPTH, 1, 'x'), `<r>&e${MAX_ENTITY_DEPTH};</r>`],
    ['a cycle', '<!ENTITY a "&b;"><!ENTITY b "<i>&a;</i>">', '<r>&a;</r>'],
    ['a cycle of parameter entities', '<!ENTITY % a "&#37;a;">%a;', '<r/>'],
  ])('refuses %s', async (_, subset, content) => {
    expect((await faultOf(`<!DOCTYPE r [${subset}]>${content}`)).code).toBe('entity-limit');
  });
});
