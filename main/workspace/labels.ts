import { atomically } from '../../db/database.ts';
import { insertLabelChange, labelChangesAfter } from '../../db/labels.ts';
import type { Db } from '../../db/database.ts';
import type { Label } from '../../shared/transaction.ts';
import { Judge } from '../detect/judge.ts';
import { LABELS } from '../ledger/codes.ts';
import { findRow, waitingKey, type Ledger } from '../ledger/ledger.ts';
import type { Workspace } from './workspace.ts';

/** Lays investigators' label changes after `since` over the imported labels. Returns the last one's id. */
export function applyLabelChanges(db: Db, ledger: Ledger, since: number, cards?: Set<number>): number {
  const changes = labelChangesAfter(db, since);
  for (const { card, time, identity, label } of changes) {
    const row = findRow(ledger, card, time, identity);
    if (row < 0) {
      ledger.waitingLabels.set(waitingKey(card, time, identity), label);
      continue;
    }
    ledger.label[row] = label || ledger.columns.sourceLabel[row];
    cards?.add(card);
  }
  return changes.at(-1)?.id ?? since;
}

/** Judges again the given cards and those whose labels have changed since the verdicts were made. */
export function followLabels(workspace: Workspace, cards: Set<number> = new Set()): number[] {
  const { db, ledger, settings, verdicts } = workspace;
  verdicts.labelChange = applyLabelChanges(db, ledger, verdicts.labelChange, cards);
  const judge = new Judge(ledger, settings, verdicts.hits);
  for (const card of cards) {
    judge.judgeCard(card);
    for (const extension of workspace.extensions) extension.judgeCard?.(workspace, card);
  }
  return [...cards];
}

/**
 * Stores an investigator's labels in one commit with whatever `alsoStore` writes, then judges those cards
 * again. A label of `undefined` withdraws an earlier one. It works while an import runs.
 */
export function setLabels<Result>(
  workspace: Workspace,
  labels: { row: number; label: Label | undefined }[],
  alsoStore: () => Result,
): Result {
  const { card, time, identity } = workspace.ledger.columns;
  const result = atomically(workspace.db, () => {
    for (const { row, label } of labels) {
      const change = {
        card: card[row],
        time: time[row],
        identity: identity[row],
        label: LABELS.indexOf(label),
      };
      insertLabelChange(workspace.db, change);
    }
    return alsoStore();
  });
  workspace.announce({ kind: 'cards', cards: followLabels(workspace) });
  return result;
}
