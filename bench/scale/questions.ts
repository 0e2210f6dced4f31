import type { ReportFilter } from '../../shared/api/overview.ts';

export const FILTERS: ReportFilter[] = [
  { from: '2025-03-01', to: '2025-08-31' },
  { from: '2025-06-01', to: '2025-06-30' },
  { from: '2025-02-01', to: '2025-12-31' },
  { state: 'CA' },
  { from: '2025-07-01', to: '2025-09-30', state: 'TX' },
];

export const DEVIATIONS = [3.5, 4, 2.5, 4.5];
