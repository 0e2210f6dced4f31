import { NativeSelect, NumberInput, TagsInput } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { COMPARISONS, type Comparison, type Condition, type NameCondition } from '../../shared/own-rules.ts';
import { STATES } from '../../shared/states.ts';
import { useCall } from '../common/api.ts';
import classes from './rules.module.css';

type Field = Condition['field'];

/** What each kind of condition starts as. */
const KINDS: Record<Field, { label: string; start: Condition }> = {
  amount: { label: 'Amount', start: { field: 'amount', is: 'above', value: 500 } },
  category: { label: 'Category', start: { field: 'category', is: 'oneOf', values: [] } },
  merchant: { label: 'Merchant', start: { field: 'merchant', is: 'oneOf', values: [] } },
  city: { label: 'City', start: { field: 'city', is: 'oneOf', values: [] } },
  state: { label: 'State', start: { field: 'state', is: 'oneOf', values: [] } },
  country: { label: 'Country', start: { field: 'country', is: 'noneOf', values: ['US'] } },
  channel: { label: 'Channel', start: { field: 'channel', is: 'oneOf', values: ['online'] } },
  hour: { label: 'Hour', start: { field: 'hour', from: 22, to: 4 } },
  modelScore: { label: 'Model score', start: { field: 'modelScore', is: 'atLeast', value: 0.2 } },
  count: { label: 'Card’s recent count', start: { field: 'count', is: 'atLeast', value: 4, minutes: 60 } },
  sum: { label: 'Card’s recent spend', start: { field: 'sum', is: 'above', value: 2000, minutes: 1440 } },
};

export const FIRST_CONDITION = KINDS.amount.start;

const FIELD_CHOICES = Object.entries(KINDS).map(([value, { label }]) => ({ value, label }));
const COMPARISON_CHOICES = Object.entries(COMPARISONS).map(([value, label]) => ({ value, label }));
const UNITS = { days: 1440, hours: 60, minutes: 1 };
const FIXED_NAMES: Partial<Record<Field, string[]>> = {
  state: STATES.map(({ code }) => code),
  channel: ['in-person', 'online'],
  country: [],
};

interface Props<Kind> {
  condition: Kind;
  onChange(condition: Condition): void;
}

/** The field keeps its own text, and gives NaN while that is no number. */
function Numeral({
  label,
  value,
  onChange,
  ...look
}: {
  label: string;
  value: number;
  w: number;
  leftSection?: string;
  onChange(value: number): void;
}): ReactNode {
  return (
    <NumberInput
      aria-label={label}
      defaultValue={value}
      hideControls
      onChange={(typed) => onChange(typed === '' ? NaN : Number(typed))}
      {...look}
    />
  );
}

function Window({ condition, onChange }: Props<Extract<Condition, { minutes: number }>>): ReactNode {
  const [unit, setUnit] = useState(Object.values(UNITS).find((size) => condition.minutes % size === 0) ?? 1);
  const length = condition.minutes / unit;
  return (
    <>
      <span className={classes.word}>in the last</span>
      <Numeral
        label="Length"
        w={56}
        value={length}
        onChange={(typed) => onChange({ ...condition, minutes: Math.round(typed * unit) })}
      />
      <NativeSelect
        aria-label="Unit"
        data={Object.entries(UNITS).map(([label, size]) => ({ label, value: String(size) }))}
        value={unit}
        onChange={({ currentTarget: { value } }) => {
          setUnit(Number(value));
          onChange({ ...condition, minutes: Math.round(length * Number(value)) });
        }}
      />
    </>
  );
}

function Names({ condition, onChange }: Props<NameCondition>): ReactNode {
  const { field } = condition;
  const [text, setText] = useState('');
  const fixed = FIXED_NAMES[field];
  const inData = useCall(
    'rules.names',
    { field: field as 'merchant', text },
    { enabled: !fixed, keepPrevious: true },
  );
  return (
    <>
      <NativeSelect
        aria-label="Comparison"
        w={96}
        data={[
          { value: 'oneOf', label: 'is' },
          { value: 'noneOf', label: 'is not' },
        ]}
        value={condition.is}
        onChange={(event) => onChange({ ...condition, is: event.currentTarget.value as NameCondition['is'] })}
      />
      <TagsInput
        aria-label="Names"
        flex={1}
        placeholder={condition.values.length > 0 ? 'or…' : 'Type or pick'}
        // Merchants' names have commas in them.
        splitChars={[]}
        data={fixed ?? inData.data ?? []}
        searchValue={text}
        onSearchChange={setText}
        value={condition.values}
        onChange={(values) => onChange({ ...condition, values })}
      />
    </>
  );
}

function Terms({ condition, onChange }: Props<Condition>): ReactNode {
  if ('values' in condition) return <Names condition={condition} onChange={onChange} />;
  if (condition.field === 'hour') {
    return (
      <>
        <span className={classes.word}>from</span>
        <Numeral
          label="First hour"
          w={48}
          value={condition.from}
          onChange={(from) => onChange({ ...condition, from })}
        />
        <span className={classes.word}>:00 to</span>
        <Numeral
          label="Last hour"
          w={48}
          value={condition.to}
          onChange={(to) => onChange({ ...condition, to })}
        />
        <span className={classes.word}>:59</span>
      </>
    );
  }
  const isMoney = condition.field === 'amount' || condition.field === 'sum';
  return (
    <>
      <NativeSelect
        aria-label="Comparison"
        w={96}
        data={COMPARISON_CHOICES}
        value={condition.is}
        onChange={(event) => onChange({ ...condition, is: event.currentTarget.value as Comparison })}
      />
      <Numeral
        label="Value"
        w={110}
        leftSection={isMoney ? '$' : undefined}
        value={condition.value}
        onChange={(value) => onChange({ ...condition, value })}
      />
      {'minutes' in condition && <Window condition={condition} onChange={onChange} />}
    </>
  );
}

export function ConditionFields({ condition, onChange }: Props<Condition>): ReactNode {
  return (
    <>
      <NativeSelect
        aria-label="Test"
        w={164}
        data={FIELD_CHOICES}
        value={condition.field}
        onChange={(event) => onChange(KINDS[event.currentTarget.value as Field].start)}
      />
      <Terms key={condition.field} condition={condition} onChange={onChange} />
    </>
  );
}
