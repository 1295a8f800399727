import type { Command } from 'commander';

export const COMMANDS: readonly ((program: Command) => void)[] = [];
