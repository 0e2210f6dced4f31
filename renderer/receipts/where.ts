import type { ReceiptRef } from '../../shared/api/receipts.ts';
import { placeName } from '../../shared/geo.ts';

export function whereBought({ place, channel }: Pick<ReceiptRef, 'place' | 'channel'>): string {
  return placeName(place) || (channel === 'online' ? 'Online' : '');
}
