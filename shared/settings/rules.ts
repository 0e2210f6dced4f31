import { z } from 'zod';
import { exception, ownRule, type Exception, type OwnRule } from '../own-rules.ts';
import type { Setting } from './setting.ts';

function haveOwnNames(rules: OwnRule[]): boolean {
  return new Set(rules.map(({ name }) => name.toLowerCase())).size === rules.length;
}

const own: Setting<OwnRule[]> = {
  label: 'Own rules',
  default: [],
  schema: z.array(ownRule).max(100).refine(haveOwnNames, 'two rules have the same name'),
  range: 'a list of up to 100 rules, each with a name of its own and 1 to 12 conditions',
  judges: true,
};

const exceptions: Setting<Exception[]> = {
  label: 'Exceptions',
  default: [],
  schema: z.array(exception).max(5000),
  range: 'a list of up to 5000 exceptions, each for a card, a merchant or states',
  judges: true,
};

export const ruleSettings = { 'rules.own': own, 'rules.exceptions': exceptions };
