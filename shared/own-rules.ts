import { z } from 'zod';
import { redact } from './errors.ts';
import { formatDuration, formatMoney, plural } from './format.ts';
import { findState } from './states.ts';
import { MINUTE } from './time.ts';
import { DETECTOR_NAMES, DETECTORS } from './verdict.ts';

const LONGEST_WINDOW_MINUTES = 90 * 24 * 60;

export const COMPARISONS = { above: 'above', atLeast: 'at least', below: 'below', atMost: 'at most' };
export type Comparison = keyof typeof COMPARISONS;
const COUNTED = { ...COMPARISONS, above: 'more than', below: 'fewer than' };

type NameField = 'category' | 'merchant' | 'city' | 'state' | 'country' | 'channel';

function between(min: number, max: number, isWhole: boolean = false): z.ZodNumber {
  const error = `must be a ${isWhole ? 'whole ' : ''}number from ${min} to ${max}`;
  const number = z.number({ error }).min(min, { error }).max(max, { error });
  return isWhole ? number.int({ error }) : number;
}

function text(longest: number): z.ZodString {
  const error = `must have 1 to ${longest} characters`;
  return z.string({ error }).trim().min(1, { error }).max(longest, { error });
}

/** It shows in reasons, reports and exported files, so a card number typed in it is masked at once. */
function wording(longest: number): z.ZodString {
  return text(longest).overwrite(redact);
}

const is = z.enum(Object.keys(COMPARISONS) as Comparison[]);
const minutes = between(1, LONGEST_WINDOW_MINUTES, true);
const dollars = between(-1e12, 1e12);
const state = z
  .string()
  .overwrite((word) => findState(word)?.code ?? word)
  .refine(findState, 'must be a state, such as CA');
const day = z.iso.date('must be a day, as yyyy-mm-dd');

type OneOf<Field extends NameField> = z.ZodObject<
  {
    field: z.ZodLiteral<Field>;
    is: z.ZodEnum<{ oneOf: 'oneOf'; noneOf: 'noneOf' }>;
    values: z.ZodArray<z.ZodType<string, string>>;
  },
  z.core.$strict
>;

function oneOf<Field extends NameField>(field: Field, value: z.ZodType<string, string>): OneOf<Field> {
  return z.strictObject({
    field: z.literal(field),
    is: z.enum(['oneOf', 'noneOf']),
    values: z.array(value).min(1, 'must name at least one').max(1000, 'must name at most 1000'),
  });
}

/** Amounts are in dollars. A window ends with the transaction that is judged, and includes it. */
const condition = z.discriminatedUnion('field', [
  z.strictObject({ field: z.literal('amount'), is, value: dollars }),
  z.strictObject({ field: z.literal('modelScore'), is, value: between(0, 1) }),
  z.strictObject({ field: z.literal('count'), is, value: between(0, 1e6, true), minutes }),
  z.strictObject({ field: z.literal('sum'), is, value: dollars, minutes }),
  z.strictObject({ field: z.literal('hour'), from: between(0, 23, true), to: between(0, 23, true) }),
  oneOf('category', text(200)),
  oneOf('merchant', text(200)),
  oneOf('city', text(200)),
  oneOf('state', state),
  oneOf('country', text(200)),
  oneOf('channel', z.enum(['in-person', 'online'])),
]);

export const ownRule = z.strictObject({
  name: wording(80),
  /** A shadow rule is tallied on the live stream and hits nothing. */
  mode: z.enum(['on', 'shadow', 'off']).default('on'),
  conditions: z.array(condition).min(1, 'must number 1 to 12').max(12, 'must number 1 to 12'),
});

/** Days are inclusive, and are compared with the transaction's own day. */
const terms = { from: day.optional(), until: day.optional(), reason: wording(200).optional() };
/** All of them when left out. */
const detectors = z.array(z.enum(DETECTORS)).min(1, 'must name at least one').optional();

export const exception = z
  .discriminatedUnion('kind', [
    z.strictObject({ kind: z.literal('card'), card: z.int().min(1), detectors, ...terms }),
    z.strictObject({ kind: z.literal('merchant'), merchant: text(200), detectors, ...terms }),
    z.strictObject({
      kind: z.literal('states'),
      /** Any two that share a border when left out. */
      states: z.array(state).min(2, 'must name at least two').optional(),
      ...terms,
    }),
  ])
  .refine(({ from, until }) => !from || !until || from <= until, {
    path: ['until'],
    error: 'must not be before the first day',
  });

export type Condition = z.output<typeof condition>;
export type NameCondition = Extract<Condition, { field: NameField }>;
export type OwnRule = z.output<typeof ownRule>;
export type Exception = z.output<typeof exception>;

export function toCents(amount: number): number {
  return Math.round(amount * 100);
}

function clock(hour: number, minute: string): string {
  return `${String(hour).padStart(2, '0')}:${minute}`;
}

/** Exact, where `formatDuration` would round. */
export function describeWindow(length: number): string {
  if (length % 1440 === 0 && length > 1440) return formatDuration(length * MINUTE);
  return length % 60 === 0 ? `${length / 60} h` : `${length} min`;
}

function describeCondition(given: Condition): string {
  switch (given.field) {
    case 'amount':
      return `amount ${COMPARISONS[given.is]} ${formatMoney(toCents(given.value))}`;
    case 'modelScore':
      return `model score ${COMPARISONS[given.is]} ${given.value}`;
    case 'count':
      return `${COUNTED[given.is]} ${plural(given.value, 'transaction')} in ${describeWindow(given.minutes)}`;
    case 'sum':
      return `spend in ${describeWindow(given.minutes)} ${COMPARISONS[given.is]} ${formatMoney(toCents(given.value))}`;
    case 'hour':
      return `time from ${clock(given.from, '00')} to ${clock(given.to, '59')}`;
    default:
      return `${given.field} is ${given.is === 'noneOf' ? 'not ' : ''}${given.values.join(' or ')}`;
  }
}

export function describeRule({ conditions }: Pick<OwnRule, 'conditions'>): string {
  return conditions.map(describeCondition).join(', and ');
}

/** `card` is how to name the card of a card's exception. */
export function describeException(given: Exception, card: string = 'this card'): string {
  const { from, until } = given;
  const days = `${from ? ` from ${from}` : ''}${until ? ` until ${until}` : ''}`;
  if (given.kind === 'states') {
    return `${given.states?.join(', ') ?? 'States that share a border'} count as one state${days}`;
  }
  const which = given.detectors?.map((detector) => DETECTOR_NAMES[detector]).join(', ') ?? 'All detectors';
  return `${which} waived ${given.kind === 'card' ? `for ${card}` : `at ${given.merchant}`}${days}`;
}
