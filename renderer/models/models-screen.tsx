import type { ReactNode } from 'react';
import { Screen } from '../common/layout.tsx';

export function ModelsScreen(): ReactNode {
  return <Screen title="Models">{null}</Screen>;
}
