import type { Backtest, CardGroup } from '../../shared/api/rules.ts';
import { rulesIn } from '../../shared/verdict.ts';
import { FRAUD } from '../ledger/codes.ts';
import { inStretches, type Steps } from '../ledger/steps.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Measured, Yardstick } from './measure.ts';

/** By card. */
type Differences = Record<
  'alertsGained' | 'alertsLost' | 'fraudsGained' | 'fraudsLost' | 'bits' | 'row',
  Int32Array
>;

function* compare(
  { ledger, calendar, days }: Yardstick,
  current: Measured,
  proposed: Measured,
): Steps<Differences> {
  const { label, columns, count, cardCount } = ledger;
  const byCard = (): Int32Array => new Int32Array(cardCount + 1);
  const found = {
    alertsGained: byCard(),
    alertsLost: byCard(),
    fraudsGained: byCard(),
    fraudsLost: byCard(),
    bits: byCard(),
    row: byCard(),
  };
  const isCounted = new Uint8Array(calendar.days.length);
  for (const { id } of days) isCounted[id] = 1;
  yield* inStretches(current === proposed ? 0 : count, (from, to) => {
    const { hits: hitsBefore, alertBits: bitsBefore } = current;
    const { hits: hitsAfter, alertBits: bitsAfter } = proposed;
    for (let row = from; row < to; row++) {
      const before = hitsBefore[row] & bitsBefore;
      const after = hitsAfter[row] & bitsAfter;
      if (+(before === 0) === +(after === 0) || !isCounted[calendar.dayOf[row]]) continue;
      const card = columns.card[row];
      if (label[row] === FRAUD || found.bits[card] === 0) found.row[card] = row;
      found.bits[card] |= before | after;
      (after ? found.alertsGained : found.alertsLost)[card]++;
      if (label[row] === FRAUD) (after ? found.fraudsGained : found.fraudsLost)[card]++;
    }
  });
  return found;
}

/** Cards with fraud at stake come first. */
export function* cardChanges(
  { cards }: Workspace,
  yardstick: Yardstick,
  [current, proposed]: [Measured, Measured],
  limit: number,
): Steps<Pick<Backtest, CardGroup>> {
  const found = yield* compare(yardstick, current, proposed);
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
