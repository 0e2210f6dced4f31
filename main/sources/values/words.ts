import type { Channel, Label } from '../../../shared/transaction.ts';

const NULLS = new Set(['null', 'NULL', 'Null', '\\N', 'N/A', 'n/a', '#N/A', 'NaN', 'nan', 'None', '-']);

/** One spelling for text that looks the same: composed accents, plain spaces, and no invisible marks. */
function evenedOut(cell: string): string {
  if (!/[^\t-~]/.test(cell)) return cell;
  return cell
    .normalize('NFC')
    .replace(/[\u00a0\u2007\u202f\uff01-\uff5e]/g, (character) => character.normalize('NFKC'))
    .replace(/[\u200b\u200e\u200f\ufeff]/g, '')
    .replaceAll('\0', '');
}

/** A cell without its padding, the guards that keep it text in a spreadsheet, or a word for "nothing". */
export function cleanCell(cell: string): string {
  const text = evenedOut(cell).trim();
  if (text.startsWith('="') && text.endsWith('"')) return text.slice(2, -1).replaceAll('""', '"').trim();
  if (text.startsWith("'") && /^'[\d=+\-@*•]/.test(text)) return text.slice(1).replace(/(?<=\d)'$/, '');
  return text.length <= 4 && NULLS.has(text) ? '' : text;
}

function meanings<Meaning extends string | null>(lists: [Meaning, string][]): Map<string, Meaning> {
  return new Map(
    lists.flatMap(([meaning, words]) => words.split(' ').map((word) => [word, meaning] as const)),
  );
}

function key(text: string): string {
  return text.toLowerCase().replace(/[\s_-]|[.,]0+$/g, '');
}

const LABELS = meanings<Label | null>([
  ['fraud', '1 true t yes y fraud fraudulent confirmedfraud'],
  ['genuine', '0 false f no n genuine legit legitimate notfraud nonfraud nofraud'],
  [null, 'unknown unlabelled unlabeled pending unreviewed na ?'],
]);

/** Null for a word that means "not known yet", undefined for one that is no label. */
export function parseLabel(text: string): Label | null | undefined {
  return LABELS.get(key(text));
}

const CHANNELS = meanings<Channel>([
  ['online', 'online web internet net ecommerce ecom cnp cardnotpresent onlinetransaction moto app'],
  ['in-person', 'inperson instore store pos cp cardpresent chip swipe contactless atm'],
  ['in-person', 'chiptransaction swipetransaction'],
]);

export function parseChannel(text: string): Channel | undefined {
  return CHANNELS.get(key(text));
}

export function channelOfCategory(category: string): Channel | undefined {
  const ending = category.slice(-4).toLowerCase();
  return ending === '_net' ? 'online' : ending === '_pos' ? 'in-person' : undefined;
}

/** "Credit" alone is left out: as often as not it names the kind of card. */
export function meansRefund(text: string): boolean {
  return /^(?:refund|return|reversal|credit voucher|cr)$/i.test(text);
}
