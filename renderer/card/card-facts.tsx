import { Anchor } from '@mantine/core';
import type { ReactNode } from 'react';
import type { CardProfile, TransactionQuery } from '../../shared/api/card.ts';
import { formatCount, formatMoney, plural } from '../../shared/format.ts';
import { placeName } from '../../shared/geo.ts';
import { CardLink } from '../common/card-link.tsx';
import { dayAndTime, dayRange, longDay } from '../common/dates.ts';
import { useZone } from '../common/session.ts';
import classes from './card.module.css';

const STATES_NAMED = 6;

type Facts = Record<string, ReactNode>;

/** Facts that are not known are left out. */
function FactList({ title, facts, none }: { title: string; facts: Facts; none?: string }): ReactNode {
  const known = Object.entries(facts).filter(([, value]) => value);
  return (
    <section aria-label={title}>
      <h2>{title}</h2>
      {known.length === 0 ? (
        <p>{none}</p>
      ) : (
        <dl>
          {known.map(([name, value]) => (
            <div key={name}>
              <dt>{name}</dt>
              <dd title={typeof value === 'string' ? value : undefined}>{value}</dd>
            </div>
          ))}
        </dl>
      )}
    </section>
  );
}

function holderFacts({ holder, siblings }: CardProfile): Facts {
  const { street, home = {}, born, gender, job, member, joined, accountType } = holder;
  const list = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join(', ');
  return {
    Home: list(placeName(home), home.city && home.postcode),
    Street: street,
    Born: born && longDay(born),
    About: list(job, gender),
    Member: list(member, accountType),
    Joined: joined && longDay(joined),
    'Also has': siblings.length > 0 && siblings.map((card) => <CardLink key={card.id} card={card} />),
  };
}

interface FactsProps {
  profile: CardProfile;
  onList(only: TransactionQuery['only']): void;
}

export function CardFacts({ profile, onList }: FactsProps): ReactNode {
  const zone = useZone();
  const { transactions, amount, firstTime, lastTime, states, flagged, frauds, fraudAmount, lookup } = profile;
  const count = (only: TransactionQuery['only'], rows: number, text: string): ReactNode =>
    rows === 0 ? (
      'None'
    ) : (
      <Anchor component="button" inherit onClick={() => onList(only)}>
        {text}
      </Anchor>
    );
  const activity: Facts = {
    Spent: count('all', transactions, `${formatMoney(amount)} in ${formatCount(transactions)}`),
    Flagged: count('flagged', flagged, plural(flagged, 'transaction')),
    Fraud: count('fraud', frauds, `${formatMoney(fraudAmount)} in ${formatCount(frauds)}`),
    Used: firstTime !== null && dayRange(zone.text(firstTime), zone.text(lastTime!)),
    States:
      states.length > STATES_NAMED ? <span title={states.join(' ')}>{states.length}</span> : states.join(' '),
  };
  const lookupRow: Facts = {
    'Limit (UCL)': lookup.ucl === null ? '–' : formatMoney(lookup.ucl * 100).slice(0, -3),
    'Last postcode': lookup.postcode ?? '–',
    'Last use': lookup.time === null ? '–' : dayAndTime(zone, lookup.time),
    'Credit score': String(lookup.score ?? '–'),
  };
  return (
    <div className={classes.facts}>
      <FactList title="Holder" facts={holderFacts(profile)} none="No details have been imported." />
      <FactList title="Activity" facts={activity} />
      <FactList title="Lookup row" facts={lookupRow} />
    </div>
  );
}
