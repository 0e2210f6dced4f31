import type { Zone } from '../../shared/time.ts';
import { historyOf, positionAt } from './histories.ts';
import { eachHistory, type Ledger } from './ledger.ts';
import type { Steps } from './steps.ts';

/** Added to a day's number, so that no mark is 0. */
export const DAY_MARK_BASE = 1_000_000;

export function markDays(ledger: Ledger, zone: Zone): Steps {
  const { dayMarks } = ledger;
  const { time } = ledger.columns;
  return eachHistory(ledger, (_card, history) => {
    for (let at = 0, previous = NaN; at < history.length; at++) {
      const day = zone.day(time[history[at]]);
      if (day !== previous) dayMarks[history[at]] = day + DAY_MARK_BASE;
      previous = day;
    }
  });
}

/** For a row that has just joined its history. */
export function markDayOf(ledger: Ledger, zone: Zone, row: number): void {
  const { card, time } = ledger.columns;
  const history = historyOf(ledger.histories, card[row]);
  const at = history.at(-1) === row ? history.length - 1 : positionAt(history, time, time[row] + 1) - 1;
  const day = zone.day(time[row]);
  const sharesDay = (other: number): boolean =>
    other >= 0 && other < history.length && zone.day(time[history[other]]) === day;
  if (!sharesDay(at - 1) && !sharesDay(at + 1)) ledger.dayMarks[row] = day + DAY_MARK_BASE;
}
