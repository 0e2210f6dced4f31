import * as fc from 'fast-check';
import { DAY, MINUTE } from '../../shared/time.ts';

export const CARDS = ['4556960714963724481', '4556960714963724482', '340028465709212', 'tok-7'];

export const SPOTS = [
  { site: { city: 'Denver', state: 'CO' }, coordinates: { lat: 39.74, lon: -104.99 } },
  { site: { city: 'BOULDER', state: 'CO' }, coordinates: { lat: 40.01, lon: -105.27 } },
  { site: { city: 'Miami', state: 'FL' }, coordinates: { lat: 25.77, lon: -80.19 } },
  { site: { city: 'Lyon', country: 'FR' }, coordinates: { lat: 45.76, lon: 4.83 } },
  { site: { state: 'WY' } },
  {},
];

export const START = Date.UTC(2026, 2, 5);

const transaction = fc.record({
  card: fc.constantFrom(...CARDS),
  time: fc
    .tuple(fc.nat(9), fc.constantFrom(0, 1, 30, 300, 1400))
    .map(([day, minute]) => START + day * DAY + minute * MINUTE),
  amount: fc.oneof(
    fc.constantFrom(1000, 1000, 1000, 60_000),
    fc.integer({ min: -5000, max: 300_000 }),
    fc.constant(9e11),
  ),
  label: fc.constantFrom(undefined, undefined, undefined, 'fraud', 'genuine'),
  channel: fc.constantFrom(undefined, undefined, 'in-person', 'online'),
  spot: fc.constantFrom(...SPOTS),
});

/** In no order, with many ties in time and amount. */
export const histories = fc
  .array(transaction, { maxLength: 160, size: 'max' })
  .map((rows) => rows.map(({ spot, ...row }, index) => ({ id: `t${index}`, ...row, ...spot })));

export const HOLDERS = {
  holders: [
    { card: CARDS[0], member: '1', home: { city: 'denver', state: 'CO' } },
    { card: CARDS[1], member: '2', home: { city: 'Miami', country: 'US' } },
  ],
  scores: [
    { member: '1', score: 200 },
    { member: '2', score: 199 },
  ],
};
