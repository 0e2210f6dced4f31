export type PathPurpose = 'open-workspace' | 'new-workspace' | 'backup';
export type MenuAction = 'new' | 'open' | 'import' | 'backup' | 'restore' | 'demo' | { openPath: string };

/** All that the preload gives the sandboxed page, as `window.desktop`. */
export interface DesktopBridge {
  /** Asks for a MessagePort to the engine, which arrives as a window message with the data `ENGINE_PORT`. */
  connect(): void;
  /** Takes a DOM File. */
  pathOf(file: object): string;
  choosePath(purpose: PathPurpose, suggestedName: string): Promise<string | undefined>;
  /** Asks where to save an export. Resolves with neither field if the user dismisses the dialog. */
  save(download: { id: string; name: string }): Promise<{ path?: string; error?: string }>;
  /** Returns the function that stops listening. */
  onMenu(listener: (action: MenuAction) => void): () => void;
  /** Brings the window to the front, which `window.focus` does not do in Electron. */
  raise(): void;
}

export const ENGINE_PORT = 'fraud-desk engine port';
/** The data of the window message that says the engine's process has ended. Connecting starts another. */
export const ENGINE_EXIT = 'fraud-desk engine exit';
