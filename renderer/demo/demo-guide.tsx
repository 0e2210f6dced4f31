import { Button, CloseButton, Group, Paper, Stack, Text } from '@mantine/core';
import { IconRoute } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { notify, notifyError } from '../common/notify.ts';
import { findGuidedCase, type Step } from './guided-case.ts';

/** Sits in the rail, so that it covers nothing and every screen works as usual beside it. */
export function DemoGuide(): ReactNode {
  const [place, setPlace] = useState<{ steps: Step[]; at: number }>();
  function show(steps: Step[], at: number): void {
    setPlace({ steps, at });
    location.assign(steps[at].to);
  }
  const start = useMutation({
    mutationFn: findGuidedCase,
    onSuccess(steps) {
      if (steps.length > 0) show(steps, 0);
      else notify('No open alert leads to a breach any more. Compromise shows the breaches themselves.');
    },
    onError: notifyError,
  });

  if (!place) {
    return (
      <Button
        variant="default"
        leftSection={<IconRoute size={15} />}
        loading={start.isPending}
        onClick={() => start.mutate()}
      >
        Take a guided case
      </Button>
    );
  }
  const { steps, at } = place;
  const isLast = at === steps.length - 1;
  return (
    <Paper component="section" aria-label="Guided case" p="xs" bg="var(--accent-soft)">
      <Stack gap={6}>
        <Group justify="space-between">
          <Text c="dimmed" size="xs">
            Step {at + 1} of {steps.length}
          </Text>
          <CloseButton size="sm" aria-label="End the guided case" onClick={() => setPlace(undefined)} />
        </Group>
        <div aria-live="polite">
          <Text fw={600}>{steps[at].title}</Text>
          <Text size="xs">{steps[at].text}</Text>
        </div>
        <Group gap={6} grow>
          <Button variant="default" disabled={at === 0} onClick={() => show(steps, at - 1)}>
            Back
          </Button>
          <Button onClick={() => (isLast ? setPlace(undefined) : show(steps, at + 1))}>
            {isLast ? 'Done' : 'Next'}
          </Button>
        </Group>
      </Stack>
    </Paper>
  );
}
