import type { Command } from 'commander';

export function modelsCommands(_program: Command): void {}
