import type { Outcome } from '../../shared/api/rules.ts';
import type { Settings } from '../../shared/settings/settings.ts';
import { HIT, RULES } from '../../shared/verdict.ts';
import { cardPrecision } from '../learn/metrics.ts';
import { FRAUD, GENUINE } from '../ledger/codes.ts';
import type { Ledger } from '../ledger/ledger.ts';
import type { Steps } from '../ledger/steps.ts';
import { addAlert, emptyStake, priorityOf, type Scored, type Stake } from '../review/priority.ts';
import { recordOf, tallyHits, weigh, type Tally, type Weights } from '../review/weights.ts';
import { totalOf, type CalendarDay } from './calendar.ts';

/** How often in a replay the ranking learns from the labels that have come into view. */
const WEIGHINGS = 24;

/** What both sides of a backtest are measured by. */
export interface Yardstick {
  ledger: Ledger;
  calendar: CalendarDay[];
  /** The part of the calendar that counts. Earlier days still feed histories and weights. */
  days: CalendarDay[];
  labelDelay: number;
  budget: number;
}

export interface Measured {
  outcome: Outcome;
  hits: Uint16Array;
  alertBits: number;
  /** By card: 1 if it has an alert. */
  hasAlert: Uint8Array;
}

function share(part: number, whole: number): number | null {
  return whole > 0 ? part / whole : null;
}

/** The alert queue, worked through a day at a time as if no transaction had come with its label. */
class QueueReplay {
  readonly hasAlert: Uint8Array;
  readonly #yardstick: Yardstick;
  readonly #scored: Scored;
  readonly #settings: Settings;
  /** Its labels are only those that have come into view. */
  readonly #known: Tally;
  /** Hits on the days that count, by pattern. */
  readonly #counted: Int32Array;
  readonly #stakes: (Stake | undefined)[];
  readonly #fraudOn: Float64Array;
  readonly #totals = { alerts: 0, cardDays: 0, fraudsCaught: 0, falseAlarms: 0, moneyCaught: 0 };
  readonly #ranked: Record<'card' | 'day' | 'score' | 'fraud', number[]> = {
    card: [],
    day: [],
    score: [],
    fraud: [],
  };
  #weights: Weights;
  #daysInView = 0;

  constructor(yardstick: Yardstick, scored: Scored, settings: Settings, tally: Tally) {
    const [cards, patterns] = [yardstick.ledger.cardCount + 1, tally.hits.length];
    this.#yardstick = yardstick;
    this.#scored = scored;
    this.#settings = settings;
    this.#known = { ...tally, labelled: new Int32Array(patterns), frauds: new Int32Array(patterns) };
    this.#weights = weigh(this.#known, settings);
    this.#counted = new Int32Array(patterns);
    this.#stakes = Array.from<Stake | undefined>({ length: cards });
    this.#fraudOn = new Float64Array(cards).fill(NaN);
    this.hasAlert = new Uint8Array(cards);
  }

  get alertBits(): number {
    return this.#weights.alertBits;
  }

  /** Weighs the rules anew, by the labels of the days that ended at least the label delay ago. */
  learnBefore(today: number): void {
    const { calendar, labelDelay, ledger } = this.#yardstick;
    const [{ hits }, { labelled, frauds }, { label }] = [this.#scored, this.#known, ledger];
    for (; calendar[this.#daysInView].day + labelDelay < today; this.#daysInView++) {
      const { rows } = calendar[this.#daysInView];
      for (let at = 0; at < rows.length; at++) {
        const row = rows[at];
        if (hits[row] === 0 || label[row] === 0) continue;
        labelled[hits[row]]++;
        if (label[row] === FRAUD) frauds[hits[row]]++;
      }
    }
    this.#weights = weigh(this.#known, this.#settings);
  }

  work(today: CalendarDay): void {
    const cards = this.#raiseAlerts(today);
    const now = cards.reduce((latest, card) => Math.max(latest, this.#stakes[card]!.newest), -Infinity);
    this.#totals.cardDays += cards.length;
    for (const card of cards) {
      if (today.labelled > 0) {
        this.#ranked.card.push(card);
        this.#ranked.day.push(today.day);
        this.#ranked.score.push(priorityOf(this.#stakes[card]!, this.#settings, now, false));
        this.#ranked.fraud.push(Number(this.#fraudOn[card] === today.day));
      }
      this.#stakes[card] = undefined;
      this.hasAlert[card] = 1;
    }
  }

  outcome(): Outcome {
    const { days, budget } = this.#yardstick;
    const { cardDays, ...totals } = this.#totals;
    const { alerts, fraudsCaught, falseAlarms } = totals;
    // A labelled day with no alert is a day's budget unspent, so it counts, as nothing caught.
    const reviews = budget * days.filter(({ labelled }) => labelled > 0).length;
    const caught = cardPrecision(this.#ranked, budget).days.reduce((sum, day) => sum + day.caught.length, 0);
    const rules = RULES.map((rule) => {
      const { hits } = recordOf({ ...this.#known, hits: this.#counted }, HIT[rule]);
      return [rule, { hits, raisesAlerts: Boolean(this.alertBits & HIT[rule]) }];
    });
    return {
      ...totals,
      alertsPerDay: share(alerts, days.length) ?? 0,
      cardsPerDay: share(cardDays, days.length) ?? 0,
      cards: this.hasAlert.reduce((sum, has) => sum + has, 0),
      precision: share(fraudsCaught, fraudsCaught + falseAlarms),
      recall: share(fraudsCaught, totalOf(days, 'frauds')),
      cardPrecision: share(caught, reviews),
      rules: Object.fromEntries(rules) as Outcome['rules'],
    };
  }

  /** Returns the cards that have any. */
  #raiseAlerts({ day, rows }: CalendarDay): number[] {
    const { ledger } = this.#yardstick;
    const [{ label }, { card, amount }, { hits }] = [ledger, ledger.columns, this.#scored];
    const [totals, counted, alertBits] = [this.#totals, this.#counted, this.alertBits];
    const cards: number[] = [];
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      if (label[row] === FRAUD) this.#fraudOn[card[row]] = day;
      if (hits[row] === 0) continue;
      counted[hits[row]]++;
      if ((hits[row] & alertBits) === 0) continue;
      if (!this.#stakes[card[row]]) cards.push(card[row]);
      addAlert((this.#stakes[card[row]] ??= emptyStake()), ledger, this.#scored, this.#weights, row);
      totals.alerts++;
      if (label[row] === GENUINE) totals.falseAlarms++;
      if (label[row] !== FRAUD) continue;
      totals.fraudsCaught++;
      totals.moneyCaught += Math.max(0, amount[row]);
    }
    return cards;
  }
}

/** What these hits would have meant for an investigator. Which rows alert and how cards rank is the queue's code. */
export function* measure(yardstick: Yardstick, scored: Scored, settings: Settings): Steps<Measured> {
  const { ledger, days } = yardstick;
  const queue = new QueueReplay(yardstick, scored, settings, yield* tallyHits(ledger, scored.hits));
  const daysPerWeighing = Math.ceil(days.length / WEIGHINGS);
  for (const [at, today] of days.entries()) {
    if (at % daysPerWeighing === 0) queue.learnBefore(today.day);
    queue.work(today);
    yield at / days.length;
  }
  return {
    outcome: queue.outcome(),
    hits: scored.hits,
    alertBits: queue.alertBits,
    hasAlert: queue.hasAlert,
  };
}
