import { literal, pattern } from './quoting.ts';
import { KEY_SEPARATOR } from './tables.ts';

/** The multi-state reports. They read `in_range`, and `flagged`, which is small enough to keep. */

/** From the first instant up to, but without, the second. */
export function selectInRange(from: number, until: number): string {
  const bound = (time: number, test: string): string =>
    Number.isFinite(time) ? `time ${test} ${BigInt(time)}L` : 'true';
  return `SELECT * FROM transactions WHERE ${bound(from, '>=')} AND ${bound(until, '<')}`;
}

/** By card and state first, since Spark sorts every row that goes into a list. */
export function selectFlagged(maxStates: number): string {
  return `SELECT card, sort_array(collect_list(state)) AS states, sum(transactions) AS transactions,
      sum(amount) AS amount, min(first) AS first, max(last) AS last
    FROM (
      SELECT card, state, count(*) AS transactions, sum(CAST(amount AS DECIMAL(28, 0))) AS amount,
        min(time) AS first, max(time) AS last
      FROM in_range GROUP BY card, state
    ) GROUP BY card HAVING size(states) > ${BigInt(maxStates)}`;
}

export const COUNT_ALL = `SELECT STRING(count(*)), STRING(count(DISTINCT card)), STRING(count_if(state IS NULL)),
  STRING((SELECT count(*) FROM flagged)) FROM in_range`;

/** By number of states and then by card as a number, with tokens below digits; both descending. */
export function selectTopCards(limit: number | undefined): string {
  const number = `regexp_extract(card, ${pattern(/^0*(\d+)$/)}, 1)`;
  return `SELECT card, array_join(states, ' '), STRING(transactions), STRING(amount), STRING(first), STRING(last) FROM flagged
    ORDER BY size(states) DESC, length(${number}) DESC, ${number} DESC, card DESC ${limit === undefined ? '' : `LIMIT ${BigInt(limit)}`}`;
}

export const COUNT_BY_STATE = `SELECT state, STRING(count(*)) FROM in_range LEFT SEMI JOIN flagged USING (card)
  WHERE state IS NOT NULL GROUP BY state ORDER BY state`;

export const COUNT_BY_DAY = `SELECT day, STRING(count(DISTINCT card))
  FROM (SELECT card, STRING(to_date(timestamp_millis(time))) AS day FROM in_range LEFT SEMI JOIN flagged USING (card))
  GROUP BY day ORDER BY day`;

/** A home that names its state needs no coordinates, without which there are far fewer homes to send. */
export const COUNT_BY_HOME = `SELECT home, STRING(count(*)) FROM (
    SELECT concat_ws(${literal(KEY_SEPARATOR)}, homeAddress, homeCity, homeState, homeCountry, homePostcode,
      IF(homeState = '', homeLat, ''), IF(homeState = '', homeLon, '')) AS home
    FROM holders LEFT SEMI JOIN flagged USING (card)
  ) GROUP BY home`;
