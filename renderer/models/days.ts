import type { DayRange } from '../../shared/models.ts';
import { dayText } from '../../shared/time.ts';
import { dayRange } from '../common/dates.ts';

export function daysOf({ from, to }: DayRange): string {
  return dayRange(dayText(from), dayText(to));
}
