import { useEffect, useEffectEvent } from 'react';

/** By `event.key` in lower case. */
export type Keys = Partial<Record<string, (event: KeyboardEvent) => unknown>>;

/** Only these act again while held down, so that a stuck key cannot decide case after case. */
const REPEATING = new Set(['j', 'k', 'arrowup', 'arrowdown']);
const TAKES_KEYS = 'input:not([type=checkbox]), textarea, select, [role=menu], [role=dialog]';

function nameOf({ key, code }: KeyboardEvent): string {
  // Some layouts need Shift for their digits. Others have a slash up there.
  return /^Digit[1-4]$/.test(code) ? code.slice(-1) : key.toLowerCase();
}

/** Single keys for the whole screen, except while the user types or a menu or dialog is open. */
export function useKeys(keys: Keys): void {
  const press = useEffectEvent((event: KeyboardEvent) => {
    const name = nameOf(event);
    if (!keys[name] || event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
    if ((event.target as Element).closest(TAKES_KEYS) || document.querySelector('[aria-modal=true]')) return;
    event.preventDefault();
    if (!event.repeat || REPEATING.has(name)) keys[name](event);
  });
  useEffect(() => {
    window.addEventListener('keydown', press);
    return () => window.removeEventListener('keydown', press);
  }, []);
}
