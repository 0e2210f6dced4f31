import { DeskError } from '../../../shared/errors.ts';
import { FIELD_TITLES, type Field, type Mapping, type RecordKind } from '../../../shared/import-fields.ts';

import { KIND_TITLES } from '../layouts/known-layouts.ts';
import { mapHeaders, missingFields, recogniseHeaders, withoutFalseLabel } from '../layouts/recognise.ts';
import type { Conventions } from '../layouts/row-values.ts';
import { findHeading, type Heading, isBlank } from './find-header.ts';
import { ambiguity, Survey } from './survey.ts';
import { cellsOf, type ListedRow, ListedRows, type Table } from './table.ts';

export interface ColumnChoice {
  kind: RecordKind;
  mapping: Mapping;
}

/** What the user has settled for a table. */
export interface Choices extends Conventions {
  /** Replaces what was recognised. */
  columns?: ColumnChoice;
  /** Adds to what was recognised: a header or a 1-based column number for a field, or '' to leave it out. */
  map?: Partial<Record<Field, string>>;
  /** Reads card numbers that look zeroed by Excel as they are. */
  trustCards?: boolean;
}

export interface ReadOptions extends Choices {
  /** The zone of times that name none. */
  timeZone: string;
  /** Finds a mapping that the user made before for the same headers. */
  recall?: (headers: string[]) => ColumnChoice | undefined;
  signal?: AbortSignal;
}

/** How one table is to be read. It is plain data, so that a worker can be given it. */
export interface Plan extends Omit<Heading, 'recognition'>, ColumnChoice {
  name: string;
  layout: string;
  timeZone: string;
  conventions: Conventions;
  /** The conventions that the user gave, which a column cannot overrule. */
  given: Conventions;
  /** What the layout does where a column cannot tell. */
  usual: Conventions;
  trustCards: boolean;
  warnings: string[];
}

export interface Inspection {
  plan: Plan;
  /** The first rows of data. */
  sample: ListedRow[];
  /** Whether it has neither rows nor a header, like a workbook's spare sheets. */
  isEmpty: boolean;
  isRemembered: boolean;
  /** Fields that must be mapped before the table can be read. */
  missing: Field[];
  /** Conventions that the user must choose before the table can be read. */
  questions: { convention: keyof Conventions; evidence: string }[];
}

const SAMPLE_ROWS = 1000;
const SAMPLE_CHARACTERS = 2 ** 23;

async function readSample(table: Table): Promise<ListedRow[]> {
  const sample: ListedRow[] = [];
  let characters = 0;
  for await (const rows of table.read({ fraction: 0 })) {
    while (rows.next()) {
      const cells = cellsOf(rows);
      if (!rows.fault && isBlank(cells)) continue;
      const numbers = [...cells.keys()].filter((column) => rows.isNumber(column));
      const raw = rows.raw();
      sample.push({ line: rows.line, cells, numbers, fault: rows.fault, raw });
      characters += raw.length;
      if (sample.length >= SAMPLE_ROWS || characters > SAMPLE_CHARACTERS) return sample;
    }
  }
  return sample;
}

function headingOf({ headers, isRagged = false }: Table, sample: ListedRow[]): Heading {
  if (!headers) return findHeading(sample, isRagged);
  return {
    headers,
    hasHeader: true,
    afterLine: 0,
    width: headers.length,
    recognition: recogniseHeaders(headers),
  };
}

/** Columns that a file lacks are passed over, since one `--map` serves all the files of a command. */
function withNamedColumns(mapping: Mapping, headers: string[], map: Choices['map'] = {}): Mapping {
  const result = { ...mapping };
  for (const [field, name] of Object.entries(map) as [Field, string][]) {
    const byName = headers.findIndex((header) => header.toLowerCase() === name.toLowerCase());
    const column = byName < 0 && /^\d+$/.test(name) ? Number(name) - 1 : byName;
    if (name === '') delete result[field];
    if (name === '' || !(column in headers)) continue;
    for (const other of Object.keys(result) as Field[]) if (result[other] === column) delete result[other];
    result[field] = column;
  }
  return result;
}

/** Hears a column from the top until it is settled, or to its end. */
export async function surveyColumn<Key extends keyof Conventions>(
  table: Table,
  plan: Plan,
  convention: Key,
  signal?: AbortSignal,
): Promise<Survey<Key>> {
  const survey = new Survey(convention, plan.mapping);
  for await (const rows of table.read({ fraction: 0 }, plan.width)) {
    signal?.throwIfAborted();
    while (rows.next() && !survey.hasHeardEnough)
      if (rows.line > plan.afterLine) survey.hear(rows, rows.line);
    if (survey.hasHeardEnough) break;
  }
  return survey;
}

