import { useEffect, useRef, useState } from 'react';
import type { ChosenFile, TableChoices, TablePreview } from '../../shared/api/imports.ts';
import { describeError } from '../../shared/errors.ts';
import { engine, host } from '../host/engine.ts';

export interface StagedFile extends ChosenFile {
  name: string;
  isLoading: boolean;
  previews?: TablePreview[];
  /** Why nothing in it can be read. */
  problem?: string;
}

export interface Previews {
  staged: StagedFile[];
  choose(file: number, table: number, choices: TableChoices): void;
  /** Keeps the files until the work is over, though the dialog goes when the app locks. */
  keepFor<Result>(work: Promise<Result>): Promise<Result>;
}

/** As on the command line, a sheet of no known layout is left out when the workbook has a known one. */
function firstChoices(previews: TablePreview[]): ChosenFile['tables'] {
  const unknown = previews.filter(({ missing }) => missing.length > 0);
  return unknown.length === previews.length
    ? {}
    : Object.fromEntries(unknown.map(({ index }) => [index, { skip: true }]));
}

/** Hands the files to the engine, and keeps a preview of each in step with the user's choices. */
export function usePreviews(files: File[]): Previews {
  const [staged, setStaged] = useState<StagedFile[]>(() =>
    files.map(({ name }) => ({ name, path: '', tables: {}, isLoading: true })),
  );
  const inUse = useRef<Promise<unknown>>(Promise.resolve());
  const latest = useRef<AbortController[]>([]);

  function update(at: number, changes: Partial<StagedFile>): void {
    setStaged((all) => all.with(at, { ...all[at], ...changes }));
  }

  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    const paths: string[] = [];
    async function stage(): Promise<void> {
      for (const [at, file] of files.entries()) {
        try {
          const [path] = await host.pathsOf([file], signal);
          paths.push(path);
          const previews = await engine.call('imports.preview', { path }, { signal });
          update(at, { path, previews, tables: firstChoices(previews), isLoading: false });
        } catch (error) {
          if (signal.aborted) return;
          update(at, { problem: describeError(error).message, isLoading: false });
        }
      }
    }
    void stage();
    return () => {
      controller.abort();
      void inUse.current.then(() => host.release(paths));
    };
  }, [files]);

  function choose(at: number, table: number, choices: TableChoices): void {
    const { path, tables: before } = staged[at];
    const tables = { ...before, [table]: { ...before[table], ...choices } };
    latest.current[at]?.abort();
    const { signal } = (latest.current[at] = new AbortController());
    update(at, { tables, isLoading: true });
    engine.call('imports.preview', { path, tables }, { signal }).then(
      (previews) => signal.aborted || update(at, { previews, isLoading: false }),
      (error) =>
        signal.aborted ||
        update(at, { previews: undefined, problem: describeError(error).message, isLoading: false }),
    );
  }

  return { staged, choose, keepFor: (work) => (inUse.current = work) };
}
