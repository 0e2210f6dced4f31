import type { ReactNode } from 'react';
import type { CardGroup, CardOrder, Overview } from '../../shared/api/overview.ts';
import { formatCount, formatMoney, formatPercent, plural } from '../../shared/format.ts';
import { Figure, Figures } from '../common/layout.tsx';

interface HeadlineProps {
  overview: Overview;
  hasStates: boolean;
  onOpen(group: CardGroup, order?: CardOrder): void;
}

function share(part: number, whole: number): string {
  return formatPercent(whole > 0 ? part / whole : 0);
}

export function Headline({
  overview: { all, flagged, withoutState },
  hasStates,
  onOpen,
}: HeadlineProps): ReactNode {
  return (
    <Figures>
      {hasStates ? (
        <>
          <Figure
            label="Flagged cards"
            value={formatCount(flagged.cards)}
            detail={`${share(flagged.cards, all.cards)} of ${plural(all.cards, 'card')}`}
            onClick={() => onOpen('multiState', 'states')}
          />
          <Figure
            label="Their transactions"
            value={formatCount(flagged.transactions)}
            detail={`${share(flagged.transactions, all.transactions)} of all`}
            onClick={() => onOpen('multiState', 'transactions')}
          />
          <Figure
            label="Their spending"
            value={formatMoney(flagged.amount)}
            detail={`of ${formatMoney(all.amount)}`}
            onClick={() => onOpen('multiState', 'amount')}
          />
        </>
      ) : (
        <Figure
          label="Spending"
          value={formatMoney(all.amount)}
          detail="less refunds"
          onClick={() => onOpen('all', 'amount')}
        />
      )}
      <Figure
        label="All transactions"
        value={formatCount(all.transactions)}
        detail={`on ${plural(all.cards, 'card')}`}
        onClick={() => onOpen('all', 'transactions')}
      />
      <Figure
        label="With no state"
        value={formatCount(withoutState)}
        detail={`${share(withoutState, all.transactions)}, not on the maps`}
        onClick={() => onOpen('withoutState')}
      />
    </Figures>
  );
}
