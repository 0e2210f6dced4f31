import type { Extension } from '../workspace/extension.ts';

export const rulesExtension: Extension = {};
