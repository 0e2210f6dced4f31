/** The hidden input that `FileDrop` keeps on every screen. */
export const FILE_INPUT_ID = 'import-files';

/** Opens the system's file dialog, and then the import preview. */
export function chooseFiles(): void {
  document.getElementById(FILE_INPUT_ID)?.click();
}
