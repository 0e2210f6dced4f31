import type { ReactNode } from 'react';
import { Screen } from '../common/layout.tsx';

export function OverviewScreen(): ReactNode {
  return <Screen title="Overview">{null}</Screen>;
}
