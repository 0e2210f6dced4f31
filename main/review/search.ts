import { allNotes } from '../../db/notes.ts';
import { inStretches, type Steps } from '../ledger/steps.ts';
import type { Workspace } from '../workspace/workspace.ts';

const RECORDS_PER_STEP = 512;
const LAST_DIGITS = 4;

function folded(text: string): string {
  return text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
}

function* visitEach<Item>(items: Iterable<Item>, visit: (item: Item) => unknown): Steps {
  let done = 0;
  for (const item of items) {
    visit(item);
    if (++done % RECORDS_PER_STEP === 0) yield 0;
  }
}

function* byMerchant(workspace: Workspace, matches: (text: string) => boolean, found: Set<number>): Steps {
  const { ledger, verdicts } = workspace;
  const named = new Uint8Array(ledger.merchants.length);
  yield* visitEach(
    named.keys(),
    (merchant) => (named[merchant] = Number(matches(ledger.merchants[merchant]))),
  );
  if (!named.includes(1)) return;
  yield* inStretches(ledger.count, (from, to) => {
    const [{ card, merchant }, { hits }] = [ledger.columns, verdicts];
    for (let row = from; row < to; row++) if (hits[row] !== 0 && named[merchant[row]]) found.add(card[row]);
  });
}

/**
 * The cards that a search names. A number matches whole or by its last four, since any longer part would let
 * someone find out the hidden digits one at a time, with no reveal in the log.
 */
export function* searchCards(workspace: Workspace, cards: number[], search: string): Steps<Set<number>> {
  const words = folded(search).split(/\s+/).filter(Boolean);
  const matches = (text: string = ''): boolean => {
    const within = folded(text);
    return words.every((word) => within.includes(word));
  };
  const digits = search.replace(/[\s-]/g, '');
  const isLastFour = digits.length === LAST_DIGITS && /\d/.test(digits);
  const found = new Set([search.trim(), digits].flatMap((number) => workspace.cards.find(number) ?? []));
  yield* visitEach(cards, (card) => {
    const name = workspace.contents.holders.get(card)?.name;
    if ((name && matches(name)) || (isLastFour && workspace.cards.number(card).endsWith(digits)))
      found.add(card);
  });
  yield* byMerchant(workspace, matches, found);
  yield* visitEach(allNotes(workspace), ({ card, text }) => matches(text) && found.add(card));
  return found;
}
