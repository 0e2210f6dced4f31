import { numberSetting } from './setting.ts';

export const modelSettings = {
  'models.threshold': numberSetting('Probability that raises an alert', 0.5, {
    min: 0.01,
    max: 1,
    step: 0.01,
  }),
  'models.labelDelay': numberSetting('Label delay', 7, { min: 0, max: 180, step: 1, unit: 'days' }, false),
  'models.budget': numberSetting(
    'Cards reviewed a day',
    100,
    { min: 1, max: 100_000, step: 1, unit: 'cards' },
    false,
  ),
  'models.retrainEvery': numberSetting(
    'Retrain every (0 is never)',
    0,
    { min: 0, max: 365, step: 1, unit: 'days' },
    false,
  ),
  'models.sampleSize': numberSetting(
    'Genuine transactions to train on',
    200_000,
    { min: 10_000, max: 1_000_000, step: 1 },
    false,
  ),
  'models.seed': numberSetting('Random seed', 1, { min: 0, max: 2 ** 31 - 1, step: 1 }, false),
};
