import type { Channel, Coordinates, Label, Place } from './transaction.ts';

/** Each rule's bit in a transaction's hits. Workspaces store these. */
export const HIT = {
  multiState: 1,
  ucl: 2,
  score: 4,
  speed: 8,
  points: 16,
  model: 32,
  cardTesting: 64,
  custom: 128,
} as const;

export type Rule = keyof typeof HIT;
export const RULES = Object.keys(HIT) as Rule[];

export const RULE_NAMES: Record<Rule, string> = {
  multiState: 'Multi-state',
  ucl: 'Over limit',
  score: 'Low score',
  speed: 'Impossible travel',
  points: 'Points',
  model: 'Model',
  cardTesting: 'Card testing',
  custom: 'Own rule',
};

/** A detector hits when any of its rules does. */
export const DETECTOR_HITS = {
  multiState: HIT.multiState,
  lookup: HIT.ucl | HIT.score | HIT.speed,
  points: HIT.points,
  model: HIT.model,
  cardTesting: HIT.cardTesting,
  custom: HIT.custom,
} as const;

export type Detector = keyof typeof DETECTOR_HITS;
export const DETECTORS = Object.keys(DETECTOR_HITS) as Detector[];

/** The three that are folds over one card's history. */
export const RULE_DETECTORS = ['multiState', 'lookup', 'points'] as const;

export const DETECTOR_NAMES: Record<Detector, string> = {
  multiState: 'Multi-state',
  lookup: 'Lookup',
  points: 'Points',
  model: 'Model',
  cardTesting: 'Card testing',
  custom: 'Own rules',
};

export function rulesIn(hits: number): Rule[] {
  return RULES.filter((rule) => hits & HIT[rule]);
}

export function detectorsIn(hits: number): Detector[] {
  return DETECTORS.filter((detector) => hits & DETECTOR_HITS[detector]);
}

export interface RuleOutcome {
  rule: Rule;
  outcome: 'hit' | 'pass' | 'not-applicable';
  /** A sentence with the numbers in it. */
  reason: string;
  /** Amounts are minor units; null is a part that could not be judged. */
  numbers: Record<string, number | null>;
}

export interface Verdict {
  outcomes: RuleOutcome[];
  settingsVersion: number;
  /** It arrived after a later transaction of its card, and no batch run has judged it since. */
  late: boolean;
}

/** A card as screens know it: by its id in the workspace, never by its number. */
export interface CardRef {
  id: number;
  masked: string;
}

export interface TransactionView {
  /** Its place in the columns. Good until an import is undone, so never stored. */
  row: number;
  card: CardRef;
  time: number;
  amount: number;
  merchant?: string;
  category?: string;
  place: Place;
  coordinates?: Coordinates;
  channel?: Channel;
  label?: Label;
  hits: Rule[];
}
