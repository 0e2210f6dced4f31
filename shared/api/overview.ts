import { z } from 'zod';
import { findState } from '../states.ts';
import { DETECTORS, RULES, type CardRef, type Detector, type Rule } from '../verdict.ts';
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

interface Totals {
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

export const CARDS_PER_PAGE = 50;

/** Which cards to list: those of a rule or detector, of any, those with stateless transactions, or all. */
export const cardGroup = z.enum([...RULES, ...DETECTORS, 'flagged', 'withoutState', 'all']);
export const cardOrder = z.enum(['counted', 'states', 'transactions', 'amount']);

const cardQuery = z.object({
  filter: reportFilter.default({}),
  group: cardGroup,
  /** Only cards that were used on this day. */
  day: day.optional(),
  /** Largest first. */
  order: cardOrder.default('counted'),
  page: z.int().min(0).default(0),
});

export type CardGroup = z.infer<typeof cardGroup>;
export type CardOrder = z.infer<typeof cardOrder>;
export type CardQuery = z.infer<typeof cardQuery>;

interface ListedCard extends CardTotals {
  rules: Rule[];
  /**
   * Its transactions that put it in the group. For multi-state and all cards, those are the ones on the
   * day asked for, else in the filter's state, else all.
   */
  counted: number;
  /** The one of them that arrived last. */
  row?: number;
}

export interface CardList {
  total: number;
  counted: number;
  page: number;
  cards: ListedCard[];
}

export const overviewCalls = {
  'overview.get': call(reportFilter).returns<Overview>(),
  'overview.cards': call(cardQuery).returns<CardList>(),
  /** Flagged cards by the set of detectors that flagged them, from which any choice can be counted. */
  'overview.detectors': call(reportFilter).returns<{ detectors: Detector[]; cards: number }[]>(),
  'overview.export': call(
    z.object({
      filter: reportFilter.default({}),
      detectors: z.array(z.enum(DETECTORS)).min(1).default(DETECTORS),
      reveal: z.boolean().default(false),
    }),
  ).returns<Download & { cards: number }>(),
};
