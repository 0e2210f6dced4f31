import { Box, Group, Text } from '@mantine/core';
import { IconCheck, IconCircleHalf2, IconMinus } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { TablePreview } from '../../shared/api/imports.ts';
import { detectorReadiness } from '../../shared/import-readiness.ts';
import { useCall } from '../common/api.ts';
import classes from './data.module.css';

const MARKS = {
  ready: [IconCheck, 'Can run'],
  partly: [IconCircleHalf2, 'Can run in part'],
  no: [IconMinus, 'Cannot run'],
} as const;

/** Which detectors the chosen tables allow, with what the workspace already holds. */
export function DetectorList({ tables }: { tables: TablePreview[] }): ReactNode {
  const { data: holdings } = useCall('imports.holdings', {});
  const detectors = holdings ? detectorReadiness(tables, holdings) : [];
  if (detectors.length === 0) return null;
  return (
    <Box component="section" aria-label="Detectors" p={8}>
      <h3 className={classes.heading}>What these columns allow</h3>
      {detectors.map(({ detector, status, needs }) => {
        const [Mark, meaning] = MARKS[status];
        return (
          <Group key={detector} gap={8} wrap="nowrap" align="start" mt={3} data-status={status}>
            <Mark size={16} color={status === 'no' ? 'var(--muted)' : 'var(--accent)'} aria-label={meaning} />
            <Text size="xs" flex={1}>
              {detector}
              <Text span inherit c="dimmed">
                {needs && ` ${status === 'partly' ? 'does better with' : 'needs'} ${needs}`}
              </Text>
            </Text>
          </Group>
        );
      })}
    </Box>
  );
}
