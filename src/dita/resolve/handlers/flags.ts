import { merged } from '../../../util/index.js';
import { type Element, element, text } from '../../../xml/index.js';
import { type Attributes, isExternal } from '../../common/index.js';
import type { Marker } from '../../conditions/ditaval.js';
import type { AppliedFlag } from '../../conditions/profile.js';
import { ROOT_CONTEXT } from '../../publication/model/index.js';
import type { WalkState } from '../state/index.js';
import { resourceUrl } from './links/href.js';

function markerOf(state: WalkState, { name, image, alt, line }: Marker, filterPath: string): Element {
  const marker = element(name, {}, alt ? [element('alt-text', {}, [text(alt)])] : []);
  if (image && isExternal(image)) marker.attributes.imageref = image;
  else if (image) {
    const location = state.contextIn(filterPath, ROOT_CONTEXT).locate(image, { line });
    if (location) marker.attributes.imageref = resourceUrl(state, location);
  }
  return marker;
}

/** Where flags disagree on a colour, `style-conflict` has the last word. */
function conflictColours(flags: AppliedFlag[]): Attributes {
  const colours: Attributes = {};
  for (const [name, side] of Object.entries({ color: 'foreground', backcolor: 'background' })) {
    const values = new Set(flags.flatMap(({ flag }) => flag.attributes[name] || []));
    const agreed = flags.map(({ filter }) => filter.conflict?.[`${side}-conflict-color`]).find(Boolean);
    if (values.size > 1 && agreed) colours[name] = agreed;
  }
  return colours;
}

function edgeOf(state: WalkState, flags: AppliedFlag[], end: 'start' | 'end'): Element {
  const colours = conflictColours(flags);
  const rules = flags.map(({ flag, filter }) => {
    const markers = flag.markers.filter(({ name }) => name === `${end}flag`);
    const children = markers.map((marker) => markerOf(state, marker, filter.path));
    return element(flag.name, merged(flag.attributes, colours), children);
  });
  return element(`ditaval-${end}prop`, { class: `+ topic/foreign ditaot-d/ditaval-${end}prop ` }, rules);
}

/** Marks flagged elements as DITA-OT does. This comes last, so that no other step takes the marks for content. */
export function addFlags(state: WalkState): void {
  for (const [flagged, flags] of state.flagged) {
    flagged.children = [edgeOf(state, flags, 'start'), ...flagged.children, edgeOf(state, flags, 'end')];
  }
}
