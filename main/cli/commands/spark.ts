import type { Command } from 'commander';

export function sparkCommands(_program: Command): void {}
