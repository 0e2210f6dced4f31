import { selectAll, type Table, withColumns } from '../../../db/cql/statements.ts';
import type { Field } from '../../../shared/import-fields.ts';
import { inspectTable, obstacleTo, type Plan, type ReadOptions } from '../files/plan.ts';
import { readTable } from '../files/table-reader.ts';
import { type ListedRow, ListedRows, type Table as CellTable } from '../files/table.ts';
import type { Source } from '../source.ts';
import { cellText, dayColumns } from './cells.ts';
import type { Cluster, Row } from './cluster.ts';
import { emptyPartitionMark, TIE_ORDER } from './tables.ts';
import { RING_END, RING_START, ringFraction, scanRing } from './token-scan.ts';

const SAMPLE_PAGE = { fetchSize: 1000 };

/** Tables that are read as one, through the same layouts as files. */
export interface TableSource extends Source {
  /** The token after which reading starts. */
  from: bigint;
  /** Every row up to this token is in a chunk that has been handed over. */
  reached: bigint;
  /** Whether reading may start in mid-ring. */
  canResume: boolean;
}

/** Turns the driver's rows of one table into cells under the headers of its group. */
function cellMaker(table: Table, headers: string[], plan?: Plan): (row: Row) => string[] {
  const days = plan ? dayColumns(plan.mapping) : [];
  const texts = headers.map((header, at) => {
    const column = table.columns.find(({ name }) => name === header);
    return column && cellText(column, days.includes(at));
  });
  return (row) => texts.map((text, at) => text?.(row[headers[at]] ?? null) ?? '');
}

function headersOf(plan: Plan, fields: Field[]): string[] {
  return fields.flatMap((field) => plan.headers[plan.mapping[field] ?? -1] ?? []);
}

/** The tables from their start and with all their columns, to be recognised by. */
function wholeTables(cluster: Cluster, name: string, tables: Table[]): CellTable {
  const headers = [...new Set(tables.flatMap((table) => table.columns.map((column) => column.name)))];
  return {
    name,
    format: 'Cassandra',
    headers,
    async *read() {
      let line = 0;
      for (const table of tables) {
        const cellsOf = cellMaker(table, headers);
        for await (const rows of cluster.pages(selectAll(table), [], SAMPLE_PAGE)) {
          yield new ListedRows(rows.map((row) => ({ line: ++line, cells: cellsOf(row) })));
        }
      }
    },
  };
}

interface Scan {
  /** With only the columns that are used. */
  table: Table;
  mark: string | undefined;
  cellsOf: (row: Row) => string[];
}

function scanOf(table: Table, plan: Plan): Scan {
  const mark = emptyPartitionMark(table, headersOf(plan, ['card', 'date', 'time', 'amount']));
  const used = [...headersOf(plan, Object.keys(plan.mapping) as Field[]), TIE_ORDER, mark];
  const narrowed = withColumns(table, used);
  return { table: narrowed, mark, cellsOf: cellMaker(narrowed, plan.headers, plan) };
}

/** The ring's rows after `from`, with a token wherever all rows up to it have been given. */
async function* ringRows(
  cluster: Cluster,
  tables: Table[],
  plan: Plan,
  from: bigint,
): AsyncGenerator<ListedRow[] | bigint> {
  const scans = tables.map((table) => scanOf(table, plan));
  // A card's second and later transactions of one instant wait for the end of their range, to go in their order.
  const ties: { order: number; cells: string[] }[] = [];
  let line = 0;
  for await (const event of scanRing(
    cluster,
    scans.map((scan) => scan.table),
    from,
  )) {
    if (event.kind === 'reached') {
      const waiting = ties.splice(0).sort((one, other) => one.order - other.order);
      yield waiting.map(({ cells }) => ({ line: ++line, cells }));
      yield event.token;
      continue;
    }
    const { mark, cellsOf } = scans[event.index];
    const page: ListedRow[] = [];
    for (const row of event.rows) {
      if (mark && row[mark] === null) continue;
      const order = Number(row[TIE_ORDER] ?? 0);
      if (order > 0) ties.push({ order, cells: cellsOf(row) });
      else page.push({ line: ++line, cells: cellsOf(row) });
    }
    yield page;
  }
}

/**
 * Rows without an id are told apart by counting equal ones. That count can start again in mid-ring only if
 * equal rows share a partition.
 */
function canResume(tables: Table[], plan: Plan): boolean {
  if (plan.kind !== 'transactions' || plan.mapping.id !== undefined) return true;
  const content = headersOf(plan, ['card', 'date', 'time']);
  return tables.every((table) => table.partitionKey.every((name) => content.includes(name)));
}

export async function openTableSource(
  cluster: Cluster,
  tables: Table[],
  options: ReadOptions,
): Promise<TableSource> {
  const name = `${tables[0].keyspace}.${tables.map((table) => table.name).join(' + ')}`;
  const whole = wholeTables(cluster, name, tables);
  const inspection = await inspectTable(whole, { ...options, trustCards: true });
  const obstacle = obstacleTo(inspection);
  if (obstacle) throw obstacle;
  const { plan } = inspection;

  const source: TableSource = {
    name,
    layout: plan.layout,
    weight: plan.kind === 'transactions' ? 20 : 1,
    from: RING_START,
    reached: RING_START,
    canResume: canResume(tables, plan),
    async *read(signal) {
      // The reader takes a second pass to settle a date order, and only the first says how far the sync is.
      let firstPass: { token: bigint } | undefined;
      const ring: CellTable = {
        ...whole,
        async *read(progress) {
          const pass = { token: source.from };
          firstPass ??= pass;
          for await (const next of ringRows(cluster, tables, plan, source.from)) {
            if (typeof next === 'bigint') pass.token = next;
            else yield new ListedRows(next);
            progress.fraction = ringFraction(pass.token);
          }
        },
      };
      for await (const chunk of readTable(ring, plan, signal)) {
        // Progress comes right after the reader has handed over all that it held.
        if (chunk.kind === 'progress') source.reached = firstPass?.token ?? RING_END;
        yield chunk;
      }
    },
  };
  return source;
}
