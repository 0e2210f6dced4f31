import type { Extension } from '../workspace/extension.ts';

export const receiptsExtension: Extension = {};
