import type { AuditCheck, AuditEntry } from './audit.ts';
import type { CardRef } from './verdict.ts';

export interface AuditLine extends Omit<AuditEntry, 'card'> {
  card?: CardRef;
}

export interface AuditPage {
  /** Newest first. */
  entries: AuditLine[];
  hasOlder: boolean;
  /** Of the whole log, whatever the filter. */
  total: number;
  actions: string[];
}

export interface Verification {
  ok: boolean;
  /** Sentences, each with the way out; the audit log's comes first. */
  problems: string[];
  audit: AuditCheck;
  /** What SQLite finds wrong with the file. */
  integrity: string[];
  cache: { rowsChecked: number; mismatch?: { row: number; column: string } };
}
