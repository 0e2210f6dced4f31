import type { ReactNode } from 'react';
import { Screen } from '../common/layout.tsx';

export function DataScreen(): ReactNode {
  return <Screen title="Data">{null}</Screen>;
}
