import { Anchor } from '@mantine/core';
import type { ReactNode } from 'react';
import type { CardRef } from '../../shared/verdict.ts';
import { href } from './route.ts';

/** A masked number as screens show it: `411111 •••• 1111`. */
export function cardLabel(masked: string): string {
  return masked.replace(/\*+/, ' •••• ').trim();
}

export function CardLink({ card }: { card: CardRef }): ReactNode {
  return (
    <Anchor href={href('card', { id: card.id })} inherit fw={500} style={{ whiteSpace: 'nowrap' }}>
      {cardLabel(card.masked)}
    </Anchor>
  );
}
