import type { ReactNode } from 'react';

export function LiveNotifier(): ReactNode {
  return null;
}
