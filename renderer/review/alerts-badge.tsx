import { Badge } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatCount, plural } from '../../shared/format.ts';
import { useSummary } from './use-summary.ts';

/** What is left of the day's work; red while some of it is high-risk. */
export function AlertsBadge(): ReactNode {
  const { today = 0, highRisk = 0 } = useSummary() ?? {};
  const title = `${plural(today, 'case')} to review today, ${formatCount(highRisk)} high-risk`;
  return (
    today > 0 && (
      <Badge color={highRisk > 0 ? 'red' : 'gray'} component="span" title={title} data-alerts-badge>
        {today > 999 ? '999+' : today}
      </Badge>
    )
  );
}
