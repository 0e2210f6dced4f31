import { selectAll, selectRange, type Table } from '../../../db/cql/statements.ts';
import { clamp } from '../../../shared/numbers.ts';
import type { Cluster, Row } from './cluster.ts';

/** No key has the lowest token, so the ring is all that lies after it. */
export const RING_START = -(2n ** 63n);
export const RING_END = 2n ** 63n - 1n;

const RANGES_IN_FLIGHT = 4;
const FIRST_WIDTH = 2n ** 52n;
/** Most of a page, so that a range usually takes one request. */
const ROWS_A_RANGE = 4000;
const MAX_GROWTH = 16;

type ScanEvent =
  /** A page of `tables[index]`. */
  | { kind: 'rows'; index: number; rows: Row[] }
  /** Every row up to this token has been given. */
  | { kind: 'reached'; token: bigint };

interface Range {
  width: bigint;
  end: bigint;
  pages: AsyncGenerator<Row[]>[];
}

export function ringFraction(token: bigint): number {
  return Number(token - RING_START) / 2 ** 64;
}

/** Tokens are spread evenly, so the rows of one range tell how wide the next should be. */
function nextWidth(width: bigint, rows: number): bigint {
  const growth = clamp(ROWS_A_RANGE / rows, 1 / 4, MAX_GROWTH);
  return BigInt(Math.ceil(Number(width) * growth));
}

/**
 * Reads the ring after `from`, several ranges at a time, and gives the ranges in token order however they
 * arrive. So every sync of a table sees one order of rows, and one token says how far it has come.
 * Tables that are scanned together are read range by range, which keeps a card's rows together.
 */
export async function* scanRing(cluster: Cluster, tables: Table[], from: bigint): AsyncGenerator<ScanEvent> {
  // Other partitioners have other rings, and are read in one piece.
  const canSplit = (await cluster.describe()).partitioner.endsWith('.Murmur3Partitioner');
  const inFlight: Range[] = [];
  let width = canSplit ? FIRST_WIDTH : RING_END - RING_START;
  let start = from;
  while (start < RING_END || inFlight.length > 0) {
    while (start < RING_END && inFlight.length < RANGES_IN_FLIGHT) {
      const end = start + width < RING_END ? start + width : RING_END;
      const pages = tables.map((table) =>
        canSplit ? cluster.pages(selectRange(table), [start, end]) : cluster.pages(selectAll(table)),
      );
      inFlight.push({ width, end, pages });
      start = end;
    }
    const range = inFlight.shift()!;
    let count = 0;
    for (const [index, pages] of range.pages.entries()) {
      for await (const rows of pages) {
        count += rows.length;
        yield { kind: 'rows', index, rows };
      }
    }
    width = nextWidth(range.width, count);
    yield { kind: 'reached', token: range.end };
  }
}
