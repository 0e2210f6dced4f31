import type { Option } from 'commander';
import { openFiles } from '../sources/files/open-files.ts';
import type { Source } from '../sources/source.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { commandJob } from './job.ts';
import type { CommonOptions } from './options.ts';

export type ReadingOptions = CommonOptions;

/** The flags of every command that reads files. */
export function readingOptions(): Option[] {
  return [];
}

export function sourcesFrom(
  files: string[],
  _options: ReadingOptions,
  workspace: Workspace,
): Promise<Source[]> {
  return openFiles(files, { timeZone: workspace.zone.name, signal: commandJob().signal });
}
