import type { Zone } from '../../shared/time.ts';
import { FRAUD } from '../ledger/codes.ts';
import type { Ledger } from '../ledger/ledger.ts';
import { inStretches, type Steps } from '../ledger/steps.ts';

export interface CalendarDay {
  day: number;
  /** In arrival order, so that reading their columns moves forward through memory. */
  rows: Int32Array;
  labelled: number;
  frauds: number;
  fraudMoney: number;
}

/** The days that have transactions, in order. No setting but the time zone bears on it. */
export function* buildCalendar(ledger: Ledger, zone: Zone): Steps<CalendarDay[]> {
  if (ledger.firstTime > ledger.lastTime) return [];
  const { count, label } = ledger;
  const { card, time, amount } = ledger.columns;
  // A change of clocks can put a later instant on an earlier day, hence one spare day at each end.
  const first = zone.day(ledger.firstTime) - 1;
  const next = new Int32Array(zone.day(ledger.lastTime) + 2 - first);
  const dayOf = new Int32Array(count);
  yield* inStretches(count, (from, to) => {
    for (let row = from; row < to; row++)
      if (card[row] !== 0) next[(dayOf[row] = zone.day(time[row]) - first)]++;
  });

  const rows = new Int32Array(count);
  const days: CalendarDay[] = [];
  for (let at = 0, start = 0; at < next.length; at++) {
    const end = start + next[at];
    if (end > start)
      days[at] = { day: first + at, rows: rows.subarray(start, end), labelled: 0, frauds: 0, fraudMoney: 0 };
    next[at] = start;
    start = end;
  }
  yield* inStretches(count, (from, to) => {
    for (let row = from; row < to; row++) {
      if (card[row] === 0) continue;
      rows[next[dayOf[row]]++] = row;
      if (label[row] === 0) continue;
      const day = days[dayOf[row]];
      day.labelled++;
      if (label[row] !== FRAUD) continue;
      day.frauds++;
      day.fraudMoney += Math.max(0, amount[row]);
    }
  });
  return days.filter(Boolean);
}

export function totalOf(days: CalendarDay[], figure: 'labelled' | 'frauds' | 'fraudMoney'): number {
  return days.reduce((sum, day) => sum + day[figure], 0);
}
