import type { Command } from 'commander';

export function connectionsCommands(_program: Command): void {}
