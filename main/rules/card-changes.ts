import type { Backtest, CardGroup } from '../../shared/api/rules.ts';
import { rulesIn } from '../../shared/verdict.ts';
import { FRAUD } from '../ledger/codes.ts';
import type { Ledger } from '../ledger/ledger.ts';
import type { Steps } from '../ledger/steps.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { CalendarDay } from './calendar.ts';
import type { Measured } from './measure.ts';

/** By card. */
type Differences = Record<
  'alertsGained' | 'alertsLost' | 'fraudsGained' | 'fraudsLost' | 'bits' | 'row',
  Int32Array
>;

function compareDay(
  { label, columns }: Ledger,
  rows: Int32Array,
  current: Measured,
  proposed: Measured,
  found: Differences,
): void {
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    const before = current.hits[row] & current.alertBits;
    const after = proposed.hits[row] & proposed.alertBits;
    if ((before === 0) === (after === 0)) continue;
    const card = columns.card[row];
    if (label[row] === FRAUD || found.fraudsGained[card] + found.fraudsLost[card] === 0)
      found.row[card] = row;
    found.bits[card] |= before | after;
    (after ? found.alertsGained : found.alertsLost)[card]++;
    if (label[row] === FRAUD) (after ? found.fraudsGained : found.fraudsLost)[card]++;
  }
}

/** Cards with fraud at stake come first. */
export function* cardChanges(
  { ledger, cards }: Workspace,
  days: CalendarDay[],
  [current, proposed]: [Measured, Measured],
  limit: number,
): Steps<Pick<Backtest, CardGroup>> {
  const byCard = (): Int32Array => new Int32Array(ledger.cardCount + 1);
  const found = {
    alertsGained: byCard(),
    alertsLost: byCard(),
    fraudsGained: byCard(),
    fraudsLost: byCard(),
    bits: byCard(),
    row: byCard(),
  };
  for (const [at, { rows }] of days.entries()) {
    compareDay(ledger, rows, current, proposed, found);
    yield at / days.length;
  }
  const { alertsGained, alertsLost, fraudsGained, fraudsLost, bits, row } = found;
  const groups: Record<CardGroup, number[]> = { gained: [], lost: [], changed: [] };
  for (let card = 1; card < bits.length; card++) {
    if (bits[card] === 0) continue;
    groups[current.hasAlert[card] ? (proposed.hasAlert[card] ? 'changed' : 'lost') : 'gained'].push(card);
  }
  const frauds = fraudsGained.map((gained, card) => gained + fraudsLost[card]);
  const alerts = alertsGained.map((gained, card) => gained + alertsLost[card]);
  const list = (ids: number[]): Backtest[CardGroup] => ({
    total: ids.length,
    cards: ids
      .sort((a, b) => frauds[b] - frauds[a] || alerts[b] - alerts[a])
      .slice(0, limit)
      .map((card) => ({
        card: cards.ref(card),
        alertsGained: alertsGained[card],
        alertsLost: alertsLost[card],
        fraudsGained: fraudsGained[card],
        fraudsLost: fraudsLost[card],
        rules: rulesIn(bits[card]),
        row: row[card],
      })),
  });
  return { gained: list(groups.gained), lost: list(groups.lost), changed: list(groups.changed) };
}
