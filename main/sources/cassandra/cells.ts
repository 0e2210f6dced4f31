import type { Column } from '../../../db/cql/statements.ts';
import type { Mapping } from '../../../shared/import-fields.ts';
import { DAY, dayText } from '../../../shared/time.ts';

/** A decimal's bytes are its scale, then its digits as a two's-complement integer of any length. */
function decimalText(bytes: Buffer): string {
  const scale = bytes.readInt32BE(0);
  const length = bytes.length - 4;
  const unscaled =
    length <= 6
      ? bytes.readIntBE(4, length)
      : BigInt.asIntN(8 * length, BigInt(`0x${bytes.toString('hex', 4)}`));
  // A scale can be two billion, and no amount needs more than this written out.
  if (Math.abs(scale) > 400) return `${unscaled}E${-scale}`;
  if (scale <= 0) return unscaled + '0'.repeat(-scale);
  const digits = String(unscaled < 0 ? -unscaled : unscaled).padStart(scale + 1, '0');
  return `${unscaled < 0 ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

function timeOf(bytes: Buffer): number {
  return bytes.readInt32BE(0) * 2 ** 32 + bytes.readUInt32BE(4);
}

/** A day that was stored as a timestamp is midnight in some zone, so it is the day of the nearest midnight. */
export function timestampText(time: number, isDay: boolean): string {
  if (!(Math.abs(time) < 1e14)) return `${time} ms`;
  return isDay ? dayText(Math.round(time / DAY)) : new Date(time).toISOString();
}

/** The columns of which only the day counts. */
export function dayColumns({ born, date, time }: Mapping): (number | undefined)[] {
  return [born, time === undefined ? undefined : date];
}

/** The driver widens a float to a double, which adds digits that were never stored. */
function floatText(value: number): string {
  let digits = 1;
  while (digits < 9 && Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
  return String(Number(value.toPrecision(digits)));
}

/** Gives a column's values, as `selectAll` fetches them, as the text that a file would hold. Null is empty. */
export function cellText({ type }: Column, isDay: boolean = false): (value: unknown) => string {
  switch (type) {
    case 'decimal':
      return (value) => ((value as Buffer | null)?.length ? decimalText(value as Buffer) : '');
    case 'timestamp':
      return (value) =>
        (value as Buffer | null)?.length ? timestampText(timeOf(value as Buffer), isDay) : '';
    case 'float':
      return (value) => (value === null ? '' : floatText(value as number));
    default:
      return (value) => (value === null ? '' : String(value));
  }
}
