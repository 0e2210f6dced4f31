import { z } from 'zod';
import type { ErrorInfo } from '../errors.ts';

export const request = z.union([
  z.object({ id: z.int(), call: z.string(), input: z.unknown() }),
  z.object({ id: z.int(), cancel: z.literal(true) }),
]);

export interface Progress {
  fraction: number;
  stage: string;
}

export type Request = z.infer<typeof request>;
export type Reply =
  | { id: number; progress: Progress }
  | { id: number; error: ErrorInfo }
  | { id: number; result?: unknown }
  | { event: string; data: unknown };

/** A WebSocket or a MessagePort. Both carry JSON text, so that every host behaves alike. */
export interface Wire {
  send(text: string): void;
  onMessage(listener: (text: string) => void): void;
  onClose(listener: () => void): void;
}
