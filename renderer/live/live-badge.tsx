import { VisuallyHidden } from '@mantine/core';
import type { ReactNode } from 'react';
import classes from './live.module.css';
import { useLiveStatus } from './use-live.ts';

/** Shows on every screen that a stream is flowing, or has broken. */
export function LiveBadge(): ReactNode {
  const { streams = [], simulator } = useLiveStatus().data ?? {};
  const hasTrouble = streams.some(({ problem }) => problem);
  if (!hasTrouble && !streams.some(({ state }) => state === 'live') && simulator?.state !== 'running')
    return null;
  return (
    <i className={classes.dot} data-tone={hasTrouble ? 'warning' : 'accent'}>
      <VisuallyHidden>{hasTrouble ? 'not connected' : 'running'}</VisuallyHidden>
    </i>
  );
}
