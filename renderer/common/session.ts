import { createContext, useContext, useMemo } from 'react';
import type { OpenWorkspace, SessionState } from '../../shared/api/session.ts';
import { Zone } from '../../shared/time.ts';

interface SessionHandle extends SessionState {
  /** In the demo, asks the user to create a workspace. Says whether one of their own is then open. */
  ensureOwnWorkspace(): Promise<boolean>;
}

export const SessionContext = createContext<SessionHandle | undefined>(undefined);

export function useSession(): SessionHandle {
  return useContext(SessionContext)!;
}

/** For screens, which show only while a workspace is open. */
export function useWorkspace(): OpenWorkspace {
  return useSession().workspace!;
}

/** Times are shown on the workspace's clock, never the machine's. */
export function useZone(): Zone {
  const { timeZone } = useWorkspace();
  return useMemo(() => new Zone(timeZone), [timeZone]);
}
