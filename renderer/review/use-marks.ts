import { useState } from 'react';
import type { CaseTransaction, CaseView } from '../../shared/review.ts';
import { toggled } from './toggled.ts';

const UNLIKELY_SHARE = 0.1;

export interface Marks {
  /** What the table lists, newest first: the view's transactions, and any marked ones that have left it. */
  transactions: CaseTransaction[];
  marked: CaseTransaction[];
  /** Marked alerts that are far less likely than the best: the holder's own purchases, as a rule. */
  unlikely: CaseTransaction[];
  /** The transaction that the evidence is about. */
  focus?: CaseTransaction;
  isMarked(transaction: CaseTransaction): boolean;
  /** It became an alert after the case was put on screen. */
  isNew(transaction: CaseTransaction): boolean;
  mark(transactions: CaseTransaction[], isOn: boolean): void;
  setFocus(row: number): void;
}

interface State {
  of: string;
  marked: Map<string, CaseTransaction>;
  /** None if there were more alerts than could be listed. */
  firstShown?: Set<string>;
  focus?: number;
}

function keyOf({ time, identity }: CaseTransaction): string {
  return `${time} ${identity}`;
}

function firstState(of: string, view: CaseView | undefined): State {
  const subjects = view?.transactions.filter(({ isSubject }) => isSubject) ?? [];
  const marked = new Map(subjects.map((transaction) => [keyOf(transaction), transaction]));
  return {
    of,
    marked,
    firstShown: view?.alertsLeftOut ? undefined : new Set(marked.keys()),
    focus: view?.lead?.row,
  };
}

/** The alerts are marked as the case is first shown. One that arrives later is listed, but never marked unasked. */
export function useMarks(view: CaseView | undefined): Marks {
  const of = `${view?.line.card.id} ${view?.version}`;
  const [state, setState] = useState(() => firstState(of, view));
  if (state.of !== of) setState(firstState(of, view));
  const listed = new Map(view?.transactions.map((transaction) => [keyOf(transaction), transaction]));
  const strays = [...state.marked.values()].filter((transaction) => !listed.has(keyOf(transaction)));
  const transactions = [...listed.values(), ...strays].toSorted((a, b) => b.time - a.time);
  const isMarked = (transaction: CaseTransaction): boolean => state.marked.has(keyOf(transaction));
  const atRow = (wanted?: number): CaseTransaction | undefined =>
    transactions.find(({ row }) => row === wanted);
  const chosen = transactions.filter(isMarked);
  const floor = view?.line.isHighRisk ? view.line.chance * UNLIKELY_SHARE : 0;
  return {
    transactions,
    marked: chosen,
    unlikely: chosen.filter(({ chance = 1 }) => chance < floor),
    focus: atRow(state.focus) ?? atRow(view?.lead?.row),
    isMarked,
    isNew: (transaction) =>
      transaction.chance !== undefined && state.firstShown?.has(keyOf(transaction)) === false,
    mark: (some, isOn) => setState((now) => ({ ...now, marked: toggled(now.marked, some, keyOf, isOn) })),
    setFocus: (focus) => setState((now) => ({ ...now, focus })),
  };
}
