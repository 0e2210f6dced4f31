import { Anchor, Button } from '@mantine/core';
import { IconArrowLeft } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { href } from '../common/route.ts';

export function ReceiptLink({ row, children }: { row: number; children: ReactNode }): ReactNode {
  return (
    <Anchor href={href('receipts', { receipt: row })} inherit style={{ whiteSpace: 'nowrap' }}>
      {children}
    </Anchor>
  );
}

export function ProductLink({ id, children }: { id: string; children: ReactNode }): ReactNode {
  return (
    <Anchor href={href('receipts', { product: id })} inherit c="var(--text)">
      {children}
    </Anchor>
  );
}

export function BackToSearch(): ReactNode {
  return (
    <Button component="a" href={href('receipts')} variant="default" leftSection={<IconArrowLeft size={15} />}>
      Back to search
    </Button>
  );
}
