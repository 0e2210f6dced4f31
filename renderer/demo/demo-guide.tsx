import type { ReactNode } from 'react';

export function DemoGuide(): ReactNode {
  return null;
}
