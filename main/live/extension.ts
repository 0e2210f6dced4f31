import type { Extension } from '../workspace/extension.ts';

export const liveExtension: Extension = {};
