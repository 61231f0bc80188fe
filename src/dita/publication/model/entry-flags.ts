import { merged } from '../../../util/index.js';
import { isExternal, locate } from '../../common/index.js';
import type { AppliedFlag } from '../../conditions/profile.js';
import type { MapModel } from './model.js';
import type { EntryFlag } from './publication.js';

function entryFlagOf({ flag: { attributes, markers }, filter }: AppliedFlag): EntryFlag {
  const markAt = (edge: string): EntryFlag['start'] => {
    const { alt, image } = markers.find(({ name }) => name === edge) ?? {};
    const path = image && !isExternal(image) ? locate({ find: () => undefined }, filter.path, image).path : image;
    return alt || path ? { text: alt || undefined, image: path || undefined } : undefined;
  };
  const { color, backcolor, style, changebar, outputclass, 'add-outputclass': added } = attributes;
  return {
    color,
    backcolor,
    style,
    changebar,
    outputclass: added ?? outputclass,
    start: markAt('startflag'),
    end: markAt('endflag'),
  };
}

/** The flags on the values that a reference has or inherits. */
function flagsAt(model: MapModel, node: number): AppliedFlag[] {
  const { profile } = model.rulesOf(model.contextOf(node).branch);
  const { attributes, inherited } = model.setting(node);
  return (profile.decorates && profile.decorationOf(merged(attributes, inherited), [])?.flags) || [];
}

export function entryFlagsAt(model: MapModel, node: number): EntryFlag[] | undefined {
  const flags = flagsAt(model, node);
  return flags.length > 0 ? flags.map(entryFlagOf) : undefined;
}

/** The same flags, with each image that is not external at the URL that `urlOf` gives it. */
export function withImageUrls(
  flags: readonly EntryFlag[] | undefined,
  urlOf: (image: string) => string | undefined,
): EntryFlag[] | undefined {
  const linked = (mark: EntryFlag['start']) =>
    mark?.image && !isExternal(mark.image) ? { ...mark, image: urlOf(mark.image) } : mark;
  return flags?.map((flag) => ({ ...flag, start: linked(flag.start), end: linked(flag.end) }));
}
