import { z } from 'zod';
import { findState } from '../states.ts';
import { DETECTORS, type CardRef, type Detector, type Rule } from '../verdict.ts';
import { call, day, type Download } from './call.ts';

const state = z.string().refine(findState, 'Not a state');

/** Days are inclusive. A card is flagged by what it did on those days; the states then choose among cards. */
export const reportFilter = z.object({
  from: day.optional(),
  to: day.optional(),
  /** Cards that were used in this state. */
  state: state.optional(),
  /** Cards whose holder lives in this state. */
  homeState: state.optional(),
});

export type ReportFilter = z.infer<typeof reportFilter>;

export interface CardTotals {
  card: CardRef;
  states: string[];
  homeState?: string;
  transactions: number;
  amount: number;
}

export interface Totals {
  cards: number;
  transactions: number;
  amount: number;
}

export interface Overview {
  /** The first and last day of all data, whatever the filter. */
  span: { from: string; to: string } | null;
  all: Totals;
  withoutState: number;
  /** Cards used in more than one state; the rest of the multi-state figures are theirs. */
  flagged: Totals;
  top20: CardTotals[];
  transactionsByState: Record<string, number>;
  ownersByState: Record<string, number>;
  cardsByDate: Record<string, number>;
  /** Transactions that each rule or detector hit. */
  hits: Record<Rule | Detector, number>;
}

export const overviewCalls = {
  'overview.get': call(reportFilter).returns<Overview>(),
  'overview.export': call(
    z.object({
      filter: reportFilter.default({}),
      detectors: z.array(z.enum(DETECTORS)).min(1).default(DETECTORS),
      reveal: z.boolean().default(false),
    }),
  ).returns<Download & { cards: number }>(),
};
