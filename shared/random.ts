/** Scrambles 32 bits, so that neighbouring seeds give unrelated streams. */
function scramble(value: number): number {
  const first = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

/** Seeded random numbers (the SFC32 generator): the same seed, the same stream. Not for secrets. */
export class Random {
  readonly #state = new Int32Array(4);

  constructor(seed: number) {
    for (let word = 0; word < 3; word++) this.#state[word] = scramble(seed + (word + 1) * 0x9e3779b9);
    for (let round = 0; round < 12; round++) this.next();
  }

  /** Uniform, from 0 up to but not including 1. */
  next(): number {
    const state = this.#state;
    const sum = (state[0] + state[1] + ++state[3]) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + sum;
    return (sum >>> 0) / 2 ** 32;
  }

  /** A whole number from 0 up to but not including `count`. */
  below(count: number): number {
    return Math.floor(this.next() * count);
  }

  /** A whole number from `least` to `most`, both included. */
  integer(least: number, most: number): number {
    return least + this.below(most - least + 1);
  }

  between(from: number, to: number): number {
    return from + this.next() * (to - from);
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  normal(mean: number = 0, deviation: number = 1): number {
    const radius = Math.sqrt(-2 * Math.log(1 - this.next()));
    return mean + deviation * radius * Math.cos(2 * Math.PI * this.next());
  }

  logNormal(median: number, spread: number): number {
    return median * Math.exp(this.normal(0, spread));
  }

  exponential(mean: number): number {
    return -mean * Math.log(1 - this.next());
  }

  /** Takes time in proportion to `mean`. */
  poisson(mean: number): number {
    let count = 0;
    for (let waited = this.exponential(1); waited < mean; waited += this.exponential(1)) count++;
    return count;
  }

  pick<Item>(items: ArrayLike<Item>): Item {
    return items[this.below(items.length)];
  }

  /** In place. */
  shuffle<List extends { length: number; [index: number]: unknown }>(items: List): List {
    for (let last = items.length - 1; last > 0; last--) {
      const other = this.below(last + 1);
      const item = items[last];
      items[last] = items[other];
      items[other] = item;
    }
    return items;
  }
}

/** Returns a function that draws items in proportion to their weights. */
export function weightedPicker<Item>(
  items: readonly Item[],
  weightOf: (item: Item, index: number) => number,
): (random: Random) => Item {
  let total = 0;
  const reach = items.map((item, index) => (total += weightOf(item, index)));
  return (random) => {
    const target = random.next() * total;
    let low = 0;
    let high = items.length - 1;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (reach[middle] > target) high = middle;
      else low = middle + 1;
    }
    return items[low];
  };
}
