import type { Command } from 'commander';

export function liveCommands(_program: Command): void {}
