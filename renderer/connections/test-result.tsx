import { Alert } from '@mantine/core';
import { IconCheck } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Problem } from '../common/states.tsx';

export function TestResult({ found, error }: { found?: string; error?: { message: string } }): ReactNode {
  if (found === undefined) return <Problem error={error} />;
  return (
    <Alert color="gray" p="xs" icon={<IconCheck size={16} />} flex="none">
      {found}
    </Alert>
  );
}
