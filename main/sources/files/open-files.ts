import type { Source } from '../source.ts';
import { openTables } from './containers.ts';
import { type Input, openInput } from './input.ts';
import { unreadable } from './limits.ts';
import { type Inspection, inspectTable, obstacleTo, type ReadOptions } from './plan.ts';
import { readInWorker } from './read-in-worker.ts';
import { readTable } from './table-reader.ts';
import type { Table } from './table.ts';

/** One table of an input: the whole of a CSV, or a sheet. */
export interface OpenTable {
  input: Input;
  index: number;
  table: Table;
  /** Its share of the input's size. */
  weight: number;
}

/** Below these sizes a file is read in less time than a worker takes to start. */
const WORKER_FROM_BYTES = { plain: 6 * 2 ** 20, packed: 2 ** 19 };

export async function tablesOf(input: Input, signal?: AbortSignal): Promise<OpenTable[]> {
  const tables = await openTables(input, signal);
  return tables.map((table, index) => ({ input, index, table, weight: input.size / tables.length }));
}

export function sourceOf({ input, index, table, weight }: OpenTable, { plan }: Inspection): Source {
  const isLarge = input.size >= WORKER_FROM_BYTES[table.isPacked ? 'packed' : 'plain'];
  return {
    name: plan.name,
    layout: plan.layout,
    weight,
    read: (signal) =>
      isLarge ? readInWorker({ input, index, plan }, signal) : readTable(table, plan, signal),
  };
}

function passedOver({ plan }: Inspection): string {
  return `${plan.name} was passed over, as it is not a known layout. To read it, map its columns.`;
}

/** A workbook's cover and summary sheets are passed over, but never the only table of a file. */
export async function sourcesOf(input: Input, options: ReadOptions): Promise<Source[]> {
  const found: { table: OpenTable; inspection: Inspection }[] = [];
  for (const table of await tablesOf(input, options.signal)) {
    const inspection = await inspectTable(table.table, options);
    if (!inspection.isEmpty) found.push({ table, inspection });
  }
  if (found.length === 0) throw unreadable(input.name, 'it is empty. Export it again.');
  const known = found.filter(({ inspection }) => inspection.missing.length === 0);
  const closest = found.toSorted(
    (one, other) => one.inspection.missing.length - other.inspection.missing.length,
  )[0];
  for (const { inspection } of [closest, ...known]) {
    const obstacle = obstacleTo(inspection);
    if (obstacle) throw obstacle;
  }
  const unknown = found.filter((entry) => !known.includes(entry));
  known[0].inspection.plan.warnings.push(...unknown.map(({ inspection }) => passedOver(inspection)));
  return known.map(({ table, inspection }) => sourceOf(table, inspection));
}

/**
 * Recognises each file by its content, and returns a source for each table in it; `-` is standard input.
 * Throws a DeskError for a file that cannot be read, or not without a choice that `options` lacks.
 */
export async function openFiles(paths: string[], options: ReadOptions): Promise<Source[]> {
  const sources: Source[] = [];
  for (const path of paths) sources.push(...(await sourcesOf(await openInput(path), options)));
  return sources;
}
