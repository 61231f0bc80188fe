import { merged, remember } from '../../../util/index.js';
import { type Attributes, addressOf, isAny, type Packed, topicTypes, unpackTag } from '../../common/index.js';
import { type MapContext, type MapModel, ROOT_CONTEXT } from './model.js';
import { type MapMetadata, metadataOf } from './topicref.js';

/** What the map says about one use of a topic, other than its links. */
export interface TopicUsage extends MapContext {
  /** The topic that the reference names, if not the first. */
  topic?: string;
  /** Those of the reference, after the cascade. */
  attributes: Attributes;
  own: MapMetadata[];
  /** From the nearest ancestor up to the root. */
  inherited: MapMetadata[];
}

/** "Reconciling topic and map metadata elements". */
const CASCADING = topicTypes('audience author category copyright critdates metadata permissions prodinfo publisher');
const FOR_WHOLE_MAP = [...CASCADING, 'topic/othermeta', 'topic/source'];

const indexCascading = () => new Map<number, MapMetadata[]>();

/** What a node and its ancestors pass down. */
function cascadingFrom(model: MapModel, node: number): MapMetadata[] {
  if (node === -1) return [];
  return remember(model.derive(indexCascading), node, () => {
    const types = model.setting(node).kind === 'map' ? FOR_WHOLE_MAP : CASCADING;
    const cascades = (element: Packed) => isAny(unpackTag(element), types);
    const own = metadataOf(model, node)
      .map((metadata) => ({ ...metadata, elements: metadata.elements.filter(cascades) }))
      .filter(({ elements }) => elements.length > 0);
    const above = cascadingFrom(model, model.node(node).up);
    return own.length > 0 ? [...own, ...above] : above;
  });
}

/** A topic without a page takes the root scope's keys and the map's language. */
export function usageOf(model: MapModel, node: number | undefined): TopicUsage {
  if (node === undefined) {
    const lang = model.attribute(0, 'xml:lang');
    return { ...ROOT_CONTEXT, attributes: lang ? { 'xml:lang': lang } : {}, own: [], inherited: [] };
  }
  const { path = '', fragment, up } = model.node(node);
  const { attributes, inherited } = model.setting(node);
  const { scope, branch } = model.contextOf(node);
  return {
    scope,
    branch,
    topic: addressOf(path, fragment).topic,
    attributes: merged(attributes, inherited),
    own: metadataOf(model, node),
    inherited: cascadingFrom(model, up),
  };
}