/** The column's choice, else the layout's; undefined if the user must be asked. */
export function outcomeOf<Key extends keyof Conventions>(survey: Survey<Key>, plan: Plan): Conventions[Key] {
  return survey.choice ?? (survey.isSplit ? undefined : plan.usual[survey.convention]);
}

async function settleConventions(table: Table, inspection: Inspection, signal?: AbortSignal): Promise<void> {
  const { plan, sample } = inspection;
  for (const convention of ['dateOrder', 'decimalMark'] as const) {
    if (plan.given[convention]) continue;
    let survey = new Survey(convention, plan.mapping);
    for (const rows = new ListedRows(sample); rows.next();) survey.hear(rows, rows.line);
    if (!survey.matters) continue;
    if (!survey.hasHeardEnough) survey = await surveyColumn(table, plan, convention, signal);
    const outcome = outcomeOf(survey, plan);
    if (outcome) Object.assign(plan.conventions, { [convention]: outcome });
    else inspection.questions.push({ convention, evidence: survey.evidence });
  }
}

function headerWarnings(
  name: string,
  { headers, hasHeader, recognition }: Heading,
  mapping: Mapping,
): string[] {
  if (!hasHeader) {
    return recognition?.kind === 'transactions'
      ? [`${name} has no header, and was read as ${recognition.title}: ${headers.join(', ')}.`]
      : [];
  }
  return Object.values(mapping)
    .filter((column) => headers[column] && headers.lastIndexOf(headers[column]) > column)
    .map(
      (column) =>
        `${name} has more than one column "${headers[column]}". Column ${column + 1} was read; map another if that is wrong.`,
    );
}

/** Works out how to read a table, and what is left to ask. */
export async function inspectTable(table: Table, options: ReadOptions): Promise<Inspection> {
  const rows = await readSample(table);
  const heading = headingOf(table, rows);
  const { recognition, ...shape } = heading;
  const sample = rows.filter(({ line }) => line > heading.afterLine);
  const remembered = options.columns || !heading.hasHeader ? undefined : options.recall?.(heading.headers);
  const chosen = options.columns ?? remembered;
  const kind = chosen?.kind ?? recognition?.kind ?? 'transactions';
  const guessed =
    chosen?.mapping ??
    withoutFalseLabel(
      recognition?.mapping ?? mapHeaders(kind, heading.headers),
      heading.headers,
      sample.map(({ cells }) => cells),
    );
  const mapping = withNamedColumns(guessed, heading.headers, kind === 'transactions' ? options.map : {});
  const given = { dateOrder: options.dateOrder, decimalMark: options.decimalMark };
  const plan: Plan = {
    ...shape,
    name: table.name,
    layout: recognition?.kind === kind ? recognition.title : KIND_TITLES[kind],
    kind,
    mapping,
    timeZone: options.timeZone,
    conventions: { ...given },
    given,
    usual: { dateOrder: recognition?.dateOrder },
    trustCards: options.trustCards ?? false,
    warnings: [...(table.warnings ?? []), ...headerWarnings(table.name, heading, mapping)],
  };
  const missing = missingFields(kind, mapping);
  const inspection: Inspection = {
    plan,
    sample,
    isEmpty: rows.length === 0 && !table.headers,
    isRemembered: remembered !== undefined,
    missing,
    questions: [],
  };
  await settleConventions(table, inspection, options.signal);
  return inspection;
}

/** Why the table cannot be read yet, if it cannot. */
export function obstacleTo({ plan, missing, questions }: Inspection): DeskError | undefined {
  if (missing.length === 0)
    return questions[0] && ambiguity(plan.name, questions[0].convention, questions[0].evidence);
  const wanted = missing.map((field) => FIELD_TITLES[field].split(',')[0].toLowerCase()).join(' or the ');
  const found = plan.hasHeader
    ? `Its columns are ${plan.headers
        .slice(0, 30)
        .map((header) => `"${header.slice(0, 40)}"`)
        .join(', ')}.`
    : `It has no header, and its ${plan.width} columns match no known layout.`;
  const flags = missing.map((field) => `--map ${field}=COLUMN`).join(' ');
  return new DeskError(
    'unreadable',
    `${plan.name}: no column was recognised as the ${wanted}. ${found} Map the columns in the import preview, or give ${flags} with a header or a column number.`,
  );
}
