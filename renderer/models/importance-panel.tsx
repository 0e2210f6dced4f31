import { Anchor } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { formatPercent } from '../../shared/format.ts';
import type { ModelDetail } from '../../shared/models.ts';
import { Panel } from '../common/layout.tsx';
import classes from './models.module.css';

const SHOWN = 10;

export function ImportancePanel({ importance }: Pick<ModelDetail, 'importance'>): ReactNode {
  const [showsAll, setShowsAll] = useState(false);
  const toggle = importance.length > SHOWN && (
    <Anchor component="button" fz={12} onClick={() => setShowsAll(!showsAll)}>
      {showsAll ? `Top ${SHOWN}` : `All ${importance.length}`}
    </Anchor>
  );
  const hint =
    importance.length > 0 ? 'Share of what the trees learnt' : 'No feature told frauds from the rest';
  return (
    <Panel title="Feature importance" hint={hint} actions={toggle}>
      <ol className={classes.importance}>
        {importance.slice(0, showsAll ? undefined : SHOWN).map(({ feature, share }) => (
          <li key={feature}>
            <span title={feature}>{feature}</span>
            <i style={{ width: `${(100 * share) / importance[0].share}%` }} />
            <span>{formatPercent(share)}</span>
          </li>
        ))}
      </ol>
    </Panel>
  );
}
