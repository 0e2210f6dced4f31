import { Button, Group, Modal, Stack } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { describeError, type ErrorInfo } from '../../shared/errors.ts';
import { Problem } from '../common/states.tsx';

interface FormProps {
  title: string;
  action: string;
  width?: number;
  isBusy?: boolean;
  /** What it throws is shown in the form. */
  onSubmit(): Promise<void> | void;
  onClose(): void;
  children: ReactNode;
}

export function FormFrame({
  title,
  action,
  width = 480,
  isBusy,
  onSubmit,
  onClose,
  children,
}: FormProps): ReactNode {
  const [error, setError] = useState<ErrorInfo>();
  async function submit(): Promise<void> {
    try {
      await onSubmit();
    } catch (thrown) {
      setError(describeError(thrown));
    }
  }
  return (
    <Modal opened onClose={onClose} title={title} size={width} closeOnClickOutside={false}>
      <form
        onChange={() => setError(undefined)}
        onSubmit={(event) => {
          event.preventDefault();
          void submit();
        }}
      >
        <Stack gap="sm">
          {children}
          <Problem error={error} />
          {!isBusy && (
            <Group justify="end" gap="xs">
              <Button variant="default" onClick={onClose}>
                Cancel
              </Button>
              <Button type="submit">{action}</Button>
            </Group>
          )}
        </Stack>
      </form>
    </Modal>
  );
}
