/** What a column of a file can mean, and the choices that settle how a file is read. */

export const FIELD_TITLES = {
  card: 'Card number',
  date: 'Date, or date and time',
  time: 'Time',
  zone: 'Time zone',
  amount: 'Amount',
  currency: 'Currency',
  direction: 'Purchase or refund',
  id: 'Transaction id',
  merchant: 'Merchant',
  category: 'Category',
  channel: 'Channel',
  label: 'Fraud label',
  store: 'Store id',
  location: 'Location, as one text',
  city: 'City',
  state: 'State',
  country: 'Country',
  postcode: 'Postcode',
  lat: 'Latitude',
  lon: 'Longitude',
  member: 'Member id',
  score: 'Credit score',
  name: 'Name',
  firstName: 'First name',
  lastName: 'Last name',
  gender: 'Gender',
  job: 'Job',
  born: 'Date of birth',
  joined: 'Date joined',
  accountType: 'Account type',
  homeAddress: 'Home address, as one text',
  street: 'Street',
  street2: 'Street, line 2',
  street3: 'Street, line 3',
  homeCity: 'Home city',
  homeState: 'Home state',
  homeCountry: 'Home country',
  homePostcode: 'Home postcode',
  homeLat: 'Home latitude',
  homeLon: 'Home longitude',
  scanId: 'Receipt line id',
  productId: 'Product id',
  productName: 'Product name',
  quantity: 'Quantity',
  unitPrice: 'Unit price',
  lineTotal: 'Line total',
  register: 'Register',
  cardType: 'Card type',
  supplier: 'Supplier',
  description: 'Description',
} as const;

export type Field = keyof typeof FIELD_TITLES;
export const FIELDS = Object.keys(FIELD_TITLES) as Field[];

export const RECORD_KINDS = ['transactions', 'holders', 'scores', 'stores', 'postcodes', 'products'] as const;
export type RecordKind = (typeof RECORD_KINDS)[number];

/** The 0-based column that holds each field. */
export type Mapping = Partial<Record<Field, number>>;

export const DATE_ORDERS = ['day-first', 'month-first'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export const DECIMAL_MARKS = ['point', 'comma'] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

export const KIND_TITLES: Record<RecordKind, string> = {
  transactions: 'Transactions',
  holders: 'Card holders',
  scores: 'Member scores',
  stores: 'Stores',
  postcodes: 'ZIP coordinates',
  products: 'Products',
};

export interface Conventions {
  dateOrder?: DateOrder;
  decimalMark?: DecimalMark;
}

export interface ColumnChoice {
  kind: RecordKind;
  mapping: Mapping;
}

/** What a workspace remembers of a layout. Its conventions apply only where a column cannot decide. */
export interface SavedMapping extends ColumnChoice, Conventions {}
