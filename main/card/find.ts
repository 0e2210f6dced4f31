import { sourceIdOf } from '../../db/transactions.ts';
import type { Match, MatchGroup } from '../../shared/api/card.ts';
import { historyOf } from '../ledger/histories.ts';
import { hashId } from '../ledger/identity-hash.ts';
import { inStretches, type Steps } from '../ledger/steps.ts';
import { parseCard } from '../sources/values/card.ts';
import { viewRow } from '../workspace/explain.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { directoryOf, fold, type Directory } from './directory.ts';

/** Last four digits, alone or as screens and exports mask them. */
const LAST_FOUR = /^(?:(\d{6})?[*•x.…]+)?(\w{4})$/i;
const SHORTEST_NAME = 2;

interface Found {
  card: number;
  row?: number;
}

function indexesWhere(values: string[], holds: (value: string) => boolean): number[] {
  const indexes: number[] = [];
  for (let index = 1; index < values.length; index++) if (holds(values[index])) indexes.push(index);
  return indexes;
}

/** Never by a longer part, which would let the hidden digits be guessed one by one with no audit entry. */
function byLastFour({ cards }: Workspace, { lastFours }: Directory, text: string): number[] {
  const [, bin = '', last] = LAST_FOUR.exec(text.replace(/[\s-]/g, '')) ?? [];
  if (!last) return [];
  return indexesWhere(lastFours, (own) => own === last).filter((card) => cards.masked(card).startsWith(bin));
}

/** Each word begins a word of the name, and a number is a whole one. Names with all of them whole come first. */
function byName(names: string[], text: string): number[] {
  const words = fold(text).split(' ').filter(Boolean);
  if (words.join('').length < SHORTEST_NAME && !/\d/.test(text)) return [];
  const whole = words.map((word) => ` ${word} `);
  const starts = words.map((word, index) => (/^\d+$/.test(word) ? whole[index] : ` ${word}`));
  const found = indexesWhere(names, (name) => starts.every((start) => name.includes(start)));
  const { best = [], rest = [] } = Object.groupBy(found, (index) =>
    whole.every((word) => names[index].includes(word)) ? 'best' : 'rest',
  );
  return best.concat(rest);
}

/** A transaction's identity is the hash of its source's id, so no table is scanned. */
function* byReceipt({ db, ledger }: Workspace, id: string): Steps<Found[]> {
  const bytes = Buffer.from(id);
  const hash = hashId(bytes, 0, bytes.length);
  const found: Found[] = [];
  yield* inStretches(ledger.count, (from, to) => {
    const { identity, card } = ledger.columns;
    for (let row = from; row < to; row++) {
      if (identity[row] === hash && card[row] !== 0 && sourceIdOf(db, row) === id)
        found.push({ card: card[row], row });
    }
  });
  return found;
}

/** One purchase a card. Flagged ones come before the rest, and later ones before earlier. */
function* atMerchants({ ledger, verdicts }: Workspace, merchants: number[]): Steps<Found[]> {
  if (merchants.length === 0) return [];
  const isWanted = new Uint8Array(ledger.merchants.length);
  for (const merchant of merchants) isWanted[merchant] = 1;
  const rows = new Int32Array(ledger.cardCount + 1);
  const ranks = new Float64Array(rows.length).fill(-Infinity);
  const headStart = ledger.lastTime - ledger.firstTime + 1;
  yield* inStretches(ledger.count, (from, to) => {
    const { card, merchant, time } = ledger.columns;
    const { hits } = verdicts;
    for (let row = from; row < to; row++) {
      if (isWanted[merchant[row]] !== 1) continue;
      const rank = time[row] + (hits[row] === 0 ? 0 : headStart);
      if (rank < ranks[card[row]]) continue;
      ranks[card[row]] = rank;
      rows[card[row]] = row;
    }
  });
  const cards = [...rows.keys()].filter((card) => card > 0 && ranks[card] > -Infinity);
  return cards.sort((a, b) => ranks[b] - ranks[a]).map((card) => ({ card, row: rows[card] }));
}

function matchOf(workspace: Workspace, { card, row }: Found): Match {
  return {
    card: workspace.cards.ref(card),
    holder: workspace.contents.holders.get(card)?.name,
    transactions: historyOf(workspace.ledger.histories, card).length,
    transaction: row === undefined ? undefined : viewRow(workspace, row),
  };
}

/** The cards that a text may mean, surest first. */
export function* findCards(workspace: Workspace, typed: string, limit: number): Steps<MatchGroup[]> {
  const text = typed.trim();
  const directory = yield* directoryOf(workspace);
  if (!text) return [];
  const exact = workspace.cards.find(parseCard(text) ?? text);
  const listed = (cards: number[]): Found[] =>
    cards.filter((card) => card <= workspace.ledger.cardCount).map((card) => ({ card }));
  const groups: [MatchGroup['by'], Found[]][] = [
    ['number', listed(exact ? [exact] : [])],
    ['lastFour', listed(byLastFour(workspace, directory, text).filter((card) => card !== exact))],
    ['receipt', yield* byReceipt(workspace, text)],
    ['holder', listed(byName(directory.foldedNames, text))],
    ['merchant', yield* atMerchants(workspace, byName(directory.merchants, text))],
  ];
  return groups
    .filter(([, found]) => found.length > 0)
    .map(([by, found]) => ({
      by,
      total: found.length,
      matches: found.slice(0, limit).map((one) => matchOf(workspace, one)),
    }));
}
