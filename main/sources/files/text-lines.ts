import { ACCOUNT_STREAM } from '../layouts/known-layouts.ts';

import { NOT_AN_ACCOUNT_LINE, splitAccountLine } from '../messages/account-line.ts';
import { decodeText, type Encoding, textBlocks } from './encoding.ts';
import type { Input, Progress } from './input.ts';
import { LIMITS, lineTooLong } from './limits.ts';
import { ListedRows, type ListedRow, type Rows, type Table } from './table.ts';

export interface Line {
  line: number;
  text: string;
}

export const LINE_END = /\r\n?|\n/;

/** The lines that are not blank, a block of them at a time. */
export async function* textLines(
  input: Input,
  encoding: Encoding,
  progress?: Progress,
): AsyncGenerator<Line[]> {
  let rest: Buffer = Buffer.alloc(0);
  let line = 1;
  const linesOf = (end: number): Line[] => {
    const texts = decodeText(rest, 0, end).split(LINE_END);
    const lines = texts.map((text, at) => ({ line: line + at, text }));
    line += texts.length - 1;
    rest = rest.subarray(end);
    return lines.filter(({ text }) => text.trim() !== '');
  };
  for await (const block of textBlocks(input, encoding, progress)) {
    rest = Buffer.concat([rest, block]);
    yield linesOf(Math.max(rest.lastIndexOf('\n'), rest.subarray(0, -1).lastIndexOf('\r')) + 1);
    if (rest.length > LIMITS.lineBytes) throw lineTooLong(input.name, line);
  }
  yield linesOf(rest.length);
}

/** Whether the lines are the socket's, split by spaces. With tabs or commas they are ordinary delimited text. */
export function areAccountLines(lines: string[]): boolean {
  const fitting = lines.filter(
    (line) => /^\s*[\w-]+ +[\w-]+ +\d+[-/.]\d+[-/.]\d/.test(line) && splitAccountLine(line),
  );
  return fitting.length > 0 && fitting.length >= lines.length / 2;
}

function accountRow({ line, text }: Line): ListedRow {
  const cells = splitAccountLine(text);
  return { line, raw: text, cells: cells ?? [], fault: cells ? undefined : NOT_AN_ACCOUNT_LINE };
}

export function accountLinesTable(input: Input, encoding: Encoding): Table {
  return {
    name: input.name,
    format: 'Space-separated',
    headers: ACCOUNT_STREAM.columns,
    async *read(progress): AsyncGenerator<Rows> {
      for await (const lines of textLines(input, encoding, progress))
        yield new ListedRows(lines.map(accountRow));
    },
  };
}
