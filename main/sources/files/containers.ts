import { delimitedTable, detectDelimiter } from './delimited.ts';
import { decodeText, detectEncoding, textBlocks } from './encoding.ts';
import { contentBlocks, headOf, type Input, isGzip } from './input.ts';
import { isJson, jsonTables } from './json.ts';
import { unreadable } from './limits.ts';
import type { Table } from './table.ts';
import { accountLinesTable, areAccountLines, LINE_END } from './text-lines.ts';

async function textTables(input: Input, head: Buffer, signal?: AbortSignal): Promise<Table[]> {
  const encoding = detectEncoding(head);
  const bytes = await headOf(textBlocks(input, encoding));
  const lines = decodeText(bytes, 0, bytes.length)
    .trimStart()
    .split(LINE_END, 200)
    .filter((line) => line.trim() !== '');
  if (lines.length === 0) throw unreadable(input.name, 'it is empty. Export it again.');
  const tables = isJson(lines)
    ? await jsonTables(input, encoding, lines, signal)
    : [
        areAccountLines(lines)
          ? accountLinesTable(input, encoding)
          : delimitedTable(input, encoding, detectDelimiter(lines)),
      ];
  const packing = (await isGzip(input)) ? ', gzip' : '';
  return tables.map((table) => ({ ...table, format: `${table.format}, ${encoding}${packing}` }));
}

/** Tells the container from the content, never from the name. */
export async function openTables(input: Input, signal?: AbortSignal): Promise<Table[]> {
  return textTables(input, await headOf(contentBlocks(input)), signal);
}
