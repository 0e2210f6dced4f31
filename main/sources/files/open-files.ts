import type { Source } from '../source.ts';
import { openTables } from './containers.ts';
import { openInput } from './input.ts';
import { inspectTable, obstacleTo, type ReadOptions } from './plan.ts';
import { readTable } from './table-reader.ts';

/**
 * Recognises each file by its content, and returns a source for each table in it; `-` is standard input.
 * Throws a DeskError for a file that cannot be read, or not without a choice that `options` lacks.
 */
export async function openFiles(paths: string[], options: ReadOptions): Promise<Source[]> {
  const sources: Source[] = [];
  for (const path of paths) {
    const input = await openInput(path);
    for (const table of await openTables(input)) {
      const inspection = await inspectTable(table, options);
      const obstacle = obstacleTo(inspection);
      if (obstacle) throw obstacle;
      const { plan } = inspection;
      sources.push({
        name: plan.name,
        layout: plan.layout,
        weight: input.size,
        read: (signal) => readTable(table, plan, signal),
      });
    }
  }
  return sources;
}
