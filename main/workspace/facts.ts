import { isDeepStrictEqual } from 'node:util';

export type FactEntry<Key, Value> = [key: Key, value: Value];

/** The fields of `later` that say something, over those of `earlier`. */
function merged<Value>(earlier: Value | undefined, later: Value): Value {
  if (typeof later !== 'object' || later === null) return later;
  const result = { ...earlier } as Value;
  for (const field in later) {
    if (later[field] !== undefined && later[field] !== '')
      result[field] = merged(result[field], later[field]);
  }
  return result;
}

/** Reference records by key. Each import adds what it knows over what was known. */
export class Facts<Key, Value> {
  readonly values = new Map<Key, Value>();
  readonly #origins = new Map<Key, number | null>();
  #unsaved: FactEntry<Key, Value>[] = [];

  get(key: Key): Value | undefined {
    return this.values.get(key);
  }

  /** The import that last changed a record. */
  origin(key: Key): number | null {
    return this.#origins.get(key) ?? null;
  }

  /** Says whether it told anything new. */
  put(key: Key, value: Value, importId: number | null): boolean {
    const known = this.values.get(key);
    const updated = merged(known, value);
    if (known !== undefined && isDeepStrictEqual(known, updated)) return false;
    this.values.set(key, updated);
    this.#origins.set(key, importId);
    this.#unsaved.push([key, value]);
    return true;
  }

  load(entries: FactEntry<Key, Value>[], importId: number | null): void {
    for (const [key, value] of entries) {
      this.values.set(key, merged(this.values.get(key), value));
      this.#origins.set(key, importId);
    }
  }

  takeUnsaved(): FactEntry<Key, Value>[] {
    const unsaved = this.#unsaved;
    this.#unsaved = [];
    return unsaved;
  }
}
