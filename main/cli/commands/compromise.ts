import type { Command } from 'commander';

export function compromiseCommands(_program: Command): void {}
