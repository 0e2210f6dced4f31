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
