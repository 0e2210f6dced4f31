import type { ReactNode } from 'react';
import { Screen } from '../common/layout.tsx';

export function RulesScreen(): ReactNode {
  return <Screen title="Rules">{null}</Screen>;
}
