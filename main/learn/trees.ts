/** Trees as they are stored: parallel lists by node. A row's margin is `base` plus one leaf of each tree. */
export interface Trees {
  base: number;
  roots: number[];
  /** -1 at a leaf. */
  feature: number[];
  /** Greater values go right; the rest, and missing values, go left. */
  threshold: number[];
  /** The right child follows the left. */
  left: number[];
  /** At an inner node, the mean of its leaves over the training rows. */
  value: number[];
  /** By feature: how much its splits lowered the loss. */
  gain: number[];
}

export function noTrees(base: number, width: number): Trees {
  const gain = Array.from({ length: width }, () => 0);
  return { base, roots: [], feature: [], threshold: [], left: [], value: [], gain };
}

/** Trees laid out for scoring. */
export class Ensemble {
  readonly #base: number;
  readonly #roots: Int32Array;
  readonly #feature: Int32Array;
  readonly #threshold: Float32Array;
  readonly #left: Int32Array;
  readonly #value: Float64Array;

  constructor(trees: Trees) {
    this.#base = trees.base;
    this.#roots = new Int32Array(trees.roots);
    this.#feature = new Int32Array(trees.feature);
    this.#threshold = new Float32Array(trees.threshold);
    this.#left = new Int32Array(trees.left);
    this.#value = new Float64Array(trees.value);
  }

  margin(features: Float32Array): number {
    const roots = this.#roots;
    const feature = this.#feature;
    const threshold = this.#threshold;
    const left = this.#left;
    const value = this.#value;
    let sum = this.#base;
    for (let tree = 0; tree < roots.length; tree++) {
      let node = roots[tree];
      for (let tested = feature[node]; tested >= 0; tested = feature[node]) {
        node = features[tested] > threshold[node] ? left[node] + 1 : left[node];
      }
      sum += value[node];
    }
    return sum;
  }

  /** Credits each step down a tree to the feature that it tested. `start` and `parts` add up to the margin. */
  attribute(features: Float32Array): { start: number; parts: Float64Array } {
    const parts = new Float64Array(features.length);
    let start = this.#base;
    for (let node of this.#roots) {
      start += this.#value[node];
      for (let tested = this.#feature[node]; tested >= 0; tested = this.#feature[node]) {
        const next = this.#left[node] + Number(features[tested] > this.#threshold[node]);
        parts[tested] += this.#value[next] - this.#value[node];
        node = next;
      }
    }
    return { start, parts };
  }
}
