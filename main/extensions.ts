import { cassandraExtension } from './cassandra/extension.ts';
import { compromiseExtension } from './compromise/extension.ts';
import { liveExtension } from './live/extension.ts';
import { modelsExtension } from './models/extension.ts';
import { reviewExtension } from './review/extension.ts';
import { rulesExtension } from './rules/extension.ts';
import type { Extension } from './workspace/extension.ts';

/** In running order: own rules can use the model's score, and review needs every verdict. */
export const EXTENSIONS: Extension[] = [
  modelsExtension,
  compromiseExtension,
  rulesExtension,
  reviewExtension,
  liveExtension,
  cassandraExtension,
];
