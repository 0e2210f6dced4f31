import type { DateOrder, RecordKind } from '../../../shared/import-fields.ts';

export interface Layout {
  title: string;
  kind: RecordKind;
  /** Its headers in their usual order, which is how a file without a header is matched. */
  columns: string[];
  /** The headers that mark it out. */
  marks: string[];
  /** What its dates are when the column itself cannot tell. */
  dateOrder?: DateOrder;
}

/** A star sets off the marks. */
function layout(title: string, kind: RecordKind, headers: string, dateOrder?: DateOrder): Layout {
  const words = headers.split(' ');
  const plain = (word: string): string => word.replace('*', '');
  return {
    title,
    kind,
    columns: words.map(plain),
    marks: words.filter((word) => word.endsWith('*')).map(plain),
    dateOrder,
  };
}

export const ACCOUNT_STREAM = layout(
  'Account stream',
  'transactions',
  'id* account* date* location* amount* alert*',
  'month-first',
);

export const KNOWN_LAYOUTS: readonly Layout[] = [
  layout(
    'Member transactions',
    'transactions',
    'card_id* member_id amount* postcode pos_id* transaction_dt* status',
    'day-first',
  ),
  layout('Member scores', 'scores', 'member_id* score*'),
  layout(
    'Card members',
    'holders',
    'card_id* member_id* member_joining_dt* card_purchase_dt country city',
    'day-first',
  ),
  layout('ZIP coordinates', 'postcodes', 'zip* lat* lon* city state'),
  layout(
    'Sparkov transactions',
    'transactions',
    'trans_date_trans_time* cc_num* merchant category amt* first last gender street city state zip lat long ' +
      'city_pop job dob trans_num unix_time merch_lat merch_long is_fraud',
  ),
  layout(
    'Credit card transactions',
    'transactions',
    'cc_num* first last trans_num* trans_date trans_time* unix_time category merchant amt* merch_lat merch_long is_fraud',
  ),
  layout(
    'Credit card customers',
    'holders',
    'cc_num* first* last* gender street city state zip lat long job dob',
  ),
  layout(
    'Receipt lines',
    'transactions',
    'receipt_id* scan_id* credit_card_number credit_card_type product_id* product_name quantity ' +
      'receipt_timestamp receipt_total register_id store_id total unit_price',
  ),
  layout(
    'Receipts by card',
    'transactions',
    'credit_card_number* receipt_timestamp* receipt_id* credit_card_type receipt_total* store_id',
  ),
  layout('Stores', 'stores', 'store_id* address address_2 address_3 city state* zip size_in_sf'),
  layout('Retail customers', 'holders', 'customer_name* zipcode* credit_card_number* city state'),
  layout('Products', 'products', 'product_id* title* supplier_name category_name price'),
  layout('Accounts', 'holders', 'key accountno* user homeaddress* accounttype'),
  ACCOUNT_STREAM,
  layout(
    'Handbook transactions',
    'transactions',
    'transaction_id tx_datetime* customer_id* terminal_id* tx_amount* tx_fraud',
  ),
  layout(
    'Transactions',
    'transactions',
    'transaction_id* card_number* timestamp* amount* merchant state is_fraud',
  ),
];
