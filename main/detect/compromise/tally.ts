/** Terms this far below the largest, as logarithms, are left out of a sum. */
export const NEGLIGIBLE = 16;

/** Sums likelihoods, given as logarithms, by the day on which their window starts and ends. */
export class Tally {
  total = 0;
  /** The logarithm of the unit that the sums are in. */
  unit = -Infinity;
  readonly starts: Float64Array;
  readonly ends: Float64Array;

  constructor(days: number) {
    this.starts = new Float64Array(days);
    this.ends = new Float64Array(days);
  }

  add(first: number, last: number, logLikelihood: number): void {
    if (logLikelihood < this.unit - NEGLIGIBLE) return;
    if (logLikelihood > this.unit + NEGLIGIBLE) this.#changeUnit(logLikelihood);
    const likelihood = Math.exp(logLikelihood - this.unit);
    this.total += likelihood;
    this.starts[first] += likelihood;
    this.ends[last] += likelihood;
  }

  quantile(side: Float64Array, share: number): number {
    let sum = 0;
    return side.findIndex((likelihood) => (sum += likelihood) >= share * this.total);
  }

  #changeUnit(unit: number): void {
    const factor = Math.exp(this.unit - unit);
    this.unit = unit;
    this.total *= factor;
    for (let day = 0; day < this.starts.length; day++) {
      this.starts[day] *= factor;
      this.ends[day] *= factor;
    }
  }
}
