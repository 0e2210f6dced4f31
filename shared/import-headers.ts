import type { Field, RecordKind } from './import-fields.ts';

/** Each field's usual headers as `headerKey` gives them, likeliest first. */
type Wording = Partial<Record<Field, string>>;

const ABBREVIATIONS = new Map(
  Object.entries({
    transaction: 'txn tx trans trx tran transactions',
    no: 'number num nbr nr',
    date: 'dt',
    amount: 'amt',
    merchant: 'merch',
    account: 'acct',
    customer: 'cust',
    lat: 'latitude',
    lon: 'long lng longitude',
  }).flatMap(([word, forms]) => forms.split(' ').map((form) => [form, word] as const)),
);

function plainWords(header: string): string {
  return header
    .replace(/(?<=\S)\s*[([].*[)\]]/, '')
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replaceAll('#', ' no')
    .toLowerCase()
    .split(/[^\p{L}\d]+/u)
    .filter(
      (word, at) =>
        at === 0 || !/^(?:usd|eur|gbp|cad|utc|gmt|[ecmp][sd]t|et|pt|cents|minor|local)$/.test(word),
    )
    .map((word) => ABBREVIATIONS.get(word) ?? word)
    .join('')
    .replace(/(?<=card|account|cc|member|store|receipt)num(?:ber)?$/, 'no')
    .replace(/^(?:txn|trans(?!action))/, 'transaction');
}

const CARD =
  'cardno creditcardno ccno pan cardpan primaryaccountno cardid card creditcard cardtoken maskedpan maskedcard ' +
  'maskedcardno debitcardno paymentcard cc cardlast4 last4 accountno accountid account';
const MEMBER = 'memberid memberno member';
const ZIP = 'postcode zip zipcode postalcode zip5 postal';
const STATE = 'state statecode stateabbr statename stateprovince province st';
const PERSON: Wording = {
  name: 'cardholdername cardholder holdername holder customername membername fullname nameoncard',
  firstName: 'first firstname givenname',
  lastName: 'last lastname surname familyname',
  gender: 'gender sex',
  job: 'job occupation',
  born: 'dob dateofbirth birthdate born',
};

function prefixed(prefixes: string, words: string): string {
  return prefixes
    .split(' ')
    .flatMap((prefix) => words.split(' ').map((word) => prefix + word))
    .join(' ');
}

const atMerchant = (words: string): string =>
  `${prefixed('merchant transaction store terminal', words)} ${words}`;
const atHome = (words: string): string => prefixed('home holder cardholder customer billing', words);

export const HEADER_WORDS: Record<RecordKind, Wording> = {
  transactions: {
    card: `${CARD} customerid`,
    date:
      'transactiondatetransactiontime transactiondatetime transactiontimestamp receipttimestamp transactiondate ' +
      'datetime dateandtime timestamp date dateoftransaction purchasedate receiptdate authdate authorizationdate ' +
      'authorisationdate orderdate paymentdate eventtime occurredat createdat ts when day postingdate postdate posteddate',
    time: 'transactiontime time receipttime timeofday purchasetime authtime timestamp unixtime epoch',
    zone: 'timezone tz utcoffset',
    amount:
      'receipttotal transactionamount amount purchaseamount billingamount billedamount totalamount chargeamount ' +
      'paymentamount authamount transactionvalue total value sum charge debit',
    currency: 'currency currencycode transactioncurrency ccy curr',
    direction: 'drcr debitcredit transactiontype type',
    id:
      'transactionid transactionno receiptid receiptno transactionreference transactionref id referenceno ' +
      'reference refno ref orderid',
    merchant:
      'merchant merchantname merchantid posid terminalid terminal payee vendor retailer storename description',
    category: 'category merchantcategory categoryname mcc mcccode merchantcategorycode',
    channel: 'channel entrymode transactionchannel usechip',
    label:
      'isfraud transactionfraud confirmedfraud fraudindicator fraudstatus fraud fraudlabel fraudflag isfraudulent fraudulent label class status',
    store: 'storeid storeno store',
    location: 'location transactionlocation merchantlocation',
    city: atMerchant('city town'),
    state: atMerchant(STATE),
    country: atMerchant('country countrycode'),
    postcode: atMerchant(ZIP),
    lat: atMerchant('lat'),
    lon: atMerchant('lon'),
    member: MEMBER,
    ...PERSON,
    street: atHome('street'),
    homeCity: atHome('city'),
    homeState: atHome('state'),
    homeCountry: atHome('country'),
    homePostcode: atHome(ZIP),
    homeLat: atHome('lat'),
    homeLon: atHome('lon'),
    scanId: 'scanid lineid lineno',
    productId: 'productid sku',
    productName: 'productname product item',
    quantity: 'quantity qty',
    unitPrice: 'unitprice',
    lineTotal: 'linetotal total',
    register: 'registerid register',
    cardType: 'creditcardtype cardtype',
  },
  holders: {
    card: CARD,
    member: MEMBER,
    ...PERSON,
    name: `${PERSON.name} name user customer`,
    joined: 'memberjoiningdate joiningdate joindate joined membersince',
    accountType: 'accounttype',
    homeAddress: 'homeaddress',
    street: 'street streetaddress address',
    homeCity: `${atHome('city')} city town`,
    homeState: `${atHome('state')} ${STATE}`,
    homeCountry: `${atHome('country')} country countrycode`,
    homePostcode: `${atHome(ZIP)} ${ZIP}`,
    homeLat: 'homelat lat',
    homeLon: 'homelon lon',
  },
  scores: { member: MEMBER, score: 'score creditscore memberscore ficoscore fico' },
  stores: {
    store: 'storeid storeno store',
    name: 'storename name',
    street: 'address address1 street',
    street2: 'address2',
    street3: 'address3',
    city: 'city town',
    state: STATE,
    country: 'country countrycode',
    postcode: ZIP,
    lat: 'lat',
    lon: 'lon',
  },
  postcodes: {
    postcode: ZIP,
    lat: 'lat',
    lon: 'lon',
    city: 'city placename town',
    state: `stateid ${STATE}`,
  },
  products: {
    productId: 'productid sku',
    productName: 'title productname name',
    supplier: 'suppliername supplier',
    category: 'categoryname category',
    unitPrice: 'price unitprice',
    description: 'shortdescription description longdescription',
  },
};

const KNOWN_WORDS = new Set(
  Object.values(HEADER_WORDS).flatMap((wording) => Object.values(wording).join(' ').split(' ')),
);

/**
 * `Txn Date`, `TXN_DATE` and `txnDate (UTC)` all give `transactiondate`. A table's name in front counts
 * where it helps, as in `card.number`, and is dropped where it does not, as in `account.accountno`.
 */
export function headerKey(header: string): string {
  const text = header.slice(0, 200).trim();
  const key = plainWords(text);
  const table = /^\w+\.(?=[a-z_][\w.]*$)/i.exec(text);
  return table && !KNOWN_WORDS.has(key) ? headerKey(text.slice(table[0].length)) : key;
}
