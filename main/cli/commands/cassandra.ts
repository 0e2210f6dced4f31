import type { Command } from 'commander';

export function cassandraCommands(_program: Command): void {}
