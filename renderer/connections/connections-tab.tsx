import type { ReactNode } from 'react';

export function ConnectionsTab(): ReactNode {
  return null;
}
