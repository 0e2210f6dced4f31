import { Box, Modal, Text } from '@mantine/core';
import { useIdle } from '@mantine/hooks';
import { useEffect, useEffectEvent, useRef, useState, type ReactNode } from 'react';
import type { SessionState } from '../../shared/api/session.ts';
import type { MenuAction } from '../../shared/desktop-bridge.ts';
import { MINUTE } from '../../shared/time.ts';
import { notify, notifyError } from '../common/notify.ts';
import { SessionContext } from '../common/session.ts';
import { Loading } from '../common/states.tsx';
import { chooseFiles } from '../data/choose-files.ts';
import { FileDrop } from '../data/file-drop.tsx';
import { engine, host } from '../host/engine.ts';
import { Desk } from './desk.tsx';
import { useSessionState } from './use-session-state.ts';
import { Welcome } from './welcome.tsx';
import { WorkspaceDialog, type DialogName } from './workspace-dialog.tsx';

function IdleLock({ minutes }: { minutes: number }): ReactNode {
  const isIdle = useIdle(minutes * MINUTE, {
    initialState: false,
    events: ['keydown', 'pointermove', 'pointerdown', 'wheel'],
  });
  useEffect(() => {
    if (isIdle) engine.call('session.lock', {}).catch(notifyError);
  }, [isIdle]);
  return null;
}

function EngineLost(): ReactNode {
  return (
    <Modal opened withCloseButton={false} onClose={() => {}} title="The engine has stopped">
      <Text>
        All that was saved is safe.{' '}
        {host.desktop
          ? 'It is being started again.'
          : 'Start Fraud Desk again, and open the new address that it prints.'}
      </Text>
    </Modal>
  );
}

function Session({ state }: { state: SessionState }): ReactNode {
  const [dialog, setDialog] = useState<DialogName>();
  const onDialogClosed = useRef<(isDone: boolean) => void>(undefined);
  const { workspace, idleMinutes } = state;

  function ensureOwnWorkspace(): Promise<boolean> {
    if (workspace && !workspace.isDemo) return Promise.resolve(true);
    setDialog('new');
    return new Promise((resolve) => (onDialogClosed.current = resolve));
  }

  function closeDialog(isDone: boolean): void {
    setDialog(undefined);
    onDialogClosed.current?.(isDone);
    onDialogClosed.current = undefined;
  }

  const onMenu = useEffectEvent((action: MenuAction) => {
    if (typeof action === 'object') engine.call('session.open', { path: action.openPath }).catch(notifyError);
    else if (action === 'demo') engine.call('session.demo', {}).catch(notifyError);
    else if (!workspace && (action === 'import' || action === 'backup'))
      notify('Open or unlock a workspace first.');
    else if (action === 'import') chooseFiles();
    else setDialog(action);
  });
  useEffect(() => host.desktop?.onMenu(onMenu), []);

  return (
    <SessionContext value={{ ...state, ensureOwnWorkspace }}>
      {workspace ? <Desk key={workspace.path} onDialog={setDialog} /> : <Welcome onDialog={setDialog} />}
      {workspace && <FileDrop />}
      {workspace && !workspace.isDemo && idleMinutes > 0 && <IdleLock minutes={idleMinutes} />}
      {dialog && <WorkspaceDialog name={dialog} onClose={closeDialog} />}
    </SessionContext>
  );
}

export function App(): ReactNode {
  const { state, progress, isLost } = useSessionState();
  return (
    <>
      {state ? (
        <Session state={state} />
      ) : (
        <Box component="main" h="100vh">
          <Loading label={progress?.stage ?? 'Starting'} />
        </Box>
      )}
      {isLost && <EngineLost />}
    </>
  );
}
