import { notifications } from '@mantine/notifications';
import { describeError } from '../../shared/errors.ts';

export function notify(message: string): void {
  notifications.show({ message, role: 'status' });
}

export function notifyError(error: unknown): void {
  const { code, message } = describeError(error);
  if (code !== 'cancelled') notifications.show({ message, color: 'red', autoClose: 12_000 });
}
