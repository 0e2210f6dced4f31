import { Button, Checkbox, Group, Modal, Stack } from '@mantine/core';
import { IconDownload } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import type { Download } from '../../shared/api/call.ts';
import { host } from '../host/engine.ts';
import { notify } from './notify.ts';
import { Problem } from './states.tsx';

interface ExportProps {
  /** On the button. */
  label: string;
  /** On the dialog. */
  title: string;
  prepare(reveal: boolean): Promise<Download>;
  /** What the file will hold, and any choices. */
  children?: ReactNode;
  disabled?: boolean;
}

function ExportForm({ prepare, children, onClose }: ExportProps & { onClose(): void }): ReactNode {
  const [reveal, setReveal] = useState(false);
  const save = useMutation({
    async mutationFn() {
      const download = await prepare(reveal);
      if (!(await host.save(download))) return;
      notify(`Exported ${download.name}`);
      onClose();
    },
  });
  return (
    <Stack>
      {children}
      <Checkbox
        label="Include full card numbers"
        description="The file will not be encrypted. The audit log records this."
        checked={reveal}
        onChange={(event) => setReveal(event.currentTarget.checked)}
      />
      <Problem error={save.error} />
      <Group justify="end" gap="xs">
        <Button variant="default" onClick={onClose}>
          Cancel
        </Button>
        <Button data-autofocus loading={save.isPending} onClick={() => save.mutate()}>
          Save file
        </Button>
      </Group>
    </Stack>
  );
}

/** Every export starts masked, and full numbers must be asked for each time. */
export function ExportButton(props: ExportProps): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button
        variant="default"
        leftSection={<IconDownload size={15} />}
        disabled={props.disabled}
        onClick={() => setOpen(true)}
      >
        {props.label}
      </Button>
      <Modal opened={isOpen} onClose={() => setOpen(false)} title={props.title}>
        <ExportForm {...props} onClose={() => setOpen(false)} />
      </Modal>
    </>
  );
}
