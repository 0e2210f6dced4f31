import { dayText } from './time.ts';

export const MODEL_KINDS = ['boosted', 'forest'] as const;
export type ModelKind = (typeof MODEL_KINDS)[number];

export const RULE_DETECTORS = ['multiState', 'lookup', 'points'] as const;
export type RuleDetector = (typeof RULE_DETECTORS)[number];

/** The five detectors that can be measured side by side. */
export const CONTENDERS = [...MODEL_KINDS, ...RULE_DETECTORS] as const;
export type Contender = (typeof CONTENDERS)[number];

export const CONTENDER_NAMES: Record<Contender, string> = {
  boosted: 'Boosted',
  forest: 'Forest',
  multiState: 'Multi-state',
  lookup: 'Lookup',
  points: 'Points',
};

export function isModelKind(contender: Contender): contender is ModelKind {
  return contender === 'boosted' || contender === 'forest';
}

/** Days since 1970 in the workspace's zone, both included. */
export interface DayRange {
  from: number;
  to: number;
}

export function rangeText({ from, to }: DayRange): string {
  return from === to ? dayText(from) : `${dayText(from)} to ${dayText(to)}`;
}

/** The transactions of known truth in some days. */
export interface Sample extends DayRange {
  rows: number;
  frauds: number;
  /** Unlabelled rows that count as genuine, because the data labels little but frauds. */
  presumedGenuine: number;
}

export interface CurvePoint {
  threshold: number;
  precision: number;
  recall: number;
}

/** Transactions by truth and by verdict. */
export interface Confusion {
  caught: number;
  missed: number;
  falseAlarms: number;
  passed: number;
}

export interface CalibrationBin {
  rows: number;
  meanScore: number;
  fraudShare: number;
}

/** One detector on the test days. Money is in minor units; null is a figure that those days leave undefined. */
export interface Measures {
  detector: Contender;
  auc: number | null;
  averagePrecision: number | null;
  cardPrecision: number | null;
  flaggedShare: number;
  confusion: Confusion;
  /** In the frauds that it flagged. */
  moneyCaught: number;
  /** In the frauds of the cards that it put within the daily budget, on that day. */
  moneyWithinBudget: number;
  curve: CurvePoint[];
  /** Empty for rules, which give no probability. */
  calibration: CalibrationBin[];
}

export interface Report {
  train?: Sample;
  test: Sample;
  labelDelayDays: number;
  /** Cards a day. */
  budget: number;
  fraudMoney: number;
  detectors: Measures[];
}

/** A new model against the one in use, on days that neither had learnt from. */
export interface Contest extends DayRange {
  frauds: number;
  /** Average precision. */
  challenger: number;
  holder: number;
}

export interface Contribution {
  topic: string;
  sentence: string;
  /** Positive raises the risk. With the baseline's log-odds, these add up to the score's. */
  logOdds: number;
  /** The same as a share of the way from baseline to score: with the baseline, these add up to the score. */
  probability: number;
}

export interface Explanation {
  /** The probability of fraud. */
  score: number;
  /** The score before anything is known of the transaction. */
  baseline: number;
  /** Largest first, whichever their sign. */
  contributions: Contribution[];
}
