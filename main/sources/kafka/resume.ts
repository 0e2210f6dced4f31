import type { TopicPosition } from '../../../shared/api/live.ts';
import { formatCount, plural } from '../../../shared/format.ts';

/** A topic as it is now. `starts` and `ends` are by partition number. */
interface TopicState {
  name: string;
  cluster: string;
  topicId: string | null;
  starts: number[];
  ends: number[];
}

function wasRecreated(saved: TopicPosition, now: TopicState): boolean {
  if (saved.cluster !== now.cluster || saved.offsets.length > now.starts.length) return true;
  return saved.topicId !== null && now.topicId !== null && saved.topicId !== now.topicId;
}

/** Where to read on from, and what the investigator must be told of any break. */
export function resume(
  saved: TopicPosition | undefined,
  now: TopicState,
  fromBeginning: boolean,
): { offsets: number[]; notices: string[] } {
  const { name, starts, ends } = now;
  if (!saved) return { offsets: fromBeginning ? starts : ends, notices: [] };
  if (wasRecreated(saved, now)) {
    const notice = `The topic "${name}" was deleted and created again. Whatever had not been read from the old one is lost; the new one is read from its beginning.`;
    return { offsets: starts, notices: [notice] };
  }
  const notices: string[] = [];
  const offsets = starts.map((start, partition) => {
    // A partition that was added since holds only messages that we have not seen.
    const next = saved.offsets[partition] ?? 0;
    const where = `Partition ${partition} of "${name}"`;
    if (next < start) {
      notices.push(
        `${where} no longer has offsets ${formatCount(next)} to ${formatCount(start - 1)}: Kafka's retention deleted up to ${plural(start - next, 'unread message')}. Import that period from another source.`,
      );
    } else if (next > ends[partition]) {
      notices.push(
        `${where} ends at offset ${formatCount(ends[partition])}, but was read up to ${formatCount(next)}: it was cut back or created again. It is read again from its beginning; nothing is stored twice.`,
      );
    } else {
      return next;
    }
    return start;
  });
  return { offsets, notices };
}
