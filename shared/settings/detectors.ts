import { z } from 'zod';
import { isTimeZone } from '../time.ts';
import { numberSetting, switchSetting, type Setting } from './setting.ts';

const POINTS = { min: 0, max: 100, step: 1, unit: 'points' };
const WINDOW = { min: 1, max: 500, step: 1, unit: 'transactions' };

const timeZone: Setting<string> = {
  label: 'Time zone',
  default: 'UTC',
  schema: z.string().refine(isTimeZone),
  range: 'a time zone such as UTC or America/Chicago',
  judges: true,
};

export const detectorSettings = {
  timeZone,
  'multiState.maxStates': numberSetting('States allowed', 1, { min: 1, max: 58, step: 1, unit: 'states' }),
  'lookup.window': numberSetting('Amounts behind the limit', 10, WINDOW),
  'lookup.deviations': numberSetting('Standard deviations', 3, { min: 0, max: 100, step: 0.1 }),
  'lookup.includeFraud': switchSetting('Keep amounts labelled fraud in the limit', false),
  'lookup.minScore': numberSetting('Lowest credit score', 200, { min: 0, max: 1000, step: 1 }),
  'lookup.maxSpeed': numberSetting('Highest speed', 900, { min: 1, max: 100_000, step: 10, unit: 'km/h' }),
  'lookup.minGap': numberSetting('Shortest gap counted', 60, { min: 1, max: 86_400, step: 1, unit: 's' }),
  'points.threshold': numberSetting('Points allowed', 10, { ...POINTS, max: 300 }),
  'points.window': numberSetting('Recent transactions', 24, WINDOW),
  'points.margin': numberSetting('Margin over the average', 500, { min: 0, max: 1e9, step: 10, unit: '$' }),
  'points.awayFromHome': numberSetting('Away from home', 5, POINTS),
  'points.abroad': numberSetting('Outside the home country', 11, POINTS),
  'points.newPlace': numberSetting('New place', 5, POINTS),
  'points.newCountry': numberSetting('New country', 11, POINTS),
  'points.highAmount': numberSetting('High amount', 5, POINTS),
};
