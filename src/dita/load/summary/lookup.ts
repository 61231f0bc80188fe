import { append, remember } from '../../../util/index.js';
import type { Attributes } from '../../common/index.js';
import type { Profile } from '../../conditions/profile.js';
import type { ElementSummary, TopicOutline } from './outline.js';
import type { Summary } from './summary.js';

interface FoundTopic {
  outline: TopicOutline;
  /** The attributes of the topics around it, then its own. */
  conditions: Attributes[];
}

const topicsBySummary = new WeakMap<Summary, Map<string | undefined, FoundTopic>>();
const targetsByOutline = new WeakMap<TopicOutline, Map<string, ElementSummary[]>>();

const found = (outline: TopicOutline, above: Attributes[]): FoundTopic => ({
  outline,
  conditions: outline.attributes ? [...above, outline.attributes] : above,
});

/** Every topic of a file, in document order. */
export function topicsIn(summary: Summary): FoundTopic[] {
  const from = (topic: FoundTopic): FoundTopic[] => [
    topic,
    ...(topic.outline.topics ?? []).flatMap((nested) => from(found(nested, topic.conditions))),
  ];
  return from(found(summary, [])).slice(summary.composite ? 1 : 0);
}

/** The topic with that id; without one, the first. */
export function findTopic(summary: Summary, id: string | undefined): FoundTopic | undefined {
  if (!summary.topics) return id === undefined || id === summary.id ? found(summary, []) : undefined;
  const index = () => {
    const topics = topicsIn(summary);
    const byId = new Map(topics.toReversed().map((topic) => [topic.outline.id, topic]));
    return topics[0] ? byId.set(undefined, topics[0]) : byId;
  };
  return remember(topicsBySummary, summary, index).get(id);
}

export function hasResourceIds({ resourceIds, topics }: TopicOutline): boolean {
  return resourceIds !== undefined || (topics?.some(hasResourceIds) ?? false);
}

export function isExcluded(
  conditions: readonly Attributes[],
  profile: Profile,
  props: readonly string[] = [],
): boolean {
  return conditions.some((attributes) => profile.excludes(attributes, props));
}

/** Like `findTopic`, but the first topic of a `<dita>` file is the first that the conditions keep. */
export function findShownTopic(summary: Summary, id: string | undefined, profile: Profile): FoundTopic | undefined {
  const topic = findTopic(summary, id);
  const isShown = ({ conditions }: FoundTopic) => !isExcluded(conditions, profile, summary.props);
  if (id !== undefined || !summary.composite || !topic || isShown(topic)) return topic;
  return topicsIn(summary).find(isShown) ?? topic;
}

/** The elements with that id. There are several where conditions choose between them. */
export function findTargets(outline: TopicOutline, id: string): ElementSummary[] {
  const index = () => {
    const byId = new Map<string, ElementSummary[]>();
    for (const target of outline.targets ?? []) append(byId, target[0], target);
    return byId;
  };
  return remember(targetsByOutline, outline, index).get(id) ?? [];
}
