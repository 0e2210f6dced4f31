import { DelimitedRows } from './delimited-rows.ts';
import { type Encoding, textBlocks } from './encoding.ts';
import type { Input } from './input.ts';
import type { Rows, Table } from './table.ts';

/** In order of preference: with as many cells either way, the commas are decimal commas or part of a text. */
const FORMATS = new Map([
  ['\x01', 'Hive text'],
  ['\t', 'TSV'],
  [';', 'Semicolon-separated'],
  [',', 'CSV'],
  ['|', 'Pipe-separated'],
]);

const QUOTED_CELL = /(?<=^|[,;|\t ])"[^"]*(?:""[^"]*)*"(?=$|[,;|\t ])/gm;

export function commonest<Value>(values: Value[]): [value: Value | undefined, count: number] {
  const counts = new Map<Value, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((one, other) => other[1] - one[1])[0] ?? [undefined, 0];
}

/** The delimiter that splits the most lines into the same number of cells, and then into the most cells. */
export function detectDelimiter(lines: string[]): string {
  const declared = /^"?sep=(.)"?[,;\t]*$/i.exec(lines[0] ?? '');
  if (declared && declared[1] < '\x7f' && !' "'.includes(declared[1])) return declared[1];
  const bare = lines
    .join('\n')
    .slice(0, 2 ** 18)
    .replace(QUOTED_CELL, '')
    .split('\n');
  let best = { delimiter: ',', score: 0 };
  for (const delimiter of FORMATS.keys()) {
    const [width = 0, count] = commonest(
      bare.map((line) => line.split(delimiter).length).filter((cells) => cells > 1),
    );
    const score = count ** 2 * Math.min(width, 4) + Math.min(width, 100) / 1000;
    if (score > best.score) best = { delimiter, score };
  }
  return best.delimiter;
}

export function delimitedTable(input: Input, encoding: Encoding, delimiter: string): Table {
  return {
    name: input.name,
    format: FORMATS.get(delimiter) ?? `Separated by ${delimiter}`,
    delimiter,
    async *read(progress, width): AsyncGenerator<Rows> {
      const rows = new DelimitedRows(input.name, delimiter, width);
      for await (const block of textBlocks(input, encoding, progress)) {
        rows.feed(block);
        yield rows;
      }
      rows.feed();
      yield rows;
    },
  };
}
