import type { ReportFilter } from '../../shared/api/overview.ts';
import { DeskError } from '../../shared/errors.ts';
import { stateNumber } from '../../shared/states.ts';
import { dayNumber, type Zone } from '../../shared/time.ts';
import { addState, countStates, emptyStateSets, hasState, type StateSets } from '../detect/state-sets.ts';
import { historyOf, positionAt } from '../ledger/histories.ts';
import type { Ledger } from '../ledger/ledger.ts';
import { inStretches, STEP_ROWS, type Steps } from '../ledger/steps.ts';
import type { Workspace } from '../workspace/workspace.ts';

export const LEFT_OUT = 0;
export const CHOSEN = 1;
export const FLAGGED = 2;

/** The transactions and cards that a filter chooses, in the ledger as it stood when the choice began. */
export interface Selection {
  ledger: Ledger;
  hits: Uint16Array;
  /** From `from` up to `to`, in milliseconds. */
  from: number;
  to: number;
  states: StateSets;
  /** By card: left out, chosen, or chosen and used in too many states. */
  standing: Uint8Array;
}

export function timeRange(
  { from, to }: Pick<ReportFilter, 'from' | 'to'>,
  zone: Zone,
): { from: number; to: number } {
  if (from && to && from > to)
    throw new DeskError('invalid', `The range ends (${to}) before it starts (${from}).`);
  return {
    from: from ? zone.startOfDay(dayNumber(from)) : -Infinity,
    to: to ? zone.startOfDay(dayNumber(to) + 1) : Infinity,
  };
}

const picked = new Int32Array(STEP_ROWS);

/** The rows of a stretch that are on the chosen days; good until the next call. */
export function rowsInRange({ ledger, from, to }: Selection, start: number, end: number): Int32Array {
  const { time } = ledger.columns;
  let count = 0;
  for (let row = start; row < end; row++) {
    picked[count] = row;
    // No branch, which on unsorted times would be mispredicted.
    count += +(time[row] >= from) & +(time[row] < to);
  }
  return picked.subarray(0, count);
}

function markUse({ ledger, states, standing }: Selection, rows: Int32Array): void {
  const { card, site } = ledger.columns;
  const { state } = ledger.sites;
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    standing[card[row]] = CHOSEN;
    addState(states, card[row], state[site[row]]);
  }
}

export function* select(workspace: Workspace, filter: ReportFilter): Steps<Selection> {
  // A copy holds the counts still while live rows arrive.
  const ledger = { ...workspace.ledger };
  const maxStates = workspace.settings['multiState.maxStates'];
  const states = emptyStateSets(ledger.cardCount);
  const standing = new Uint8Array(ledger.cardCount + 1);
  const selection = {
    ledger,
    hits: workspace.verdicts.hits,
    ...timeRange(filter, workspace.zone),
    states,
    standing,
  };
  yield* inStretches(ledger.count, (start, end) => markUse(selection, rowsInRange(selection, start, end)));

  const [used, home] = [stateNumber(filter.state), stateNumber(filter.homeState)];
  standing[0] = LEFT_OUT;
  for (let card = 1; card <= ledger.cardCount; card++) {
    if ((used && !hasState(states, card, used)) || (home && ledger.homes.state[card] !== home))
      standing[card] = LEFT_OUT;
    else if (countStates(states, card) > maxStates) standing[card] = FLAGGED;
  }
  return selection;
}

/** A card's chosen rows, in time order. */
export function rowsOf({ ledger, from, to }: Selection, card: number): Int32Array {
  const history = historyOf(ledger.histories, card);
  const { time } = ledger.columns;
  return history.subarray(positionAt(history, time, from), positionAt(history, time, to));
}
