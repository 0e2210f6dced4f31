import type { Download } from '../../shared/api/call.ts';
import type { Wire } from '../../shared/api/wire.ts';
import type { DesktopBridge } from '../../shared/desktop-bridge.ts';

/** What differs between the desktop app and the browser. */
export interface Host {
  connect(): Promise<Wire>;
  /** Paths by which the engine can read files that were dropped or picked. */
  pathsOf(files: File[], signal?: AbortSignal): Promise<string[]>;
  /** Call it when done with them: in a browser they are copies. */
  release(paths: string[]): void;
  /** Says whether it was saved, rather than dismissed. */
  save(download: Download): Promise<boolean>;
  /** Native dialogs and the menu, where there are any. */
  desktop?: DesktopBridge;
}
