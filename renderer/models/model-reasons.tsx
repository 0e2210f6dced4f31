import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatProbability, type Contribution } from '../../shared/models.ts';
import { sumOf } from '../../shared/numbers.ts';
import { useCall } from '../common/api.ts';
import { Problem } from '../common/states.tsx';
import classes from './models.module.css';

const SHOWN = 4;

function Line({ sentence, probability }: Pick<Contribution, 'sentence' | 'probability'>): ReactNode {
  const points = Math.abs(100 * probability);
  return (
    <li data-raises={probability >= 0.01 || undefined}>
      <span>
        {probability < 0 ? '−' : '+'}
        {points.toFixed(points < 0.1 ? 2 : 1)}
      </span>
      {sentence}
    </li>
  );
}

/** How the model came to a transaction's score. It shows nothing when no model is in use. */
export function ModelReasons({ row }: { row: number }): ReactNode {
  const { data, error } = useCall('models.explain', { row }, { keepPrevious: true });
  if (!data) return <Problem error={error} />;
  const { score, baseline, contributions } = data;
  const rest = contributions.slice(SHOWN);
  return (
    <div>
      <Text c="dimmed" fz={12}>
        From {formatProbability(baseline)} for a typical transaction to {formatProbability(score)}, in
        percentage points:
      </Text>
      <ul className={classes.reasons} aria-label="Contributions to the score">
        {contributions.slice(0, SHOWN).map((contribution) => (
          <Line key={contribution.topic} {...contribution} />
        ))}
        {rest.length > 0 && (
          <Line sentence="Everything else" probability={sumOf(rest, ({ probability }) => probability)} />
        )}
      </ul>
    </div>
  );
}
