/** CQL for tables as the cluster describes them. Names are quoted and values are bound. */

export interface Column {
  name: string;
  type: string;
  isStatic: boolean;
}

export interface Table {
  keyspace: string;
  name: string;
  columns: Column[];
  partitionKey: string[];
  clusteringKey: string[];
}

export const DESCRIBE_NODE = 'SELECT release_version, cluster_name, partitioner FROM system.local';
export const NEW_TIME_UUID = 'SELECT now() AS id FROM system.local';
export const LIST_KEYSPACES = 'SELECT keyspace_name FROM system_schema.keyspaces';
export const LIST_COLUMNS = `SELECT table_name, column_name, type, kind, position
  FROM system_schema.columns WHERE keyspace_name = ?`;

export function quote(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function qualified(keyspace: string, table: string): string {
  return `${quote(keyspace)}.${quote(table)}`;
}

export function withColumns(table: Table, names: (string | undefined)[]): Table {
  return { ...table, columns: table.columns.filter(({ name }) => names.includes(name)) };
}

export function primaryKey(table: Table): string[] {
  return [...table.partitionKey, ...table.clusteringKey];
}

const nameOf = (table: Table): string => qualified(table.keyspace, table.name);
const list = (names: string[]): string => names.map(quote).join(', ');
const matching = (names: string[]): string => names.map((name) => `${quote(name)} = ?`).join(' AND ');

/** The driver's own decimals and dates are slow to make, so these two types come as their bytes. */
function selector({ name, type }: Column): string {
  return type === 'decimal' || type === 'timestamp'
    ? `${type}AsBlob(${quote(name)}) AS ${quote(name)}`
    : quote(name);
}

export function selectAll(table: Table): string {
  return `SELECT ${table.columns.map(selector).join(', ')} FROM ${nameOf(table)}`;
}

/** Binds the token before the range and the last one in it. */
export function selectRange(table: Table): string {
  const token = `token(${list(table.partitionKey)})`;
  return `${selectAll(table)} WHERE ${token} > ? AND ${token} <= ?`;
}

/** Binds the values of `where`, which starts the primary key. */
export function selectWhere(table: Table, where: string[]): string {
  return `${selectAll(table)} WHERE ${matching(where)}`;
}

export function selectOne(table: Table): string {
  return `SELECT ${list(table.partitionKey)} FROM ${nameOf(table)} LIMIT 1`;
}

/** Binds every column. One that is bound to nothing keeps its value. */
export function insertRow(table: Table): string {
  const names = table.columns.map((column) => column.name);
  return `INSERT INTO ${nameOf(table)} (${list(names)}) VALUES (${names.map(() => '?').join(', ')})`;
}

/** Binds the primary key. */
export function deleteRow(table: Table): string {
  return `DELETE FROM ${nameOf(table)} WHERE ${matching(primaryKey(table))}`;
}

/** Binds a time in microseconds, and the partition key. What was written later stays. */
export function deletePartitionUpTo(table: Table): string {
  return `DELETE FROM ${nameOf(table)} USING TIMESTAMP ? WHERE ${matching(table.partitionKey)}`;
}
