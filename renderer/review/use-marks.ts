import { useState } from 'react';
import type { CaseTransaction, CaseView } from '../../shared/review.ts';

export interface Marks {
  /** What the table lists, newest first: the view's transactions, and any marked ones that have left it. */
  transactions: CaseTransaction[];
  marked: CaseTransaction[];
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

export function keyOf({ time, identity }: CaseTransaction): string {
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
  return {
    transactions,
    marked: transactions.filter(isMarked),
    focus: atRow(state.focus) ?? atRow(view?.lead?.row),
    isMarked,
    isNew: (transaction) =>
      transaction.chance !== undefined && state.firstShown?.has(keyOf(transaction)) === false,
    mark: (some, isOn) =>
      setState((now) => {
        const marked = new Map(now.marked);
        for (const transaction of some) {
          if (isOn) marked.set(keyOf(transaction), transaction);
          else marked.delete(keyOf(transaction));
        }
        return { ...now, marked };
      }),
    setFocus: (focus) => setState((now) => ({ ...now, focus })),
  };
}
