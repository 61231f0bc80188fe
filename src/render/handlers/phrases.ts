import { is } from '../../dita/index.js';
import { element, type Node, text, textOf } from '../../xml/index.js';
import { addStyle } from '../html/tree.js';
import { as, type Handler, type Handlers } from '../state.js';
import { leftToRight } from './blocks.js';
import { linkTo } from './links.js';

const TRADEMARKS = new Map([
  ['tm', '™'],
  ['reg', '®'],
  ['service', '℠'],
]);

/** A phrase, which is a link too when its key has a target. */
function phrase(tag: string): Handler {
  return (node, state) => {
    if (!node.attributes.href) return state.wrap(tag, node);
    return linkTo(node, state.wrap(tag, node, state.allInLink(node.children)), state);
  };
}

/** Code, between the delimiters that authors leave out of markup names. */
function code(tag: string, before = '', after = ''): Handler {
  const [start, end] = [text(before), text(after)];
  // A spread would leave the array several times as large.
  const delimit = (content: Node[]): Node[] =>
    content.length === 1 ? [start, content[0] as Node, end] : [start, ...content, end];
  return (node, state) => {
    const { href } = node.attributes;
    const content = href ? state.allInLink(node.children) : state.all(node.children);
    return linkTo(node, leftToRight(state.wrap(tag, node, before ? delimit(content) : content), state), state);
  };
}

const STARTS_RIGHT_TO_LEFT = /^\P{L}*[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}]/u;

/** What is typed or printed reads as code does, unless it is itself in a right-to-left script. */
function typed(tag: string): Handler {
  const [asCode, asPhrase] = [code(tag), phrase(tag)];
  return (node, state) =>
    (state.scope.dir === 'rtl' && !STARTS_RIGHT_TO_LEFT.test(textOf(node)) ? asCode : asPhrase)(node, state);
}

const menuCascade: Handler = (node, state) => {
  const controls = state.parts(node).flatMap((part, index) => {
    const separated = index > 0 && is(part, 'ui-d/uicontrol');
    const separator = separated ? [element('span', { class: 'menucascade__separator' }, [text(' > ')])] : [];
    return [...separator, ...state.one(part)];
  });
  return state.wrap('span', node, controls);
};

const trademark: Handler = (node, state) =>
  state.wrap('span', node, [...state.all(node.children), text(TRADEMARKS.get(node.attributes.tmtype ?? '') ?? '')]);

export const phraseHandlers: Handlers = {
  'topic/ph': phrase('span'),
  'topic/keyword': phrase('span'),
  'topic/term': phrase('dfn'),
  'topic/cite': phrase('cite'),
  'topic/text': as('span'),
  'topic/q': as('q'),
  'topic/tm': trademark,
  'topic/state': (node, state) =>
    state.wrap('span', node, [text(`${node.attributes.name ?? ''}=${node.attributes.value ?? ''}`)]),
  'topic/boolean': (node, state) => state.wrap('span', node, [text(node.attributes.state ?? '')]),
  'hi-d/b': phrase('strong'),
  'hi-d/i': phrase('em'),
  'hi-d/u': phrase('u'),
  'hi-d/tt': code('code'),
  'hi-d/sub': phrase('sub'),
  'hi-d/sup': phrase('sup'),
  'hi-d/line-through': phrase('s'),
  'hi-d/overline': (node, state) => {
    const result = state.wrap('span', node);
    addStyle(result, 'text-decoration:overline');
    return result;
  },
  'emphasis-d/strong': phrase('strong'),
  'emphasis-d/em': phrase('em'),
  'pr-d/codeph': code('code'),
  'pr-d/synph': code('code'),
  'pr-d/var': phrase('var'),
  'syntaxdiagram-d/synph': code('code'),
  'syntaxdiagram-d/var': phrase('var'),
  'sw-d/varname': typed('var'),
  'sw-d/cmdname': typed('span'),
  'sw-d/msgnum': typed('span'),
  'pr-d/apiname': typed('span'),
  'pr-d/option': typed('span'),
  'pr-d/parmname': typed('span'),
  'sw-d/filepath': code('span'),
  'sw-d/userinput': typed('kbd'),
  'sw-d/systemoutput': typed('samp'),
  'sw-d/msgph': typed('samp'),
  'ui-d/menucascade': menuCascade,
  'markup-d/markupname': code('code'),
  'xml-d/xmlelement': code('code', '<', '>'),
  'xml-d/xmlatt': code('code', '@'),
  'xml-d/xmlpi': code('code', '<?', '?>'),
  'xml-d/textentity': code('code', '&', ';'),
  'xml-d/parameterentity': code('code', '%', ';'),
  'xml-d/numcharref': code('code', '&#', ';'),
};
