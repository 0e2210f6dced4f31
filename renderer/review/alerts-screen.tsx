import type { ReactNode } from 'react';
import { Screen } from '../common/layout.tsx';

export function AlertsScreen(): ReactNode {
  return <Screen title="Alerts">{null}</Screen>;
}
