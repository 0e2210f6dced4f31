import { SegmentedControl } from '@mantine/core';
import type { ReactNode } from 'react';
import { Screen } from '../common/layout.tsx';
import { go, useRoute } from '../common/route.ts';
import { ConnectionsTab } from '../connections/connections-tab.tsx';
import { AuditTab } from '../review/audit-tab.tsx';
import { FilesTab } from './files-tab.tsx';
import { QuarantineTab } from './quarantine-tab.tsx';

const TABS = [
  { value: 'files', label: 'Files', View: FilesTab },
  { value: 'quarantine', label: 'Quarantine', View: QuarantineTab },
  { value: 'connections', label: 'Connections', View: ConnectionsTab },
  { value: 'audit', label: 'Audit log', View: AuditTab },
];

export function DataScreen(): ReactNode {
  const { params } = useRoute();
  const current = TABS.find(({ value }) => value === params.tab) ?? TABS[0];
  const tabs = (
    <SegmentedControl
      aria-label="Part of the data"
      data={TABS.map(({ value, label }) => ({ value, label }))}
      value={current.value}
      onChange={(tab) => go('data', { tab })}
    />
  );
  return (
    <Screen title="Data" aside={tabs}>
      <current.View />
    </Screen>
  );
}
