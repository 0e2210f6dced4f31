import { Badge, Group } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Label } from '../../shared/transaction.ts';
import { RULE_NAMES, type Rule } from '../../shared/verdict.ts';

export function RuleBadges({ rules }: { rules: Rule[] }): ReactNode {
  return (
    <Group gap={4} wrap="nowrap" component="span" display="inline-flex">
      {rules.map((rule) => (
        <Badge key={rule} color="orange" component="span">
          {RULE_NAMES[rule]}
        </Badge>
      ))}
    </Group>
  );
}

export function LabelBadge({ label }: { label: Label | undefined }): ReactNode {
  return (
    label && (
      <Badge color={label === 'fraud' ? 'red' : 'gray'} component="span">
        {label === 'fraud' ? 'Fraud' : 'Genuine'}
      </Badge>
    )
  );
}
