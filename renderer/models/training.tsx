import { Button, Menu, NativeSelect } from '@mantine/core';
import { IconChevronDown } from '@tabler/icons-react';
import { useState, type ReactNode } from 'react';
import type { ModelsStatus, Training } from '../../shared/api/models.ts';
import { plural } from '../../shared/format.ts';
import { outcomeText, type ModelKind } from '../../shared/models.ts';
import { queries, useEngineEvent, useJob } from '../common/api.ts';
import { dayAndTime } from '../common/dates.ts';
import { notify, notifyError } from '../common/notify.ts';
import { go } from '../common/route.ts';
import { useZone } from '../common/session.ts';
import { JobProgress, Problem } from '../common/states.tsx';
import { engine } from '../host/engine.ts';

export interface TrainingHandle {
  isRunning: boolean;
  progress?: Training;
  error?: { message: string };
  train(kind: ModelKind): void;
  restore(version: number): void;
  cancel(): void;
}

const SCHEDULES = [0, 1, 7, 30];

/** Follows any training in the workspace: one begun here, before the screen was left, or by the schedule. */
export function useTraining(status: ModelsStatus | undefined): TrainingHandle {
  const training = useJob('models.train');
  const restoring = useJob('models.restore');
  const [latest, setLatest] = useState(0);
  const [reported, setReported] = useState<Training | null>();
  useEngineEvent('models.training', (progress) => {
    setReported(progress);
    if (!progress) void queries.invalidateQueries({ queryKey: ['models.status'] });
  });
  const progress = (reported === undefined ? status?.training : reported) ?? undefined;

  async function train(kind: ModelKind): Promise<void> {
    setLatest(0);
    const done = await training.run({ kind });
    if (!done) return;
    notify(outcomeText(done.result));
    if (location.hash.startsWith('#/models')) go('models', { version: done.result.version }, true);
  }

  async function restore(version: number): Promise<void> {
    setLatest(1);
    if (!(await restoring.run({ version }))) return;
    notify(version === 0 ? 'No model is in use. The rules go on working.' : `Version ${version} is in use.`);
  }

  return {
    isRunning: training.isRunning || restoring.isRunning || progress !== undefined,
    progress,
    error: [training, restoring][latest].error,
    train: (kind) => void train(kind),
    restore: (version) => void restore(version),
    cancel: () => void engine.call('models.cancel', {}).catch(notifyError),
  };
}

interface Props {
  status: ModelsStatus;
  training: TrainingHandle;
}

export function TrainingState({ status: { schedule }, training }: Props): ReactNode {
  const fault = schedule.fault && { message: `The scheduled training gave no model. ${schedule.fault}` };
  return (
    <>
      <JobProgress job={training} />
      <Problem error={training.error ?? (fault || undefined)} />
    </>
  );
}

function scheduleName(days: number): string {
  if (days === 0) return 'Retrain on demand';
  return days === 1 ? 'Retrain every day' : `Retrain every ${plural(days, 'day')}`;
}

export function TrainingActions({ status: { schedule, labels }, training }: Props): ReactNode {
  const zone = useZone();
  const disabled = training.isRunning || labels.frauds < labels.leastOfEach;
  const choices = [...new Set([...SCHEDULES, schedule.everyDays])].sort((one, other) => one - other);
  return (
    <>
      <NativeSelect
        aria-label="Schedule"
        title={
          schedule.next ? `Next: ${dayAndTime(zone, schedule.next)}, if the workspace is open` : undefined
        }
        data={choices.map((days) => ({ value: String(days), label: scheduleName(days) }))}
        value={String(schedule.everyDays)}
        onChange={({ currentTarget }) =>
          void engine.call('models.schedule', { everyDays: Number(currentTarget.value) }).catch(notifyError)
        }
      />
      <Button.Group>
        <Button disabled={disabled} onClick={() => training.train('boosted')}>
          Train
        </Button>
        <Menu position="bottom-end">
          <Menu.Target>
            <Button disabled={disabled} px={6} ml={1} aria-label="Choose a model to train">
              <IconChevronDown size={14} />
            </Button>
          </Menu.Target>
          <Menu.Dropdown>
            <Menu.Item onClick={() => training.train('boosted')}>Boosted trees on behaviour</Menu.Item>
            <Menu.Item onClick={() => training.train('forest')}>Classic random forest</Menu.Item>
          </Menu.Dropdown>
        </Menu>
      </Button.Group>
    </>
  );
}
