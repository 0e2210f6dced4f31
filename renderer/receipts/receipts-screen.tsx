import type { ReactNode } from 'react';
import { Screen } from '../common/layout.tsx';

export function ReceiptsScreen(): ReactNode {
  return <Screen title="Receipts">{null}</Screen>;
}
