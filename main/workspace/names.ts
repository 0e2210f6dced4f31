/** Numbers distinct values from 1, in the order of first sight. */
export class Names<Value> {
  readonly values: Value[];
  readonly #keyOf: (value: Value) => string;
  /** Filled on first need, which spares the opening of a workspace. */
  readonly #ids = new Map<string, number>();
  #indexed = 1;
  #saved = 1;

  constructor(none: Value, keyOf: (value: Value) => string) {
    this.values = [none];
    this.#keyOf = keyOf;
  }

  find(value: Value): number | undefined {
    for (; this.#indexed < this.values.length; this.#indexed++) {
      this.#ids.set(this.#keyOf(this.values[this.#indexed]), this.#indexed);
    }
    return this.#ids.get(this.#keyOf(value));
  }

  idFor(value: Value): number {
    return this.find(value) ?? this.values.push(value) - 1;
  }

  load(values: Value[]): void {
    for (const value of values) this.values.push(value);
    this.#saved = this.values.length;
  }

  takeUnsaved(): Value[] {
    const unsaved = this.values.slice(this.#saved);
    this.#saved = this.values.length;
    return unsaved;
  }
}
