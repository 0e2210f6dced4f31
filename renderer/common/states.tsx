import { Alert, Button, Group, Loader, Progress, Stack, Text } from '@mantine/core';
import { IconAlertTriangle, type Icon } from '@tabler/icons-react';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Progress as JobState } from '../../shared/api/wire.ts';

interface EmptyProps {
  icon: Icon;
  title: string;
  /** Why there is nothing, and what to do. */
  children?: ReactNode;
  action?: ReactNode;
}

export function Empty({ icon: Picture, title, children, action }: EmptyProps): ReactNode {
  return (
    <Stack align="center" justify="center" gap={6} flex={1} h="100%" p="lg" ta="center">
      <Picture size={28} stroke={1.4} color="var(--muted)" aria-hidden />
      <Text fw={600}>{title}</Text>
      <Text c="dimmed" maw={440} component="div" style={{ textWrap: 'balance' }}>
        {children}
      </Text>
      {action && <Group mt="xs">{action}</Group>}
    </Stack>
  );
}

export function Loading({ label = 'Loading' }: { label?: string }): ReactNode {
  return (
    <Group component="output" justify="center" gap="xs" flex={1} h="100%" p="lg" className="late-entrance">
      <Loader size="xs" color="gray" />
      <Text span c="dimmed">
        {label}
      </Text>
    </Group>
  );
}

/** The message of a failed action, next to the form that caused it. */
export function Problem({ error }: { error: { message: string } | null | undefined }): ReactNode {
  return (
    error && (
      <Alert color="red" p="xs" icon={<IconAlertTriangle size={16} />} flex="none">
        {error.message}
      </Alert>
    )
  );
}

/** Shows a call's answer, or its loading or error state. */
export function Loaded<Data>({
  query,
  children,
}: {
  query: UseQueryResult<Data>;
  children: (data: Data) => ReactNode;
}): ReactNode {
  if (query.isError) {
    const retry = (
      <Button variant="default" onClick={() => void query.refetch()}>
        Try again
      </Button>
    );
    return (
      <Empty icon={IconAlertTriangle} title="This could not be shown" action={retry}>
        {query.error.message}
      </Empty>
    );
  }
  return query.data === undefined ? <Loading /> : children(query.data);
}

/** Takes what `useJob` gives, and shows only while it runs. */
export function JobProgress({
  job,
}: {
  job: { isRunning: boolean; progress?: JobState; cancel(): void };
}): ReactNode {
  const { fraction = 0, stage = 'Starting' } = job.progress ?? {};
  return (
    job.isRunning && (
      <Group wrap="nowrap">
        <Stack gap={4} flex={1} miw={0}>
          <Text c="dimmed" truncate>
            {stage}
          </Text>
          <Progress value={fraction * 100} size="sm" aria-label={stage} />
        </Stack>
        <Button variant="default" onClick={() => job.cancel()}>
          Cancel
        </Button>
      </Group>
    )
  );
}
