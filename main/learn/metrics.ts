import type { Confusion, CurvePoint } from '../../shared/models.ts';

/** Transactions whose truth is known, with one detector's scores. All lists are of one length. */
export interface Scored {
  score: ArrayLike<number>;
  /** 1 for a fraud, else 0. */
  fraud: ArrayLike<number>;
}

interface ScoredCards extends Scored {
  card: ArrayLike<number>;
  day: ArrayLike<number>;
}

interface Ranking {
  /** Null unless there are both frauds and genuine transactions. */
  auc: number | null;
  /** Null without frauds. */
  averagePrecision: number | null;
  /** One point for each score that a fraud has, highest first. */
  curve: CurvePoint[];
}

function sortedScores({ score, fraud }: Scored, wanted: number): Float64Array {
  const picked = new Float64Array(score.length);
  let count = 0;
  for (let at = 0; at < score.length; at++) if (fraud[at] === wanted) picked[count++] = score[at];
  return picked.subarray(0, count).sort();
}

/** Equal scores form one threshold, as in scikit-learn's `roc_auc_score` and `average_precision_score`. */
export function rank(scored: Scored): Ranking {
  const frauds = sortedScores(scored, 1);
  const genuine = sortedScores(scored, 0);
  const curve: CurvePoint[] = [];
  let pairsInOrder = 0;
  let precisionSum = 0;
  for (let fraudsBelow = frauds.length, genuineBelow = genuine.length; fraudsBelow > 0;) {
    const threshold = frauds[--fraudsBelow];
    let tiedFrauds = 1;
    for (; fraudsBelow > 0 && frauds[fraudsBelow - 1] === threshold; fraudsBelow--) tiedFrauds++;
    let tiedGenuine = 0;
    while (genuineBelow > 0 && genuine[genuineBelow - 1] >= threshold) {
      if (genuine[--genuineBelow] === threshold) tiedGenuine++;
    }
    const caught = frauds.length - fraudsBelow;
    const precision = caught / (caught + genuine.length - genuineBelow);
    pairsInOrder += tiedFrauds * (genuineBelow + tiedGenuine / 2);
    precisionSum += tiedFrauds * precision;
    curve.push({ threshold, precision, recall: caught / frauds.length });
  }
  const pairs = frauds.length * genuine.length;
  return {
    auc: pairs > 0 ? pairsInOrder / pairs : null,
    averagePrecision: frauds.length > 0 ? precisionSum / frauds.length : null,
    curve,
  };
}

export function confusionOf(flagged: ArrayLike<number>, fraud: ArrayLike<number>): Confusion {
  const cells = [0, 0, 0, 0];
  for (let at = 0; at < fraud.length; at++) cells[2 * fraud[at] + (flagged[at] ? 1 : 0)]++;
  return { passed: cells[0], falseAlarms: cells[1], missed: cells[2], caught: cells[3] };
}

interface BudgetDay {
  day: number;
  /** The cards among the day's top k that had a fraud that day. */
  caught: number[];
}

interface CardPrecision {
  /** The mean over the days that have transactions; null when there are none. */
  mean: number | null;
  days: BudgetDay[];
}

/** Ids follow the order of the file, which can follow the label, so ties go by a scrambled id. */
function tieBreak(card: number): number {
  return Math.imul(card, 0x9e3779b1);
}

function positionsByDay(day: ArrayLike<number>): [number, number[]][] {
  const days = new Map<number, number[]>();
  for (let at = 0; at < day.length; at++) {
    const positions = days.get(day[at]);
    if (positions) positions.push(at);
    else days.set(day[at], [at]);
  }
  return [...days].sort(([one], [other]) => one - other);
}

/** The `budget` best of `cards`. Only those that reach the cut-off are sorted with a comparison. */
function topCards(cards: number[], best: Float64Array, budget: number): number[] {
  if (cards.length <= budget) return cards;
  const cutOff = new Float64Array(cards.map((card) => best[card])).sort()[cards.length - budget];
  const above = cards.filter((card) => best[card] > cutOff);
  const tied = new Int32Array(cards.filter((card) => best[card] === cutOff).map(tieBreak)).sort();
  const lastTaken = tied[budget - above.length - 1];
  return above.concat(cards.filter((card) => best[card] === cutOff && tieBreak(card) <= lastTaken));
}

/**
 * Card precision@k. Each day, cards are ranked by their highest score, and the share of the top `budget`
 * that had a fraud that day is taken. Cards so caught are left out of later days.
 */
export function cardPrecision({ card, day, score, fraud }: ScoredCards, budget: number): CardPrecision {
  let lastCard = 0;
  for (let at = 0; at < card.length; at++) lastCard = Math.max(lastCard, card[at]);
  const best = new Float64Array(lastCard + 1);
  const seenOn = new Float64Array(lastCard + 1).fill(NaN);
  const fraudOn = new Float64Array(lastCard + 1).fill(NaN);
  const isCaught = new Uint8Array(lastCard + 1);

  const days = positionsByDay(day).map(([today, positions]): BudgetDay => {
    const cards: number[] = [];
    for (const at of positions) {
      const id = card[at];
      if (isCaught[id]) continue;
      if (seenOn[id] !== today) cards.push(id);
      if (seenOn[id] !== today || score[at] > best[id]) best[id] = score[at];
      seenOn[id] = today;
      if (fraud[at]) fraudOn[id] = today;
    }
    const caught = topCards(cards, best, budget).filter((id) => fraudOn[id] === today);
    for (const id of caught) isCaught[id] = 1;
    return { day: today, caught };
  });
  const total = days.reduce((sum, { caught }) => sum + caught.length, 0);
  return { mean: days.length > 0 ? total / budget / days.length : null, days };
}
