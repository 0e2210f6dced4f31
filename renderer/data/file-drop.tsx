import { useWindowEvent } from '@mantine/hooks';
import { IconFileImport } from '@tabler/icons-react';
import { useState, type ReactNode } from 'react';
import { useSession } from '../common/session.ts';
import { Empty } from '../common/states.tsx';
import { FILE_INPUT_ID } from './choose-files.ts';
import classes from './data.module.css';
import { ImportDialog } from './import-dialog.tsx';

function carriesFiles(event: DragEvent): boolean {
  return event.dataTransfer?.types.includes('Files') ?? false;
}

/** Takes files that are picked, or dropped anywhere in the window. */
export function FileDrop(): ReactNode {
  const { ensureOwnWorkspace } = useSession();
  const [files, setFiles] = useState<File[]>();
  /** Entering a child comes before leaving its parent, so the drag has left only at zero. */
  const [depth, setDepth] = useState(0);

  async function take(chosen: File[]): Promise<void> {
    if (chosen.length > 0 && !files && (await ensureOwnWorkspace())) setFiles(chosen);
  }

  useWindowEvent('dragenter', (event) => carriesFiles(event) && setDepth((was) => was + 1));
  useWindowEvent('dragleave', (event) => carriesFiles(event) && setDepth((was) => Math.max(0, was - 1)));
  useWindowEvent('dragover', (event) => carriesFiles(event) && event.preventDefault());
  useWindowEvent('drop', (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    setDepth(0);
    void take([...event.dataTransfer!.files]);
  });

  return (
    <>
      <input
        id={FILE_INPUT_ID}
        type="file"
        aria-label="Files to import"
        multiple
        hidden
        onChange={({ currentTarget: input }) => {
          void take([...input.files!]);
          // Or choosing the same file again would be no change.
          input.value = '';
        }}
      />
      {depth > 0 && !files && (
        <div className={classes.overlay}>
          <Empty icon={IconFileImport} title="Drop to import">
            You will see a preview before anything is stored.
          </Empty>
        </div>
      )}
      {files && <ImportDialog files={files} onClose={() => setFiles(undefined)} />}
    </>
  );
}
