import { z } from 'zod';

/** One call of the API. The engine checks its input; its result is typed, and must survive JSON. */
export interface Call<Schema extends z.ZodType, Result> {
  input: Schema;
  /** Never set: it only carries the type. */
  result?: Result;
}

export function call<Schema extends z.ZodType>(input: Schema): { returns<Result>(): Call<Schema, Result> } {
  return { returns: () => ({ input }) };
}

export const nothing = z.object({});
export const cardId = z.int().min(1);
export const rowId = z.int().min(0);
export const day = z.iso.date();

/** A file that the engine has ready. The host saves it where the user says. */
export interface Download {
  id: string;
  name: string;
}
