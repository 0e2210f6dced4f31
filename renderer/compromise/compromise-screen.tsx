import type { ReactNode } from 'react';
import { Screen } from '../common/layout.tsx';

export function CompromiseScreen(): ReactNode {
  return <Screen title="Compromise">{null}</Screen>;
}
