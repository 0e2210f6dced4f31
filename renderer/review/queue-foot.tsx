import { Progress } from '@mantine/core';
import { IconRefresh } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { formatCount, plural } from '../../shared/format.ts';
import type { QueueSummary } from '../../shared/review.ts';
import classes from './queue.module.css';
import type { Queue } from './use-queue.ts';

function newsOf({ list }: Queue, { arrived, basis }: QueueSummary): string | undefined {
  if (!list.data || list.isFetching) return undefined;
  if (basis > list.data.basis) return 'The ranking has changed';
  return arrived > 0 ? `New alerts on ${plural(arrived, 'case')}` : undefined;
}

/** Of one height whatever it says, so that news never moves the list. */
export function QueueFoot({ queue, summary }: { queue: Queue; summary?: QueueSummary }): ReactNode {
  const news = summary && newsOf(queue, summary);
  if (news) {
    return (
      <button className={classes.foot} onClick={queue.rerank}>
        <IconRefresh size={14} aria-hidden />
        <span>{news}</span>
        Show <kbd className={classes.key}>R</kbd>
      </button>
    );
  }
  const { decidedToday = 0, today = 0 } = summary ?? {};
  const { index, cards } = queue;
  return (
    <div className={classes.foot}>
      <span>
        {index < 0
          ? plural(cards.length, 'case')
          : `${formatCount(index + 1)} of ${formatCount(cards.length)}`}
      </span>
      <div title="Bulk decisions do not count towards the day's budget">
        {formatCount(decidedToday)} decided today
      </div>
      <Progress
        w={56}
        size={5}
        value={(100 * decidedToday) / (decidedToday + today || 1)}
        aria-label="Today's work"
      />
    </div>
  );
}
