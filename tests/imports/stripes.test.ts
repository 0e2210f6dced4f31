import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { inspectInput, openData } from '../../main/sources/files/open-files.ts';
import { readTransactions } from '../../main/sources/files/read-transactions.ts';
import { readInStripes } from '../../main/sources/files/stripes.ts';
import { readTable } from '../../main/sources/files/table-reader.ts';
import { tempFile } from '../support/files.ts';

const HEADER = 'transaction_id,card_number,timestamp,amount,merchant,state,customer_name';
const { signal } = new AbortController();

const ordinary = fc
  .tuple(
    fc.constantFrom('4111111111111111', '5500005555555559', '411111******1111', 'tok_a', 'tok_b', 'tok_c'),
    fc.constantFrom('2026-03-01 10:00:00', '2026-03-02T11:30:00Z'),
    fc.constantFrom('1.50', '-20', '"1,200.00"', '€3.10'),
    fc.constantFrom('Grocer', 'Café', '"Joe ""Big"" Diner"', '"Fuel, Food"', ''),
    fc.constantFrom('CA', 'NY', ''),
    fc.constantFrom('Ada Quill', 'Bo Marsh'),
  )
  .map((cells) => `,${cells.join()}`);
const unusual = fc.constantFrom(
  '',
  ',,,,,,',
  HEADER,
  'Total,,,12.00,,,',
  'x,tok_a,never,1.00,Grocer,CA,Ada Quill',
  'x,tok_d,2026-03-01 10:00:00,1.00,"Two\nlines\nand a third",CA,Cy Reed',
  'x,tok_a,2026-03-01 10:00:00,1.00,"Never closed,CA,Ada Quill',
  'x,tok_a,2026-03-01 10:00:00',
  'x,tok_e,25/03/2026 10:00:00,1.00,Grocer,CA,Di Vale',
);
const rows = fc.array(fc.oneof({ weight: 25, arbitrary: ordinary }, { weight: 1, arbitrary: unusual }), {
  minLength: 30,
  maxLength: 90,
});

async function outcomeOf(path, read) {
  const input = await openData(path);
  const [{ table, plan }] = await inspectInput(input, { timeZone: 'UTC' });
  const chunks = await Array.fromAsync(read(input, table, plan));
  const rejects = [];
  const batches = chunks.flatMap(({ batch }) => batch ?? []);
  const records = readTransactions({ read: () => chunks }, signal, (reject) => rejects.push(reject));
  return {
    threads: new Set(batches.map(({ codebook }) => codebook)).size,
    transactions: (await Array.fromAsync(records)).flat(),
    rejects,
    holders: batches.flatMap(({ holders }) => holders),
    warnings: chunks.filter(({ kind }) => kind === 'warning'),
  };
}

test('a file that two threads read in stripes gives the same rows, rejects, holders and warnings', async () => {
  let shared = 0;
  const property = fc.asyncProperty(
    rows,
    fc.constantFrom('\n', '\r\n'),
    fc.constantFrom('', '\uFEFF', 'Card report\n\n'),
    fc.boolean(),
    fc.integer({ min: 10, max: 600 }),
    async (lines, lineEnd, start, endsWithLine, stripeBytes) => {
      const path = tempFile(
        't.csv',
        start + [HEADER, ...lines].join(lineEnd) + (endsWithLine ? lineEnd : ''),
      );
      const alone = await outcomeOf(path, (_, table, plan) => readTable(table, plan, signal));
      const striped = await outcomeOf(path, (...source) => readInStripes(...source, stripeBytes));
      expect({ ...striped, threads: 1 }).toEqual(alone);
      shared += striped.threads - 1;
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 25 });
  expect(shared).toBeGreaterThan(10);
});
