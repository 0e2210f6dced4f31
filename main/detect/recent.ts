/** The rows of one card that a detector keeps as history, oldest first. */
export class Recent {
  rows = new Int32Array(256);
  length = 0;
  /** Rows before this position have had their label seen; those after it were kept on a verdict. */
  #settled = 0;

  clear(): void {
    this.length = this.#settled = 0;
  }

  push(row: number): void {
    if (this.length === this.rows.length) {
      const larger = new Int32Array(2 * this.length);
      larger.set(this.rows);
      this.rows = larger;
    }
    this.rows[this.length++] = row;
  }

  /** Starts with the last `size` rows before `position` that `keeps` accepts. */
  prime(history: Int32Array, position: number, size: number, keeps: (row: number) => boolean): void {
    this.clear();
    for (let at = position - 1; at >= 0 && this.length < size; at--) {
      if (keeps(history[at])) this.push(history[at]);
    }
    this.rows.subarray(0, this.length).reverse();
  }

  /** Under a label delay, corrects the history as each row's label comes into view, oldest first. */
  settle(row: number, keep: boolean): void {
    const at = this.#settled;
    const wasKept = at < this.length && this.rows[at] === row;
    if (wasKept && !keep) this.rows.copyWithin(at, at + 1, this.length--);
    if (!wasKept && keep) {
      this.push(row);
      this.rows.copyWithin(at + 1, at, this.length - 1);
      this.rows[at] = row;
    }
    if (keep) this.#settled++;
  }
}
