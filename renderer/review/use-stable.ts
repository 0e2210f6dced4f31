import { useCallback, useLayoutEffect, useRef } from 'react';

/**
 * A function of one identity that calls the latest `callback`. Mantine's own takes it up only after the paint,
 * when a quick key press could still reach the case that was on screen before.
 */
export function useStable<Args extends unknown[]>(
  callback: (...args: Args) => void,
): (...args: Args) => void {
  const latest = useRef(callback);
  useLayoutEffect(() => {
    latest.current = callback;
  });
  return useCallback((...args) => latest.current(...args), []);
}
