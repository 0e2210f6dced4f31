import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { BreachKey } from '../../shared/api/compromise.ts';
import { ExportButton } from '../common/export-button.tsx';
import { engine } from '../host/engine.ts';

const CONTENTS = `One HTML file that prints well and opens with no network: summary, timeline, map, transactions,
  reasons, notes, decisions, versions and the head of the audit chain.`;

export function ReportButton({ card }: { card: number }): ReactNode {
  return (
    <ExportButton
      label="Case report"
      title="Case report on this card"
      prepare={(reveal) => engine.call('report.card', { card, reveal })}
    >
      <Text>{CONTENTS} The holder is named only with the full number.</Text>
    </ExportButton>
  );
}

export function BreachReportButton({ breach }: { breach: BreachKey }): ReactNode {
  return (
    <ExportButton
      label="Case report"
      title="Case report on this breach"
      prepare={(reveal) => engine.call('report.breach', { ...breach, reveal })}
    >
      <Text>{CONTENTS}</Text>
    </ExportButton>
  );
}
