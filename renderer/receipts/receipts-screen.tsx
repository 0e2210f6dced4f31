import type { ReactNode } from 'react';
import { useRoute } from '../common/route.ts';
import { ProductPage } from './product-page.tsx';
import { ReceiptPage } from './receipt-page.tsx';
import { SearchPage } from './search-page.tsx';

export function ReceiptsScreen(): ReactNode {
  const { receipt, product } = useRoute().params;
  if (receipt !== undefined) return <ReceiptPage row={Number(receipt)} />;
  return product === undefined ? <SearchPage /> : <ProductPage key={product} id={product} />;
}
