import {
  type AsyncBuffer,
  type FileMetaData,
  parquetMetadataAsync,
  parquetScan,
  type ParquetScan,
  parquetSchema,
  type SchemaElement,
  type SchemaTree,
} from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { DeskError } from '../../../shared/errors.ts';
import { sumOf } from '../../../shared/numbers.ts';
import { type Input, readRange } from './input.ts';
import { checkUnpackedSize, LIMITS, tooManyColumns, unreadable } from './limits.ts';
import { ListedRows, type ListedRow, type Rows, type Table } from './table.ts';

interface Column {
  path: string[];
  isNumber: boolean;
  text(value: unknown): string;
}

/** The first window is small, so that a preview does not wait for a whole row group. */
const FIRST_WINDOW_ROWS = 2000;
const WINDOW_CELLS = 2 ** 18;

function decimalText(value: unknown, scale: number): string {
  const unscaled =
    value instanceof Uint8Array
      ? BigInt.asIntN(value.length * 8, BigInt(`0x0${Buffer.from(value).toString('hex')}`))
      : value;
  const [, sign, digits] = /^(-?)(.*)$/.exec(String(unscaled))!;
  const padded = digits.padStart(scale + 1, '0');
  return scale > 0 ? `${sign}${padded.slice(0, -scale)}.${padded.slice(-scale)}` : sign + digits;
}

/** Past `exactUpTo` a float has lost digits, and the exponent form lets the reader say so. */
function floatText(value: number, exactUpTo: number): string {
  return Math.abs(value) > exactUpTo ? value.toExponential() : String(value);
}

function textOf(element: SchemaElement): Column['text'] {
  const { type, converted_type: converted, logical_type: logical } = element;
  const toIso = (value: unknown): string => (value as Date).toJSON() ?? 'invalid date';
  if (converted === 'DECIMAL') return (value) => decimalText(value, Math.min(element.scale ?? 0, 80));
  if (converted === 'DATE') return (value) => toIso(value).slice(0, 10);
  if (logical?.type === 'TIMESTAMP' && !logical.isAdjustedToUTC) return (value) => toIso(value).slice(0, -1);
  if (logical?.type === 'TIME' || converted?.startsWith('TIME_')) {
    const unit = logical?.type === 'TIME' ? logical.unit : converted!.slice(5);
    const perMillisecond = unit === 'MILLIS' ? 1 : unit === 'MICROS' ? 1e3 : 1e6;
    return (value) => toIso(new Date(Number(value) / perMillisecond)).slice(11, -1);
  }
  if (type === 'FLOAT' || type === 'DOUBLE')
    return (value) => floatText(Number(value), 2 ** (type === 'FLOAT' ? 24 : 53));
  return (value) =>
    value instanceof Date
      ? toIso(value)
      : value instanceof Uint8Array
        ? Buffer.from(value).toString()
        : String(value);
}

/** Structs are flattened; lists and maps hold nothing that fits in a cell. */
function columnsOf({ element, children, path }: SchemaTree): Column[] {
  if (path.length > LIMITS.nesting) throw new RangeError(`nested more than ${LIMITS.nesting} deep`);
  if (path.length > 0 && element.repetition_type === 'REPEATED') return [];
  if (children.length > 0) return children.flatMap(columnsOf);
  const isNumber =
    element.converted_type === 'DECIMAL' || element.type === 'FLOAT' || element.type === 'DOUBLE';
  return [{ path, isNumber, text: textOf(element) }];
}

/** hyparquet turns decimals into floats, which would round a card number: it is not told of them. */
function withRawDecimals(metadata: FileMetaData): FileMetaData {
  const schema = metadata.schema.map((element) =>
    element.converted_type === 'DECIMAL'
      ? { ...element, converted_type: undefined, logical_type: undefined }
      : element,
  );
  return { ...metadata, schema };
}

function cellOf(top: unknown, { path, text }: Column): string {
  let value = top;
  for (let depth = 1; depth < path.length; depth++)
    value = (value as Record<string, unknown> | undefined)?.[path[depth]];
  return value === undefined || value === null ? '' : text(value);
}

/** A column at a time: given several, hyparquet leaves rejections unhandled when the file is damaged. */
async function readWindow(
  scan: ParquetScan,
  columns: Column[],
  rowStart: number,
  rowEnd: number,
): Promise<ListedRow[]> {
  const numbers = [...columns.keys()].filter((at) => columns[at].isNumber);
  const values = new Map<string, ArrayLike<unknown>>();
  for (const column of new Set(columns.map(({ path }) => path[0]))) {
    values.set(column, await scan.readColumn({ column, rowStart, rowEnd }));
  }
  const tops = columns.map(({ path }) => values.get(path[0])!);
  return Array.from({ length: rowEnd - rowStart }, (_, row) => ({
    line: rowStart + row + 1,
    numbers,
    cells: columns.map((column, at) => cellOf(tops[at][row], column)),
  }));
}

async function explained<Result>(name: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof DeskError) throw error;
    throw unreadable(
      name,
      `this Parquet file is damaged, cut short or encrypted (${(error as Error).message}). Export it again.`,
    );
  }
}

export async function parquetTable(input: Input): Promise<Table> {
  const file: AsyncBuffer = {
    byteLength: input.size,
    slice: async (start, end = input.size) => new Uint8Array(await readRange(input, start, end)).buffer,
  };
  const described = await explained(input.name, () => parquetMetadataAsync(file));
  const columns = await explained(input.name, async () => columnsOf(parquetSchema(described)));
  if (columns.length > LIMITS.columns) throw tooManyColumns(input.name, 1);
  const chunks = described.row_groups.flatMap((group) => group.columns);
  checkUnpackedSize(
    input.name,
    sumOf(chunks, (chunk) => Number(chunk.meta_data?.total_uncompressed_size ?? 0)),
    input.size,
  );
  const total = sumOf(described.row_groups, (group) => Number(group.num_rows));
  // Runs of one value pack to nothing, so rows are counted as if each were a byte.
  checkUnpackedSize(input.name, total, input.size);
  const metadata = withRawDecimals(described);
  return {
    name: input.name,
    format: 'Parquet',
    isPacked: true,
    delimiter: ',',
    headers: columns.map(({ path }) => path.join('.')),
    async *read(progress): AsyncGenerator<Rows> {
      const scan = await explained(input.name, () =>
        parquetScan({ file, metadata, compressors, utf8: false }),
      );
      for (const { rowStart, rowEnd } of scan.ranges) {
        for (let start = rowStart, end = 0; start < rowEnd; start = end) {
          end = Math.min(
            rowEnd,
            start + (start === 0 ? FIRST_WINDOW_ROWS : Math.ceil(WINDOW_CELLS / columns.length)),
          );
          progress.fraction = end / total;
          yield new ListedRows(await explained(input.name, () => readWindow(scan, columns, start, end)));
        }
      }
    },
  };
}
