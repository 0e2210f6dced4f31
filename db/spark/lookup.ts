import type { Settings } from '../../shared/settings/settings.ts';
import { double, literals } from './quoting.ts';

const WHOLE = 'DECIMAL(38, 0)';

/**
 * Whether `value` is above mean + k × deviation of `n` amounts, from their sum and sum of squares. Values on
 * the limit are common, so it squares both sides and stays in whole numbers.
 */
function exceeds(value: string, deviations: number): string {
  const [, whole, fraction = ''] = /^(\d+)(?:\.(\d*?))?0*$/.exec(deviations.toFixed(6))!;
  const scale = `${10n ** BigInt(fraction.length)}BD`;
  const k = `${BigInt(whole + fraction)}BD`;
  const excess = `(n * CAST(${value} AS ${WHOLE}) - total)`;
  return `(${excess} > 0 AND ${excess} * ${excess} * ${scale} * ${scale} > ${k} * ${k} * (n * squares - total * total))`;
}

function sums(frame: string): string {
  const amount = `CAST(amount AS ${WHOLE})`;
  return `count(*) ${frame} AS n, sum(${amount}) ${frame} AS total, sum(${amount} * ${amount}) ${frame} AS squares`;
}

function kmBetween(from: string, to: string): string {
  const half = (part: string): string => `pow(sin(radians(${to}.${part} - ${from}.${part}) / 2), 2)`;
  const chord = `${half('lat')} + cos(radians(${from}.lat)) * cos(radians(${to}.lat)) * ${half('lon')}`;
  return `2 * 6371 * asin(sqrt(least(1D, ${chord})))`;
}

/**
 * A verdict on speed decides which place the next transaction is measured from, so no window can give it.
 * This folds over the card's history, keeping the last time and postcode, and the last located stop.
 */
function lastTrusted(settings: Settings): string {
  const hours = `greatest(step.time - seen.stop.time, ${settings['lookup.minGap'] * 1000}) / 36E5`;
  const isLocated = 'step.lat IS NOT NULL AND NOT step.is_online';
  const isTooFast = `(seen.stop IS NOT NULL AND ${isLocated} AND ${kmBetween('seen.stop', 'step')} / (${hours}) > ${double(settings['lookup.maxSpeed'])})`;
  const isLowScore = `coalesce(score < ${double(settings['lookup.minScore'])}, false)`;
  return `aggregate(
    history,
    CAST(struct(NULL, NULL, NULL) AS STRUCT<time: BIGINT, postcode: STRING, stop: STRUCT<time: BIGINT, lat: DOUBLE, lon: DOUBLE>>),
    (seen, step) -> IF(
      IF(step.label IS NULL, step.is_over OR ${isLowScore} OR ${isTooFast}, step.label = 'fraud'),
      seen,
      named_struct(
        'time', step.time,
        'postcode', IF(step.is_online, seen.postcode, coalesce(step.postcode, seen.postcode)),
        'stop', IF(${isLocated}, named_struct('time', step.time, 'lat', step.lat, 'lon', step.lon), seen.stop))))`;
}

/** Card, UCL in whole units, last postcode, last time and score: of every card, or of those given. */
export function selectLookup(settings: Settings, cards?: string[]): string {
  const size = settings['lookup.window'];
  const deviations = settings['lookup.deviations'];
  const isKept = settings['lookup.includeFraud'] ? 'true' : `NOT label <=> 'fraud'`;
  const previous = `OVER (PARTITION BY card ORDER BY time, arrival ROWS BETWEEN ${size} PRECEDING AND 1 PRECEDING)`;
  const nearest = `floor((DOUBLE(total) + ${double(deviations)} * sqrt(DOUBLE(n * squares - total * total))) / n / 100 + 5E-1)`;
  return `WITH chosen AS (SELECT * FROM transactions WHERE ${cards ? `card IN (${literals(cards)})` : 'true'}),
    kept AS (
      SELECT *, ${sums(previous)}, count(*) OVER (PARTITION BY card) - row_number() OVER (PARTITION BY card ORDER BY time, arrival) AS later
      FROM chosen WHERE ${isKept}
    ), histories AS (
      SELECT card, sort_array(collect_list(struct(time, arrival, label, postcode, lat, lon, is_online,
        n = ${size} AND ${exceeds('amount', deviations)} AS is_over))) AS history
      FROM kept GROUP BY card
    ), limits AS (
      SELECT card, nearest - IF(${exceeds('nearest * 100', deviations)}, 1, 0) AS ucl
      FROM (SELECT *, ${nearest} AS nearest FROM (SELECT card, ${sums('')} FROM kept WHERE later < ${size} GROUP BY card))
    )
    SELECT card, STRING(ucl), last.postcode, STRING(last.time), STRING(score) FROM (
      SELECT card, ucl, score, ${lastTrusted(settings)} AS last
      FROM (SELECT DISTINCT card FROM chosen) LEFT JOIN histories USING (card) LEFT JOIN limits USING (card)
        LEFT JOIN holders USING (card) LEFT JOIN scores USING (member)
    )`;
}
