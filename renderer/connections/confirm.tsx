import { Button, type ButtonProps, Group, Modal, Stack } from '@mantine/core';
import { type ReactNode, useState } from 'react';

interface ConfirmProps extends Pick<ButtonProps, 'disabled' | 'variant'> {
  label: string;
  question: string;
  onConfirm(): void;
  /** What will happen, and any choices. */
  children: ReactNode;
}

/** A button for what cannot be taken back. */
export function ConfirmButton({
  label,
  question,
  onConfirm,
  children,
  variant = 'default',
  disabled,
}: ConfirmProps): ReactNode {
  const [isOpen, setOpen] = useState(false);
  function confirm(): void {
    setOpen(false);
    onConfirm();
  }
  return (
    <>
      <Button variant={variant} disabled={disabled} onClick={() => setOpen(true)}>
        {label}
      </Button>
      <Modal opened={isOpen} onClose={() => setOpen(false)} title={question}>
        <Stack>
          {children}
          <Group justify="end" gap="xs">
            <Button variant="default" data-autofocus onClick={() => setOpen(false)}>
              Cancel
            </Button>
            <Button onClick={confirm}>{label}</Button>
          </Group>
        </Stack>
      </Modal>
    </>
  );
}
