import type { ReactNode } from 'react';
import { Screen } from '../common/layout.tsx';

export function CardScreen(): ReactNode {
  return <Screen title="Card">{null}</Screen>;
}
