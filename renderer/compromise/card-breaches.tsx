import { Alert, Anchor } from '@mantine/core';
import { IconTarget } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { formatCount, merchantName, plural } from '../../shared/format.ts';
import { useCall } from '../common/api.ts';
import { longDay } from '../common/dates.ts';
import { useZone } from '../common/session.ts';
import { suspectHref } from './links.ts';

/** Says which suspected breaches exposed a card. Shows nothing if none did. */
export function CardBreaches({ card }: { card: number }): ReactNode {
  const zone = useZone();
  const { data = [] } = useCall('compromise.ofCard', { card });
  return data.map(({ suspect, time }) => (
    <Alert
      key={suspectHref(suspect)}
      role="note"
      color="orange"
      px="sm"
      py={6}
      flex="none"
      icon={<IconTarget size={16} />}
    >
      Used at{' '}
      <Anchor href={suspectHref(suspect)} inherit underline="always" fw={500}>
        {merchantName(suspect.merchant)}
      </Anchor>{' '}
      on {longDay(zone.text(time))}, during a suspected breach: {formatCount(suspect.fraudCards)} of its{' '}
      {plural(suspect.exposedCards, 'card')} have had fraud.
    </Alert>
  ));
}
