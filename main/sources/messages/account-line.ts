import { CAUSES, RowFault } from '../layouts/row-values.ts';

export const NOT_AN_ACCOUNT_LINE = new RowFault(
  CAUSES.layout,
  'Expected id, account, date, location, amount and alert',
);

/** Where a line is split by spaces, only the first three and the last two values have fixed places. */
const SPLIT = /[\s,]+/;
const CLOCK_WORD = /^(?:\d\d?:\d\d\S*|[AP]M)$/i;
const NUMBER = /^[-+(]?\p{Sc}?-?[\d.]+(?:e[-+]?\d+)?\)?$/iu;

function unquoted(text: string): string {
  return text.replace(/^"(.*)"$/, '$1');
}

/** Splits a socket line into id, account, date, location, amount and alert; undefined if it is not one. */
export function splitAccountLine(line: string): string[] | undefined {
  const tabbed = line.split('\t');
  if (tabbed.length === 6) return tabbed.map((cell) => unquoted(cell.trim()));
  // A comma between the digits of the amount would otherwise split it, and `1,200.00` be read as 200.
  const text = /^\S+ +[^\s,]+ /.test(line)
    ? line.replace(/(?<=\s\p{Sc}?\d{1,3}(?:,\d{3})*),(?=\d{3}\b)/gu, '')
    : line;
  const words = text.trim().split(SPLIT);
  if (words.length < 5) return undefined;
  const [id, account] = words.splice(0, 2);
  let date = words.shift()!;
  while (CLOCK_WORD.test(words[0] ?? '')) date += ` ${words.shift()}`;
  const amountAt = words.findLastIndex(
    (word, at) => NUMBER.test(word) && at > 0 && !NUMBER.test(words[at - 1]),
  );
  // Two numbers with a comma between them may be an amount and an alert, or an amount with a decimal comma.
  if (amountAt < 0 || amountAt < words.length - 2 || /\s\d+,\d+\s*$/.test(text)) return undefined;
  const location = unquoted(words.slice(0, amountAt).join(' '));
  return [id, account, date, location, words[amountAt], words[amountAt + 1] ?? ''];
}
