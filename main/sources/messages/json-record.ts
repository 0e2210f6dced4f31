import { LIMITS } from '../files/limits.ts';
import { CAUSES, RowFault } from '../layouts/row-values.ts';

/** A JSON object as a row. Nested keys are joined by dots, and every value stays the text that was written. */
export interface JsonRecord {
  keys: string[];
  cells: string[];
  /** The cells that were bare numbers. */
  numbers: number[];
}

const SPACE = /\s*/y;
const BARE = /-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?|true|false|null|NaN/y;
const CURLY_QUOTE = /[“”"]/g;

/** `JSON.parse` would round long card numbers, and refuses the curly quotes and leading zeros of real feeds. */
class Scanner {
  readonly record: JsonRecord = { keys: [], cells: [], numbers: [] };
  readonly #text: string;
  #at = 0;

  constructor(text: string) {
    this.#text = text;
  }

  readAll(): void {
    this.#object('', 1);
    this.#skip(',');
    if (this.#peek() !== '') this.#fail('the end');
  }

  #peek(): string {
    const code = this.#text.charCodeAt(this.#at);
    if (code <= 32 || code > 127) {
      SPACE.lastIndex = this.#at;
      SPACE.test(this.#text);
      this.#at = SPACE.lastIndex;
    }
    return this.#text.charAt(this.#at);
  }

  #skip(mark: string): boolean {
    const isThere = this.#peek() === mark;
    if (isThere) this.#at++;
    return isThere;
  }

  #expect(mark: string): void {
    if (!this.#skip(mark)) this.#fail(mark);
  }

  #fail(expected: string): never {
    const isCut = this.#at >= this.#text.length;
    throw new RowFault(
      CAUSES.json,
      isCut ? 'It is cut short' : `Expected ${expected} at character ${this.#at + 1}`,
    );
  }

  /** Without a prefix, values are checked but not kept. */
  #object(prefix: string | undefined, depth: number): void {
    this.#expect('{');
    while (!this.#skip('}')) {
      const key = this.#string();
      this.#expect(':');
      this.#value(prefix === undefined ? undefined : prefix + key, depth);
      if (this.#peek() !== '}') this.#expect(',');
    }
  }

  #value(key: string | undefined, depth: number): void {
    const mark = this.#peek();
    if (mark !== '{' && mark !== '[') return this.#scalar(key, mark);
    if (depth >= LIMITS.nesting)
      throw new RowFault(CAUSES.json, `It is nested more than ${LIMITS.nesting} deep`);
    if (mark === '{') return this.#object(key === undefined ? undefined : `${key.slice(-200)}.`, depth + 1);
    this.#at++;
    while (!this.#skip(']')) {
      this.#value(undefined, depth + 1);
      if (this.#peek() !== ']') this.#expect(',');
    }
  }

  #scalar(key: string | undefined, mark: string): void {
    const isString = mark === '"' || mark === '“' || mark === '”';
    const cell = isString ? this.#string() : this.#bare();
    if (key === undefined) return;
    const { keys, cells, numbers } = this.record;
    if (keys.length >= LIMITS.columns)
      throw new RowFault(CAUSES.tooLong, `It has over ${LIMITS.columns} keys`);
    if (!isString && mark <= '9') numbers.push(cells.length);
    keys.push(key);
    cells.push(cell);
  }

  #bare(): string {
    BARE.lastIndex = this.#at;
    if (!BARE.test(this.#text)) this.#fail('a value');
    const word = this.#text.slice(this.#at, BARE.lastIndex);
    this.#at = BARE.lastIndex;
    return word === 'null' ? '' : word;
  }

  #string(): string {
    const mark = this.#peek();
    if (mark !== '"' && mark !== '“' && mark !== '”') this.#fail('a quote');
    const start = this.#at + 1;
    this.#at = mark === '"' ? this.#closingQuote(start) : this.#closingCurlyQuote(start);
    if (this.#at >= this.#text.length) this.#fail('a quote');
    const text = this.#text.slice(start, this.#at++);
    return text.includes('\\') ? unescaped(`"${text}"`) : text;
  }

  #closingQuote(start: number): number {
    let at = start;
    for (
      let code = this.#text.charCodeAt(at);
      code !== 34 && at < this.#text.length;
      code = this.#text.charCodeAt(at)
    ) {
      at += code === 92 ? 2 : 1;
    }
    return at;
  }

  #closingCurlyQuote(start: number): number {
    CURLY_QUOTE.lastIndex = start;
    return CURLY_QUOTE.exec(this.#text)?.index ?? this.#text.length;
  }
}

function unescaped(literal: string): string {
  try {
    return JSON.parse(literal) as string;
  } catch {
    throw new RowFault(CAUSES.json, 'A string is cut short or has a bad escape');
  }
}

export function looksLikeJson(text: string): boolean {
  return /^\s*"?\s*(?:\\?"\s*)?\{/.test(text);
}

/** Reads an object, also one that was encoded again as a string. Throws a RowFault. */
export function parseJsonRecord(written: string): JsonRecord {
  if (written.length > LIMITS.messageBytes) throw new RowFault(CAUSES.tooLong, 'It is longer than 1 MB');
  let text = written.trim();
  while (text.startsWith('"')) text = unescaped(text).trim();
  const scanner = new Scanner(text);
  scanner.readAll();
  return scanner.record;
}
