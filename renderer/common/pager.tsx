import { Group, Pagination, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatCount } from '../../shared/format.ts';

interface PagerProps {
  /** From 0. */
  page: number;
  size: number;
  total: number;
  onChange(page: number): void;
}

export function Pager({ page, size, total, onChange }: PagerProps): ReactNode {
  if (total <= size) return null;
  return (
    <Pagination.Root
      total={Math.ceil(total / size)}
      value={page + 1}
      onChange={(next) => onChange(next - 1)}
      size="sm"
    >
      <Group gap={4} wrap="nowrap">
        <Text c="dimmed" fz={12} mr={4} style={{ whiteSpace: 'nowrap' }}>
          {formatCount(page * size + 1)}–{formatCount(Math.min(total, (page + 1) * size))} of{' '}
          {formatCount(total)}
        </Text>
        <Pagination.First aria-label="First page" />
        <Pagination.Previous aria-label="Previous page" />
        <Pagination.Next aria-label="Next page" />
        <Pagination.Last aria-label="Last page" />
      </Group>
    </Pagination.Root>
  );
}
