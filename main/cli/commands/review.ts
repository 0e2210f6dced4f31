import type { Command } from 'commander';

export function reviewCommands(_program: Command): void {}
