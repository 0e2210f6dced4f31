import { ActionIcon, Button, Group } from '@mantine/core';
import { IconPencil, IconPlus, IconTrash } from '@tabler/icons-react';
import type { ReactNode } from 'react';

/** Parts that the lists of rules and of exceptions share. */

export function AddButton({ onClick, children }: { onClick(): void; children: string }): ReactNode {
  return (
    <Button variant="default" leftSection={<IconPlus size={14} />} onClick={onClick}>
      {children}
    </Button>
  );
}

export function EntryActions({ onEdit, onRemove }: { onEdit(): void; onRemove(): void }): ReactNode {
  return (
    <Group gap={0} ml="auto" wrap="nowrap">
      <ActionIcon variant="subtle" color="gray" aria-label="Edit" onClick={onEdit}>
        <IconPencil size={15} />
      </ActionIcon>
      <ActionIcon variant="subtle" color="gray" aria-label="Remove" onClick={onRemove}>
        <IconTrash size={15} />
      </ActionIcon>
    </Group>
  );
}
