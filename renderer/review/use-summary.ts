import { useInterval } from '@mantine/hooks';
import type { QueueSummary } from '../../shared/review.ts';
import { MINUTE } from '../../shared/time.ts';
import { useCall } from '../common/api.ts';

/** Snoozes end and days begin with no change to the workspace, so it also asks by the clock. */
export function useSummary(since?: number): QueueSummary | undefined {
  const { data, refetch } = useCall('review.summary', { since }, { keepPrevious: true });
  useInterval(() => void refetch(), MINUTE, { autoInvoke: true });
  return data;
}
