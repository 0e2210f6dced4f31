import { Badge, Button, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { SETTINGS, type SettingKey } from '../../shared/settings/settings.ts';
import { useCall, useJob } from '../common/api.ts';
import { dayAndTime } from '../common/dates.ts';
import { notify, notifyError } from '../common/notify.ts';
import { useZone } from '../common/session.ts';
import { JobProgress, Loaded, Problem } from '../common/states.tsx';
import { engine } from '../host/engine.ts';
import type { Draft } from './draft.ts';
import { fullLabel } from './groups.ts';
import classes from './rules.module.css';

/** The history names a setting by its key, as the command line does; the screen knows it by its label. */
function labelled(change: string): string {
  return change.replace(/^\w+\.\w+(?=: )/, (key) => (key in SETTINGS ? fullLabel(key as SettingKey) : key));
}

function WayBack({ version, draft }: { version: number; draft: Draft }): ReactNode {
  const rollBack = useJob('rules.rollBack');
  async function restore(): Promise<void> {
    const done = await rollBack.run({ version });
    if (!done) return;
    draft.restart();
    notify(`The settings of version ${version} are in force, as version ${done.result.version}`);
  }
  if (rollBack.isRunning) return <JobProgress job={rollBack} />;
  return (
    <>
      <Group gap="xs">
        <Button
          variant="default"
          size="compact-xs"
          h={24}
          onClick={() => engine.call('rules.changesTo', { version }).then(draft.restart, notifyError)}
        >
          Backtest
        </Button>
        <Button variant="default" size="compact-xs" h={24} onClick={() => void restore()}>
          Roll back to this
        </Button>
      </Group>
      <Problem error={rollBack.error} />
    </>
  );
}

export function History({ draft }: { draft: Draft }): ReactNode {
  const zone = useZone();
  return (
    <Loaded query={useCall('rules.history', {})}>
      {(versions) =>
        versions.map(({ version, at, who, note, changes }, age) => (
          <section key={version} className={classes.entry} aria-label={`Version ${version}`}>
            <Group gap="xs" wrap="nowrap">
              <Text fw={600} flex="none">
                Version {version}
              </Text>
              {age === 0 && <Badge flex="none">In force</Badge>}
              <Text c="dimmed" ml="auto" flex="none">
                {dayAndTime(zone, at)}
              </Text>
            </Group>
            <Text>
              {note}{' '}
              <Text span c="dimmed">
                {note ? `· ${who}` : who}
              </Text>
            </Text>
            {changes.length > 0 && (
              <Text component="ul" c="dimmed">
                {changes.map((change, line) => (
                  <li key={line}>{labelled(change)}</li>
                ))}
              </Text>
            )}
            {age > 0 && <WayBack version={version} draft={draft} />}
          </section>
        ))
      }
    </Loaded>
  );
}
