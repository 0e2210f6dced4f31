import type { Command } from 'commander';

export function receiptsCommands(_program: Command): void {}
