import type { Command } from 'commander';

export function importsCommands(_program: Command): void {}
