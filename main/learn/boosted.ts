import type { Random } from '../../shared/random.ts';
import type { Ledger } from '../ledger/ledger.ts';
import type { Steps } from '../ledger/steps.ts';
import { BehaviourReader, type BehaviourSetup } from './behaviour.ts';
import { boost, type Boosting } from './boosting.ts';
import { AS_IS, calibrate, type Calibration } from './calibration.ts';
import { RISING } from './features.ts';
import { binMatrix, type BinnedMatrix } from './matrix.ts';
import type { MerchantIndex } from './merchant-index.ts';
import { learnNorms } from './norms.ts';
import { within } from './progress.ts';
import { readMatrix } from './read-rows.ts';
import { LEAST_LABELS, type TrainingSet } from './training-set.ts';
import type { Trees } from './trees.ts';

export interface Boosted extends BehaviourSetup {
  /** The margin is log-odds. */
  trees: Trees;
  calibration: Calibration;
}

export const BINS = 128;

/** One setting for all data. docs/models.md says how it was chosen. */
export const BOOSTING: Boosting = {
  rounds: 200,
  rate: 0.08,
  maxDepth: 5,
  minCurvature: 0.3,
  ridge: 5,
  featureShare: 0.5,
  easyShare: 0.05,
  rising: RISING,
};

const HELD_OUT_CARDS = 0.25;
const CALIBRATION_PULL = 10;

/** Trains without a quarter of the cards and fits to those. Whole cards, as one spree's rows are alike. */
function* calibrateOnOtherCards(
  ledger: Ledger,
  set: TrainingSet,
  matrix: BinnedMatrix,
  random: Random,
): Steps<Calibration> {
  const { rows, fraud, weight } = set;
  const isHeldOut = Uint8Array.from({ length: ledger.cardCount + 1 }, (_, card) =>
    Number((card * 0.618_033_988_75) % 1 < HELD_OUT_CARDS),
  );
  const [kept, heldOut] = [0, 1].map((side) =>
    weight.map((value, at) => (isHeldOut[ledger.columns.card[rows[at]]] === side ? value : 0)),
  );
  const isEnough = (weights: Float64Array): boolean =>
    [0, 1].every(
      (kind) => weights.filter((value, at) => value > 0 && fraud[at] === kind).length >= LEAST_LABELS,
    );
  if (!isEnough(kept) || !isEnough(heldOut)) return AS_IS;
  const { margins } = yield* boost(matrix, { fraud, weight: kept }, BOOSTING, random);
  return calibrate(margins, { fraud, weight: heldOut }, AS_IS, CALIBRATION_PULL);
}

export function* trainBoosted(
  ledger: Ledger,
  merchants: MerchantIndex,
  set: TrainingSet,
  clock: Omit<BehaviourSetup, 'norms'>,
  random: Random,
): Steps<Boosted> {
  const setup = {
    labelDelayDays: clock.labelDelayDays,
    timeZone: clock.timeZone,
    norms: learnNorms(ledger, set),
  };
  const reader = new BehaviourReader(ledger, merchants, setup);
  const matrix = yield* within(0, 0.1, readMatrix(ledger, reader, set.rows));
  const binned = yield* within(0.1, 0.2, binMatrix(matrix, set.fraud, BINS));
  const { trees } = yield* within(0.2, 0.6, boost(binned, set, BOOSTING, random));
  const calibration = yield* within(0.6, 1, calibrateOnOtherCards(ledger, set, binned, random));
  return { ...setup, trees, calibration };
}
