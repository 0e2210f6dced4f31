import { z } from 'zod';
import { RULE_NAMES, type Rule } from '../verdict.ts';
import { numberSetting, type Setting } from './setting.ts';

/** `auto` raises alerts unless the rule hits more than the flood share of all transactions. */
export const ALERT_MODES = ['alert', 'auto', 'report'] as const;
export type AlertMode = (typeof ALERT_MODES)[number];

function modeSetting(rule: Rule, mode: AlertMode): Setting<AlertMode> {
  return {
    label: `${RULE_NAMES[rule]} raises alerts`,
    default: mode,
    schema: z.enum(ALERT_MODES),
    range: 'alert, auto or report',
    judges: false,
  };
}

export const reviewSettings = {
  // These two go by place, so on some portfolios they hit nearly every card.
  'alerts.multiState': modeSetting('multiState', 'auto'),
  'alerts.points': modeSetting('points', 'auto'),
  'alerts.ucl': modeSetting('ucl', 'alert'),
  'alerts.score': modeSetting('score', 'alert'),
  'alerts.speed': modeSetting('speed', 'alert'),
  'alerts.model': modeSetting('model', 'alert'),
  'alerts.cardTesting': modeSetting('cardTesting', 'alert'),
  'alerts.custom': modeSetting('custom', 'alert'),
  'alerts.floodShare': numberSetting(
    'A flood is a rate above',
    10,
    { min: 0.1, max: 100, step: 0.1, unit: '%' },
    false,
  ),
  'review.highRisk': numberSetting(
    'High-risk from a chance of',
    0.5,
    { min: 0.01, max: 1, step: 0.01 },
    false,
  ),
  'review.furtherLoss': numberSetting(
    'Further loss if stolen',
    500,
    { min: 0, max: 1e9, step: 10, unit: '$' },
    false,
  ),
  'review.watchWeight': numberSetting('Weight of a watched card', 3, { min: 1, max: 100, step: 0.5 }, false),
};

export type QueueSetting = keyof typeof reviewSettings | 'models.budget';

/** All that shapes the queue and leaves the verdicts as they are. */
export const QUEUE_SETTINGS = [...Object.keys(reviewSettings), 'models.budget'] as QueueSetting[];
