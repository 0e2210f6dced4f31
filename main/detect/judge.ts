import type { Settings } from '../../shared/settings/settings.ts';
import { DAY } from '../../shared/time.ts';
import { DETECTOR_HITS, type RuleOutcome } from '../../shared/verdict.ts';
import { historyOf, positionAt } from '../ledger/histories.ts';
import { eachHistory, type Ledger } from '../ledger/ledger.ts';
import type { Steps } from '../ledger/steps.ts';
import { LookupFold } from './lookup.ts';
import { MultiStateFold } from './multi-state.ts';
import { PointsFold } from './points.ts';

const OWN_HITS = DETECTOR_HITS.multiState | DETECTOR_HITS.lookup | DETECTOR_HITS.points;

/** Runs the three rule detectors over a ledger and writes their bits in `hits`, leaving other bits alone. */
export class Judge {
  readonly #ledger: Ledger;
  readonly #hits: Uint16Array;
  // Named one by one, since a loop over folds would keep V8 from inlining them.
  readonly #multiState: MultiStateFold;
  readonly #lookup: LookupFold;
  readonly #points: PointsFold;

  constructor(ledger: Ledger, settings: Settings, hits: Uint16Array) {
    this.#ledger = ledger;
    this.#hits = hits;
    this.#multiState = new MultiStateFold(ledger, settings);
    this.#lookup = new LookupFold(ledger, settings);
    this.#points = new PointsFold(ledger, settings);
  }

  /** With a delay, a label is visible only to transactions at least that many days after its own. */
  judgeAll(labelDelayDays: number = 0): Steps {
    return eachHistory(this.#ledger, (card, history) => {
      if (labelDelayDays > 0) this.#judgeDelayed(card, history, labelDelayDays * DAY);
      else this.#judgeFrom(card, history, 0, 0);
    });
  }

  judgeCard(card: number): void {
    this.#judgeFrom(card, historyOf(this.#ledger.histories, card), 0, 0);
  }

  /** Judges the rows from `firstRow` on, which are already in their histories. Earlier verdicts stand. */
  judgeArrivals(firstRow: number): void {
    const { columns, histories, count } = this.#ledger;
    const earliest = new Map<number, number>();
    for (let row = firstRow; row < count; row++) {
      const card = columns.card[row];
      earliest.set(card, Math.min(earliest.get(card) ?? Infinity, columns.time[row]));
    }
    for (const [card, time] of earliest) {
      const history = historyOf(histories, card);
      this.#judgeFrom(card, history, positionAt(history, columns.time, time), firstRow);
    }
  }

  /** The outcomes of `history[from]` up to `history[to]`, given the verdicts that stand. */
  explain(card: number, from: number, to: number): RuleOutcome[][] {
    const history = historyOf(this.#ledger.histories, card);
    this.#seek(card, history, from);
    return Array.from(history.subarray(from, to), (row) => {
      const outcomes = [this.#multiState, this.#lookup, this.#points].flatMap((fold) => fold.explain(row));
      this.#remember(row, this.#ledger.label[row]);
      return outcomes;
    });
  }

  #judgeFrom(card: number, history: Int32Array, position: number, firstRow: number): void {
    const { label } = this.#ledger;
    this.#seek(card, history, position);
    for (let at = position; at < history.length; at++) {
      const row = history[at];
      if (row >= firstRow) this.#judge(row);
      this.#remember(row, label[row]);
    }
  }

  #judgeDelayed(card: number, history: Int32Array, delay: number): void {
    const { label } = this.#ledger;
    const { time } = this.#ledger.columns;
    this.#seek(card, history, 0);
    for (let at = 0, hidden = 0; at < history.length; at++) {
      const row = history[at];
      while (time[history[hidden]] + delay <= time[row]) {
        const due = history[hidden++];
        this.#lookup.reveal(due, label[due], this.#hits[due]);
        this.#points.reveal(due, label[due], this.#hits[due]);
      }
      this.#judge(row);
      this.#remember(row, 0);
    }
  }

  #seek(card: number, history: Int32Array, position: number): void {
    this.#multiState.seek(card, history, position);
    this.#lookup.seek(card, history, position, this.#hits);
    this.#points.seek(card, history, position, this.#hits);
  }

  #judge(row: number): void {
    const hits = this.#multiState.judge(row) | this.#lookup.judge(row) | this.#points.judge(row);
    this.#hits[row] = (this.#hits[row] & ~OWN_HITS) | hits;
  }

  #remember(row: number, label: number): void {
    this.#multiState.remember(row);
    this.#lookup.remember(row, label, this.#hits[row]);
    this.#points.remember(row, label, this.#hits[row]);
  }
}
