import type { Settings } from '../../shared/settings/settings.ts';
import type { Ledger } from '../ledger/ledger.ts';
import type { Steps } from '../ledger/steps.ts';
import { Judge, type JudgeOptions } from './judge.ts';

export interface Judging extends JudgeOptions {
  ledger: Ledger;
  settings: Settings;
  /** In shared memory. */
  hits: Uint16Array;
}

const CARDS_PER_CLAIM = 64;

/** One thread's part of a run. It claims cards from the shared counter until none are left. */
export function* judgeShare({ ledger, settings, hits, ...options }: Judging, claimed: Int32Array): Steps {
  const judge = new Judge(ledger, settings, hits, options);
  const end = ledger.cardCount + 1;
  for (let first; (first = Atomics.add(claimed, 0, CARDS_PER_CLAIM) + 1) < end; yield first / end) {
    yield* judge.judgeCards(first, Math.min(end, first + CARDS_PER_CLAIM));
  }
}
