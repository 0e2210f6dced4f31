import { ActionIcon, Group, Tooltip } from '@mantine/core';
import { IconEye, IconEyeOff } from '@tabler/icons-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { CardRef } from '../../shared/verdict.ts';
import { cardLabel } from '../common/card-link.tsx';
import { notifyError } from '../common/notify.ts';
import { engine } from '../host/engine.ts';

const SHOWN_MS = 30_000;

/** The full number is held here alone, in no cache, and only for half a minute. */
export function CardNumber({ card }: { card: CardRef }): ReactNode {
  const [number, setNumber] = useState<string>();
  useEffect(() => {
    const timer = number && setTimeout(() => setNumber(undefined), SHOWN_MS);
    return () => clearTimeout(timer || undefined);
  }, [number]);
  if (!card.masked.includes('*')) return `Card ${card.masked}`;

  function toggle(): void {
    if (number) setNumber(undefined);
    else engine.call('card.reveal', { card: card.id }).then((full) => setNumber(full.number), notifyError);
  }

  return (
    <Group component="span" gap={6} wrap="nowrap">
      <span style={{ userSelect: 'all' }}>{number ?? cardLabel(card.masked)}</span>
      <Tooltip
        label={number ? 'Hide the number' : 'Show the full number for 30 s. The audit log records this.'}
      >
        <ActionIcon
          variant="subtle"
          color="gray"
          size="sm"
          aria-label={number ? 'Hide the number' : 'Reveal the full number'}
          onClick={toggle}
        >
          {number ? <IconEyeOff size={16} /> : <IconEye size={16} />}
        </ActionIcon>
      </Tooltip>
    </Group>
  );
}
