import { qualified, quote } from './statements.ts';

/**
 * The tables that Fraud Desk creates. They have the columns of the files of the same names, and two more.
 * `tie_order` is a transaction's place among its card's others of the same instant, which a file gives by
 * the order of its lines. `verdict_by` names the settings or model behind a live verdict.
 */

const TRANSACTIONS = `(
  cc_num text, trans_time timestamp, trans_num text, category text, merchant text, amt double,
  merch_lat double, merch_long double, distance double, age int, is_fraud double,
  tie_order int, verdict_by text,
  PRIMARY KEY (cc_num, trans_time, trans_num)
) WITH CLUSTERING ORDER BY (trans_time DESC, trans_num ASC)`;

const TABLES = {
  stores: `(
  store_id int PRIMARY KEY, address text, address_2 text, address_3 text, city text, state text,
  zip bigint, size_in_sf int
)`,
  receipts: `(
  receipt_id bigint, scan_id timeuuid, credit_card_number bigint STATIC, credit_card_type text STATIC,
  receipt_timestamp timestamp STATIC, receipt_total decimal STATIC, register_id int STATIC, store_id int STATIC,
  product_id text, product_name text, quantity int, unit_price decimal, total decimal,
  PRIMARY KEY (receipt_id, scan_id)
)`,
  receipts_by_credit_card: `(
  credit_card_number bigint, receipt_timestamp timestamp, receipt_id bigint, credit_card_type text STATIC,
  receipt_total decimal, store_id int, tie_order int,
  PRIMARY KEY (credit_card_number, receipt_timestamp, receipt_id)
) WITH CLUSTERING ORDER BY (receipt_timestamp DESC, receipt_id DESC)`,
  products_by_id: `(
  product_id text PRIMARY KEY, title text, supplier_id int, supplier_name text, category_id int,
  category_name text, short_description text, long_description text, url text, price decimal,
  release_date timestamp, features map<text, text>
)`,
  customers: `(
  customer_name text, zipcode text, credit_card_number bigint, city text, state text,
  PRIMARY KEY (customer_name, zipcode, credit_card_number)
)`,

  customer: `(
  cc_num text PRIMARY KEY, first text, last text, gender text, street text, city text, state text, zip text,
  lat double, long double, job text, dob timestamp
)`,
  fraud_transaction: TRANSACTIONS,
  non_fraud_transaction: TRANSACTIONS,
  kafka_offset: `(partition int PRIMARY KEY, offset bigint)`,

  card_transactions: `(
  card_id text, transaction_dt timestamp, tie_order int, member_id text, amount decimal, postcode text,
  pos_id text, status text,
  PRIMARY KEY (card_id, transaction_dt, tie_order)
)`,
  member_score: `(member_id text PRIMARY KEY, score int)`,
  card_member: `(
  card_id text PRIMARY KEY, member_id text, member_joining_dt timestamp, card_purchase_dt text,
  country text, city text
)`,
  postcodes: `(postcode text PRIMARY KEY, latitude double, longitude double, city text, state text)`,

  num_times_fraud_cc_used_in_diff_state: `(
  dummy text, count int, credit_card_number bigint, time_uuid timeuuid,
  PRIMARY KEY (dummy, count, credit_card_number, time_uuid)
) WITH CLUSTERING ORDER BY (count DESC, credit_card_number DESC, time_uuid ASC)`,
  fraudulent_credit_card_use_by_state: `(
  state text, num_transactions int, time_uuid timeuuid,
  PRIMARY KEY (state, num_transactions, time_uuid)
)`,
  fraudulent_cc_by_owner_state: `(
  state text, num_credit_cards int, time_uuid timeuuid,
  PRIMARY KEY (state, num_credit_cards, time_uuid)
)`,
  look_up_table: `(card_id text PRIMARY KEY, ucl bigint, postcode text, transaction_dt timestamp, score int)`,
};

export type TableName = keyof typeof TABLES;

export function createTable(keyspace: string, table: TableName): string {
  return `CREATE TABLE IF NOT EXISTS ${qualified(keyspace, table)} ${TABLES[table]}`;
}

export function createKeyspace(keyspace: string, dataCentre: string, replicas: number): string {
  const replication = `{'class': 'NetworkTopologyStrategy', '${dataCentre.replaceAll("'", "''")}': ${replicas}}`;
  return `CREATE KEYSPACE IF NOT EXISTS ${quote(keyspace)} WITH replication = ${replication}`;
}
