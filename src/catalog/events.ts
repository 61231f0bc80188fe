import { mapInParallel } from '../util/async.js';
import { Problem } from '../util/problem.js';
import type { Group } from './group.js';
import { type Change, readEntry } from './log.js';

const ENTRIES_AT_ONCE = 16;
const MOST_ENTRIES = 256;
const CURSOR = /^([0-9a-f]*)\.(\d+)\.(\d+)$/;

export interface Event extends Change {
  /** Resumes after this event. */
  cursor: string;
  time: number;
}

export interface EventPage {
  events: Event[];
  cursor: string;
  hasMore: boolean;
}

/** How many changes of which entry have been seen. */
function positionOf(group: Group, since: string | undefined): { revision: number; seen: number } {
  if (!since) return { revision: 1, seen: 0 };
  const [, epoch, revision, seen] = CURSOR.exec(since) ?? [];
  if (epoch === undefined) throw new Problem('bad-request', `"${since}" is no cursor. Use one that this list gave.`);
  if (epoch && epoch !== group.catalog.head.epoch) {
    throw new Problem('expired', 'The log that this cursor is from was deleted. Start again, without a cursor.');
  }
  return { revision: Math.max(1, Number(revision)), seen: Number(seen) };
}

/** The changes after a cursor, oldest first. A page can be short before the end. */
export async function readEvents(group: Group, since: string | undefined, limit: number): Promise<EventPage> {
  const { epoch, revision: newest } = group.catalog.head;
  const start = positionOf(group, since);
  const last = Math.min(newest, start.revision + MOST_ENTRIES - 1);
  const events: Event[] = [];
  for (let first = start.revision; first <= last; first += ENTRIES_AT_ONCE) {
    const revisions = Array.from({ length: Math.min(ENTRIES_AT_ONCE, last - first + 1) }, (_, at) => first + at);
    const read = async (revision: number) => (await readEntry(group.context.store, group.id, revision))?.entry;
    for (const entry of await mapInParallel(revisions, read)) {
      if (!entry) throw new Problem('expired', 'Part of the log was deleted, so these events cannot all be given.');
      const { revision, time } = entry.head;
      for (const [index, change] of entry.changes.entries()) {
        if (revision === start.revision && index < start.seen) continue;
        if (events.length === limit) return { events, cursor: `${epoch}.${revision}.${index}`, hasMore: true };
        events.push({ ...change, time, cursor: `${epoch}.${revision}.${index + 1}` });
      }
    }
  }
  const cursor = last < start.revision && since ? since : `${epoch}.${last + 1}.0`;
  return { events, cursor, hasMore: last < newest };
}
