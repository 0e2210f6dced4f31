import { DeskError } from '../../../shared/errors.ts';
import {
  KIND_TITLES,
  type ColumnChoice,
  type Conventions,
  type Field,
  type Mapping,
  type RecordKind,
  type SavedMapping,
} from '../../../shared/import-fields.ts';
import { dateOrderIn } from '../layouts/header-hints.ts';
import { mapColumns, mapHeaders, shareThatFits } from '../layouts/recognise.ts';
import type { Heading } from './find-header.ts';
import type { ListedRow } from './table.ts';

export interface ColumnOptions {
  /** Replaces what was recognised. */
  columns?: ColumnChoice;
  /** Adds to what was recognised: a header or a 1-based column number for a field, or '' to leave it out. */
  map?: Partial<Record<Field, string>>;
  /** What `map` is for, and what a table holds if it is not recognised. Transactions by default. */
  kind?: RecordKind;
  /** Finds a mapping that the user made before for the same headers. */
  recall?: (headers: string[]) => SavedMapping | undefined;
}

export interface ChosenColumns extends ColumnChoice {
  layout: string;
  origin: 'detected' | 'remembered' | 'chosen';
  /** What the layout does where a column cannot tell. */
  usual: Conventions;
  warnings: string[];
}

/** -1 if the table has no such column. */
export function columnNamed(headers: string[], name: string): number {
  const column = headers.findIndex((header) => header.toLowerCase() === name.toLowerCase());
  return column < 0 && /^[1-9]\d*$/.test(name) && Number(name) <= headers.length ? Number(name) - 1 : column;
}

/** Columns that a table lacks are passed over, since one `--map` serves all the files of a command. */
function withNamedColumns(mapping: Mapping, headers: string[], map: [Field, string][]): Mapping {
  const result = { ...mapping };
  for (const [field, name] of map) {
    const column = columnNamed(headers, name);
    if (name === '') delete result[field];
    if (name === '' || column < 0) continue;
    for (const other of Object.keys(result) as Field[]) if (result[other] === column) delete result[other];
    result[field] = column;
  }
  return result;
}

/** Without a header all that identifies a table is its width, so its values must bear the mapping out. */
function recalled(
  { headers, hasHeader }: Heading,
  rows: string[][],
  { recall }: ColumnOptions,
): SavedMapping | undefined {
  const saved = recall?.(headers);
  const fits = (field: Field): boolean => {
    const column = saved?.mapping[field];
    return (
      column === undefined ||
      shareThatFits(
        field,
        rows.map((cells) => cells[column] ?? ''),
      ) >= 0.75
    );
  };
  return hasHeader || (['card', 'date', 'time', 'amount', 'label'] as const).every(fits) ? saved : undefined;
}

function warningsOn(
  { headers, hasHeader }: Heading,
  { kind, layout, origin, mapping }: Omit<ChosenColumns, 'warnings'>,
): string[] {
  if (origin === 'chosen') return [];
  if (!hasHeader && origin === 'remembered')
    return ['It has no header, and was read with the mapping remembered for files of its width.'];
  if (!hasHeader) {
    return kind === 'transactions' && mapping.card !== undefined
      ? [`It has no header, and was read as ${layout}: ${headers.join(', ')}.`]
      : [];
  }
  const repeated = Object.values(mapping)
    .filter((column) => headers[column] && headers.lastIndexOf(headers[column]) > column)
    .map(
      (column) =>
        `It has more than one column "${headers[column]}". Column ${column + 1} was read; map another if that is wrong.`,
    );
  const { label } =
    origin === 'detected' && mapping.label === undefined ? mapHeaders(kind, headers) : mapping;
  if (label === mapping.label) return repeated;
  return [
    ...repeated,
    `"${headers[label!]}" was not read as the fraud label, as its values do not say fraud or genuine. Map it if it is.`,
  ];
}

/** What each column means: as the user says, else as remembered, else as recognised. */
export function chooseColumns(heading: Heading, sample: ListedRow[], options: ColumnOptions): ChosenColumns {
  const { headers, recognition } = heading;
  const { columns, kind: mappedKind = 'transactions' } = options;
  if (Object.values(columns?.mapping ?? {}).some((column) => column >= headers.length)) {
    throw new DeskError(
      'invalid',
      'The mapping names a column that the file does not have. Preview it again.',
    );
  }
  const rows = sample.map(({ cells }) => cells);
  const map = Object.entries(options.map ?? {}) as [Field, string][];
  const saved = recalled(heading, rows, options);
  const known = columns ?? saved;
  const isNamedInFull = map.length > 1 && map.every(([, name]) => name !== '' && headers.includes(name));
  const kind = isNamedInFull ? mappedKind : ((known ?? recognition)?.kind ?? mappedKind);
  const guessed = known?.kind === kind ? known.mapping : mapColumns(kind, headers, rows);
  const mapping = kind === mappedKind ? withNamedColumns(guessed, headers, map) : guessed;
  const isChosen = columns !== undefined || JSON.stringify(mapping) !== JSON.stringify(guessed);
  const chosen: Omit<ChosenColumns, 'warnings'> = {
    kind,
    mapping,
    layout: recognition?.kind === kind ? recognition.title : KIND_TITLES[kind],
    origin: isChosen ? 'chosen' : saved ? 'remembered' : 'detected',
    usual: {
      dateOrder: dateOrderIn(headers[mapping.date ?? -1] ?? '') ?? saved?.dateOrder ?? recognition?.dateOrder,
      decimalMark: saved?.decimalMark,
    },
  };
  return { ...chosen, warnings: warningsOn(heading, chosen) };
}
