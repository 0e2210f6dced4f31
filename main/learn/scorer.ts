import type { Contribution, Explanation } from '../../shared/models.ts';
import type { Ledger } from '../ledger/ledger.ts';
import type { Steps } from '../ledger/steps.ts';
import { BehaviourReader } from './behaviour.ts';
import { logistic } from './calibration.ts';
import type { FeatureReader } from './features.ts';
import type { Material, Model } from './model.ts';
import { OneHotReader, sumByInput } from './one-hot.ts';
import { readRows, RowCursor } from './read-rows.ts';
import { behaviourReasons, forestReasons } from './reasons.ts';
import { Ensemble } from './trees.ts';

/** A boosted model flags from the threshold that is set; a forest, as is classic, by majority vote. */
export function flagsFrom({ kind, calibration }: Model, threshold: number): number {
  return kind === 'forest' ? logistic(calibration.slope / 2 + calibration.shift) : threshold;
}

/** A model at work on a ledger. Scores are probabilities of fraud. */
export class Scorer {
  readonly #model: Model;
  readonly #ledger: Ledger;
  readonly #ensemble: Ensemble;
  readonly #reader: FeatureReader;

  constructor({ ledger, merchants }: Material, model: Model) {
    this.#model = model;
    this.#ledger = ledger;
    this.#ensemble = new Ensemble(model.trees);
    this.#reader =
      model.kind === 'forest'
        ? new OneHotReader(ledger, model.indexing)
        : new BehaviourReader(ledger, merchants, model);
  }

  /** Writes the scores of `history[from]` up to `history[to]` into `risk`, by row, but none below `firstRow`. */
  scoreHistory(
    history: Int32Array,
    from: number,
    to: number,
    risk: Float32Array,
    firstRow: number = 0,
  ): void {
    this.#reader.open(history);
    for (let at = from; at < to; at++) {
      if (history[at] >= firstRow) risk[history[at]] = this.#score(this.#reader.read(at));
    }
  }

  /** Nothing else may use this scorer between the steps. */
  *scoreRows(rows: Int32Array): Steps<Float64Array> {
    const scores = new Float64Array(rows.length);
    yield* readRows(this.#ledger, this.#reader, rows, (features, at) => (scores[at] = this.#score(features)));
    return scores;
  }

  explain(row: number): Explanation {
    const model = this.#model;
    const features = new RowCursor(this.#ledger, this.#reader).read(row);
    const { start, parts } = this.#ensemble.attribute(features);
    const reasons =
      model.kind === 'forest'
        ? forestReasons(this.#ledger, row, features, sumByInput(model.indexing, parts))
        : behaviourReasons(this.#ledger, row, features, parts, model);

    const { slope, shift } = model.calibration;
    const score = this.#score(features);
    const baseline = logistic(slope * start + shift);
    const moved = reasons.reduce((sum, { margin }) => sum + slope * margin, 0);
    // The probability that each unit of log-odds brought, on average, between the baseline and the score.
    const scale = Math.abs(moved) > 1e-9 ? (score - baseline) / moved : baseline * (1 - baseline);
    const contributions = reasons
      .filter(({ margin }) => margin !== 0)
      .map(({ topic, sentence, margin }): Contribution => {
        return { topic, sentence, logOdds: slope * margin, probability: scale * slope * margin };
      })
      .sort((one, other) => Math.abs(other.logOdds) - Math.abs(one.logOdds));
    return { score, baseline, contributions };
  }

  #score(features: Float32Array): number {
    const { slope, shift } = this.#model.calibration;
    return logistic(slope * this.#ensemble.margin(features) + shift);
  }
}
