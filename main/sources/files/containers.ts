import { delimitedTable, detectDelimiter } from './delimited.ts';
import { decodeText, detectEncoding, textBlocks } from './encoding.ts';
import { contentBlocks, headOf, type Input, isGzip } from './input.ts';
import { unreadable } from './limits.ts';
import type { Table } from './table.ts';
import { accountLinesTable, areAccountLines, LINE_END } from './text-lines.ts';

async function textTable(input: Input, head: Buffer): Promise<Table> {
  const encoding = detectEncoding(head);
  const bytes = await headOf(textBlocks(input, encoding));
  const text = decodeText(bytes, 0, bytes.length);
  if (text.trim() === '') throw unreadable(input.name, 'it is empty. Export it again.');
  const lines = text.split(LINE_END, 200).filter((line) => line.trim() !== '');
  const table = areAccountLines(lines)
    ? accountLinesTable(input, encoding)
    : delimitedTable(input, encoding, detectDelimiter(lines));
  return { ...table, format: `${table.format}, ${encoding}${(await isGzip(input)) ? ', gzip' : ''}` };
}

/** Tells the container from the content, never from the name. */
export async function openTables(input: Input): Promise<Table[]> {
  return [await textTable(input, await headOf(contentBlocks(input)))];
}
