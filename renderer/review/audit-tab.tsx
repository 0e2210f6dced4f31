import type { ReactNode } from 'react';

export function AuditTab(): ReactNode {
  return null;
}
