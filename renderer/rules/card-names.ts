import type { Exception } from '../../shared/own-rules.ts';
import { useCall } from '../common/api.ts';
import { cardLabel } from '../common/card-link.tsx';

/** Settings know a card by its id alone. */
export function useCardNames(exceptions: Exception[]): (card: number) => string {
  const cards = [
    ...new Set(exceptions.flatMap((given) => (given.kind === 'card' && given.card ? [given.card] : []))),
  ];
  const { data = [] } = useCall('rules.cards', { cards }, { enabled: cards.length > 0, keepPrevious: true });
  const names = new Map(data.map(({ id, masked }) => [id, cardLabel(masked)]));
  return (card) => names.get(card) ?? 'a card';
}
