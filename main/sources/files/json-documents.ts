import { decodeText } from './encoding.ts';
import { LIMITS, megabytes, unreadable } from './limits.ts';
import type { Line } from './text-lines.ts';

/** One object of a JSON file, and the key of the list that holds it. */
interface Element extends Line {
  list: string;
}

const [LF, QUOTE, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('\n"\\[]{}');

/** Cuts the records out of a JSON document of any size, without parsing them. */
class Cutter {
  readonly #name: string;
  readonly #isBare: boolean;
  /** The opening bracket of each list and object that is open. */
  readonly #open: number[] = [];
  #bytes: Buffer = Buffer.alloc(0);
  #at = 0;
  #line = 1;
  #stringStart = -1;
  #lastString = '';
  #list = '';
  #record: { start: number; line: number; depth: number } | undefined;

  constructor(name: string, isBare: boolean) {
    this.#name = name;
    this.#isBare = isBare;
  }

  feed(block: Buffer): Element[] {
    this.#append(block);
    const elements: Element[] = [];
    for (const bytes = this.#bytes; this.#at < bytes.length; this.#at++) {
      const byte = bytes[this.#at];
      if (byte === LF) this.#line++;
      else if (byte === QUOTE) this.#toggleString();
      else if (this.#stringStart >= 0) this.#at += byte === BACKSLASH ? 1 : 0;
      else if (byte === OPEN_LIST || byte === OPEN_OBJECT) this.#enter(byte);
      else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) this.#leave(elements);
    }
    return elements;
  }

  finish(): void {
    if (this.#open.length === 0) return;
    throw unreadable(
      this.#name,
      `its JSON is cut short or has an unclosed quote, at line ${this.#line}. Export it again.`,
    );
  }

  #append(block: Buffer): void {
    const keep = this.#record?.start ?? (this.#stringStart >= 0 ? this.#stringStart : this.#bytes.length);
    if (this.#bytes.length - keep > LIMITS.lineBytes) {
      throw unreadable(
        this.#name,
        `the JSON value at line ${this.#record?.line ?? this.#line} is longer than ${megabytes(LIMITS.lineBytes)}. Export a list of objects, one for each row.`,
      );
    }
    this.#bytes = Buffer.concat([this.#bytes.subarray(keep), block]);
    this.#at -= keep;
    if (this.#record) this.#record.start -= keep;
    if (this.#stringStart >= 0) this.#stringStart -= keep;
  }

  #toggleString(): void {
    const start = this.#stringStart;
    this.#stringStart = start < 0 ? this.#at : -1;
    if (start >= 0 && !this.#record)
      this.#lastString = decodeText(this.#bytes, start + 1, Math.min(this.#at, start + 61));
  }

  #enter(bracket: number): void {
    const depth = this.#open.length;
    if (depth >= LIMITS.nesting) {
      throw unreadable(
        this.#name,
        `its JSON is nested more than ${LIMITS.nesting} deep at line ${this.#line}. Export a list of objects, one for each row.`,
      );
    }
    if (!this.#record && bracket === OPEN_LIST) this.#list = this.#lastString;
    else if (this.#isBare || this.#open.at(-1) === OPEN_LIST)
      this.#record ??= { start: this.#at, line: this.#line, depth };
    this.#open.push(bracket);
  }

  #leave(elements: Element[]): void {
    this.#open.pop();
    if (this.#record?.depth !== this.#open.length) return;
    const { start, line } = this.#record;
    elements.push({ line, list: this.#list, text: decodeText(this.#bytes, start, this.#at + 1) });
    this.#record = undefined;
  }
}

/** The objects in a document's lists or, if it `isBare`, those that follow one another at its top. */
export async function* jsonElements(
  name: string,
  blocks: AsyncIterable<Buffer>,
  isBare: boolean,
): AsyncGenerator<Element[]> {
  const cutter = new Cutter(name, isBare);
  for await (const block of blocks) yield cutter.feed(block);
  cutter.finish();
}
