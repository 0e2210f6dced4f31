export interface AuditEntry {
  id: number;
  at: number;
  who: string;
  /** A fixed word, such as import, export, reveal, settings, decision or undo. */
  action: string;
  /** The id of the card that it concerns. */
  card: number | null;
  /** What was done, as a sentence with no card number. */
  summary: string;
  /** Links this entry to all before it. */
  hash: string;
}

export interface AuditCheck {
  entries: number;
  head: string;
  /** The first entry that is altered or missing. */
  broken?: { id: number; problem: 'altered' | 'missing' };
}
