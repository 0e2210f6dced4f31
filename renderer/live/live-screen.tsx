import type { ReactNode } from 'react';
import { Screen } from '../common/layout.tsx';

export function LiveScreen(): ReactNode {
  return <Screen title="Live">{null}</Screen>;
}
