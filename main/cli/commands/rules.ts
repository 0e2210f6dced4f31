import type { Command } from 'commander';

export function rulesCommands(_program: Command): void {}
