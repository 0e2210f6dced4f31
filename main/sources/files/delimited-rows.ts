import { CAUSES, RowFault } from '../layouts/row-values.ts';
import { decodeText } from './encoding.ts';
import { LIMITS, lineTooLong, megabytes, tooManyColumns } from './limits.ts';
import type { Rows } from './table.ts';

const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;
const BACKSLASH = 92;

/** Outcomes of a scan, beside the position at which it stopped. */
const NEEDS_MORE = -1;
const BAD_QUOTE = -2;

const UNCLOSED = new RowFault(CAUSES.quote, 'A value starts with a quote that is never closed');
const FIELD_TOO_LONG = new RowFault(CAUSES.tooLong, `A value is longer than ${megabytes(LIMITS.fieldBytes)}`);

/**
 * Splits delimited text into rows without making a string: a cell is `bytes` from `starts[column]` to
 * `ends[column]`. A stray quote costs its own line only, and never swallows the rows below.
 */
export class DelimitedRows implements Rows {
  bytes: Buffer = Buffer.alloc(0);
  view: DataView = new DataView(new ArrayBuffer(0));
  readonly starts = new Int32Array(LIMITS.columns + 1);
  readonly ends = new Int32Array(LIMITS.columns + 1);
  line = 0;
  width = 0;
  fault: RowFault | undefined;
  /** Whether a cell of this row holds an escaped quote, so that its bytes are not its text. */
  hasEscapes = false;
  readonly #name: string;
  readonly #delimiter: number;
  readonly #expectedWidth: number | undefined;
  #at = 0;
  /** Just past the last whole line, so that no scan has to watch for the end of the bytes. */
  #limit = 0;
  #rowStart = 0;
  #rowEnd = 0;
  #nextLine = 1;
  #breaks = 0;
  #isLast = false;

  constructor(name: string, delimiter: string, expectedWidth?: number) {
    this.#name = name;
    this.#delimiter = delimiter.charCodeAt(0);
    this.#expectedWidth = expectedWidth;
  }

  /** Adds the next block; without one, marks the end of the text. */
  feed(block?: Buffer): void {
    const rest = this.bytes.subarray(this.#at);
    this.#isLast = !block;
    const bytes = Buffer.concat([rest, block ?? Buffer.from(rest.length > 0 ? '\n' : '')]);
    // A carriage return at the very end may be half of a line end.
    this.#limit = Math.max(bytes.lastIndexOf(LF), bytes.subarray(0, -1).lastIndexOf(CR)) + 1;
    if (bytes.length - this.#limit > LIMITS.lineBytes) throw lineTooLong(this.#name, this.#nextLine);
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#at = 0;
  }

  next(): boolean {
    const start = this.#at;
    if (start >= this.#limit) return false;
    this.fault = undefined;
    let end = this.#split(start);
    if (end === NEEDS_MORE && !this.#isLast && this.#limit - start <= LIMITS.fieldBytes) return false;
    if (end < 0 || (this.#breaks > 0 && this.width !== (this.#expectedWidth ?? this.width))) {
      end = this.#giveUpLine(start);
    } else if (end - start > LIMITS.fieldBytes) this.#checkLengths(end - start);
    this.#rowStart = start;
    this.#rowEnd = end;
    this.#at = end + (this.bytes[end] === CR && this.bytes[end + 1] === LF ? 2 : 1);
    this.line = this.#nextLine;
    this.#nextLine += 1 + this.#breaks;
    return true;
  }

  text(column: number): string {
    if (column >= this.width) return '';
    const start = this.starts[column];
    const text = decodeText(this.bytes, start, this.ends[column]);
    return this.hasEscapes && this.bytes[start - 1] === QUOTE ? text.replace(/["\\]"/g, '"') : text;
  }

  isNumber(): boolean {
    return false;
  }

  raw(): string {
    return decodeText(this.bytes, this.#rowStart, this.#rowEnd);
  }

  /** Finds the row's cells, and returns the position of its line end. */
  #split(from: number): number {
    const { bytes, starts, ends } = this;
    const delimiter = this.#delimiter;
    let at = from;
    let width = 0;
    this.#breaks = 0;
    this.hasEscapes = false;
    for (;;) {
      let byte = bytes[at];
      while (byte === SPACE) byte = bytes[++at];
      if (byte === QUOTE) {
        at = this.#splitQuoted(at, width);
        if (at < 0) return at;
        byte = bytes[at];
      } else {
        starts[width] = at;
        while (byte !== delimiter && (byte > CR || (byte !== LF && byte !== CR))) byte = bytes[++at];
        ends[width] = at;
      }
      if (++width > LIMITS.columns) throw tooManyColumns(this.#name, this.#nextLine);
      if (byte !== delimiter) break;
      at++;
    }
    this.width = width;
    return at;
  }

  #endsCell(at: number): boolean {
    const byte = this.bytes[at];
    return byte === this.#delimiter || byte === LF || byte === CR;
  }

  /** Returns the position of the delimiter or line end behind the cell whose quote is at `open`. */
  #splitQuoted(open: number, column: number): number {
    const { bytes } = this;
    const breaksBefore = this.#breaks;
    for (let at = open + 1; at < this.#limit; at++) {
      const byte = bytes[at];
      if (byte > QUOTE) continue;
      if (byte === LF || (byte === CR && bytes[at + 1] !== LF)) this.#breaks++;
      if (byte !== QUOTE) continue;
      // Spark and cqlsh escape a quote with a backslash, so `\""` before a delimiter is a quote and the end.
      const isEscaped = bytes[at - 1] === BACKSLASH && !this.#endsCell(at + 1);
      if (isEscaped || bytes[at + 1] === QUOTE) {
        this.hasEscapes = true;
        if (!isEscaped || (bytes[at + 1] === QUOTE && !this.#endsCell(at + 2))) at++;
        continue;
      }
      this.starts[column] = open + 1;
      this.ends[column] = at++;
      while (bytes[at] === SPACE) at++;
      if (this.#endsCell(at)) return at;
      if (this.#breaks > breaksBefore) return BAD_QUOTE;
      // As in `"Joe's" Diner`: the quotes are part of a value that was never quoted.
      while (!this.#endsCell(at)) at++;
      this.starts[column] = open;
      this.ends[column] = at;
      return at;
    }
    return NEEDS_MORE;
  }

  #giveUpLine(start: number): number {
    let end = start;
    while (this.bytes[end] !== LF && this.bytes[end] !== CR) end++;
    this.fault = UNCLOSED;
    this.width = 0;
    this.#breaks = 0;
    return end;
  }

  #checkLengths(rowBytes: number): void {
    if (rowBytes > LIMITS.lineBytes) throw lineTooLong(this.#name, this.#nextLine);
    for (let column = 0; column < this.width; column++) {
      if (this.ends[column] - this.starts[column] > LIMITS.fieldBytes) this.fault = FIELD_TOO_LONG;
    }
  }
}
