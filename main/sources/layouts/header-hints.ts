import type { DateOrder } from '../../../shared/import-fields.ts';

const US_ZONES: Record<string, string> = {
  E: 'America/New_York',
  C: 'America/Chicago',
  M: 'America/Denver',
  P: 'America/Los_Angeles',
};

/** The zone in a header such as `Time (UTC)` or `date_et`. There, `EST` stands for the whole year. */
export function zoneIn(header: string): string | undefined {
  const [, universal, letter] =
    /[\s_([](?:(utc|gmt)|([ecmp])[sd]?t)[)\]]?$/i.exec(header.replace(/_[cm]t$/i, '')) ?? [];
  return universal ? 'UTC' : US_ZONES[letter?.toUpperCase()];
}

/** The order in a header such as `Date (DD/MM/YYYY)`. */
export function dateOrderIn(header: string): DateOrder | undefined {
  return /dd[-/.]mm[-/.]yy/i.test(header)
    ? 'day-first'
    : /mm[-/.]dd[-/.]yy/i.test(header)
      ? 'month-first'
      : undefined;
}

export function namesMinorUnits(header: string): boolean {
  return /(?:[^a-z]|(?<=amount|amt))(?:cents|pence|minor)(?![a-z])/i.test(header);
}
