/** Between the main process and the engine's process. The page cannot send these. */

export type ToEngine =
  /** Comes with the port of a page. */
  { kind: 'connect' } | { kind: 'save'; id: string; path: string } | { kind: 'quit' };

export interface Saved {
  id: string;
  error?: string;
}
