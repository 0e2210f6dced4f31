import { findRow, type Ledger } from '../ledger/ledger.ts';

function slotHash(card: number, time: number, identity: number): number {
  const mixed = Math.imul(
    (identity | 0) ^ Math.imul(card, 0x9e3779b1) ^ Math.imul(time | 0, 0x85ebca6b),
    0xc2b2ae35,
  );
  return mixed ^ (mixed >>> 15);
}

/** Finds a transaction by identity: an old one in its card's history, a new one in a hash table. */
export class RowFinder {
  readonly #ledger: Ledger;
  /** Row + 1, by open addressing. It covers the rows from `ledger.count` to `#end`. */
  #slots = new Int32Array(0);
  #end: number;
  #freeSlot = 0;
  #lastFound = -1;

  constructor(ledger: Ledger) {
    this.#ledger = ledger;
    this.#end = ledger.count;
  }

  /** Call it before adding rows up to `end`. */
  reserve(end: number): void {
    const needed = (end - this.#ledger.count) * 1.5;
    if (needed < this.#slots.length) return;
    const slots = (this.#slots = new Int32Array(2 ** Math.ceil(Math.log2(needed + 2))));
    const { card, time, identity } = this.#ledger.columns;
    for (let row = this.#ledger.count; row < this.#end; row++) {
      let slot = slotHash(card[row], time[row], identity[row]) & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = row + 1;
    }
  }

  /** The row, or -1. */
  find(card: number, time: number, identity: number): number {
    const old = this.#ledger.count === 0 ? -1 : this.#findOld(card, time, identity);
    if (old >= 0) return old;
    const slots = this.#slots;
    let slot = slotHash(card, time, identity) & (slots.length - 1);
    for (; slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
      if (this.#is(slots[slot] - 1, card, time, identity)) return slots[slot] - 1;
    }
    this.#freeSlot = slot;
    return -1;
  }

  /** Files the next row under the identity that `find` has just missed. */
  addMissed(): void {
    this.#slots[this.#freeSlot] = ++this.#end;
  }

  #findOld(card: number, time: number, identity: number): number {
    // A file that is loaded again comes in the same order.
    const next = this.#lastFound + 1;
    const isNext = next < this.#ledger.count && this.#is(next, card, time, identity);
    const row = isNext ? next : findRow(this.#ledger, card, time, identity);
    if (row >= 0) this.#lastFound = row;
    return row;
  }

  #is(row: number, card: number, time: number, identity: number): boolean {
    const { columns } = this.#ledger;
    return columns.identity[row] === identity && columns.card[row] === card && columns.time[row] === time;
  }
}
