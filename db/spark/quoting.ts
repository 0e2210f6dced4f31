/** Every name and value that goes into Spark SQL from outside passes through one of these. */

export function identifier(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

export function literal(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&')}'`;
}

export function literals(texts: readonly string[]): string {
  return texts.map(literal).join(', ');
}

export function double(value: number): string {
  return `CAST(${literal(String(value))} AS DOUBLE)`;
}

/** The pattern must mean the same to Java. */
export function pattern({ source }: RegExp): string {
  return literal(source);
}
