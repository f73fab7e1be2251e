// Reads what a column's definition or a constraint declares: keys, collations and allowed values.
import type { DatabaseColumn } from '../database.js';
import type { SqlTokens, Token } from './tokens.js';

export interface DeclaredColumn extends DatabaseColumn {
  /** Its foreign key as written. `linkTables` turns it into `references`. */
  target?: { path: string[]; column: string | undefined } | undefined;
}

/** The parts of a table that declarations change. */
export interface Declared {
  columns: DeclaredColumn[];
  primaryKey: string[];
}

const CONSTRAINTS = /^(?:CONSTRAINT|PRIMARY|UNIQUE|FOREIGN|CHECK)$/;
const MYSQL_INDEXES = /^(?:KEY|INDEX|FULLTEXT|SPATIAL)$/;
/** What servers add to `role IN ('a')`, as in `(role)::text = ANY (ARRAY['a'::character varying])`. */
const DECORATION = /^(?:[()[\]:=EN]|ARRAY|TEXT|CHARACTER|VARYING|BPCHAR|INTEGER|(?:SMALL|BIG)INT|_\w+)$/;

export function isConstraint([first, second, third]: Token[], tokens: SqlTokens): boolean {
  const key = first?.key ?? '';
  const { dialect } = tokens.syntax;
  if (CONSTRAINTS.test(key) || ((dialect === 'mysql' || !dialect) && MYSQL_INDEXES.test(key))) return true;
  if (key === 'VECTOR') return MYSQL_INDEXES.test(second?.key ?? '');
  return key === 'PERIOD'
    ? second?.key === 'FOR'
    : key === 'EXCLUDE' && (second?.key === 'USING' || third?.key === '(');
}

/** Finds an item by name. If there is no exact match, it ignores case. */
export function named<T extends { name: string }>(items: readonly T[], name: string): T | undefined {
  const folded = name.toLowerCase();
  return items.find((item) => item.name === name) ?? items.find((item) => item.name.toLowerCase() === folded);
}

/** What follows these keywords, if they appear outside all brackets. A `=` after them is skipped. */
export function clause(item: Token[], tokens: SqlTokens, ...keys: string[]): SqlTokens | undefined {
  let depth = 0;
  const found = item.find(({ key }, at) => {
    if (key === '(') depth++;
    else if (key === ')') depth--;
    return depth === 0 && keys.every((wanted, step) => item[at + step]?.key === wanted);
  });
  const rest = found && tokens.from(found);
  for (const key of [...keys, '=']) rest?.take(key);
  return rest;
}

/** Whether the collation ignores case, if one is stated. All MySQL character sets but `binary` do by default. */
export function ignoresCaseIn(item: Token[], tokens: SqlTokens): boolean | undefined {
  const collation = clause(item, tokens, 'COLLATE');
  if (collation) return /(?<!_as)_ci$|^nocase$/i.test(collation.name());
  if (clause(item, tokens, 'BINARY')) return false;
  const charset = clause(item, tokens, 'CHARSET') ?? clause(item, tokens, 'CHARACTER', 'SET');
  return charset && !/^binary$/i.test(charset.name());
}

/** The values of a list, or undefined if it holds more than strings and integers. */
export function choicesIn(list: Token[], tokens: SqlTokens): string[] | undefined {
  const values = list.filter(({ key }) => !DECORATION.test(key));
  if (!values.every(({ kind, key }) => kind === 'string' || /^(?:\d+|[,-])$/.test(key))) return undefined;
  const signed = (token: Token, at: number): string => (values[at - 1]?.key === '-' ? '-' : '') + tokens.text(token);
  return values.flatMap((token, at) => (token.kind === 'mark' ? [] : signed(token, at)));
}

/** Applies a constraint to the table, or the rest of the definition of the column `own`. */
export function declare(item: Token[], tokens: SqlTokens, table: Declared, own?: DeclaredColumn): void {
  const covered = (key: string): string[] => {
    const rest = clause(item, tokens, key);
    if (rest && own) return [own.name];
    return rest?.skipTo('(') ? rest.names() : [];
  };
  const only = ([name, more]: string[]): DeclaredColumn | undefined =>
    name && !more ? named(table.columns, name) : undefined;
  if (covered('PRIMARY').length > 0) table.primaryKey = covered('PRIMARY');
  const unique = only(covered('UNIQUE'));
  if (unique && !clause(item, tokens, 'WHERE')) unique.isUnique = true;
  const other = clause(item, tokens, 'REFERENCES');
  const foreign = own ?? only(covered('FOREIGN'));
  if (other && foreign) foreign.target = { path: other.path(), column: other.take('(') ? other.name() : undefined };
  if (own) own.ignoresCase = /\bcitext$/.test(own.type) || ignoresCaseIn(item, tokens);
  const members = clause(item, tokens, 'ENUM');
  if (own && members?.peek().key === '(') own.choices = choicesIn(members.group(), tokens);
  const check = clause(item, tokens, 'CHECK')?.group() ?? [];
  const [subject, ...rest] = check.slice(check.findIndex(({ key }) => key !== '('));
  const [verb, ...list] = rest.filter(({ key }) => !DECORATION.test(key));
  const checked = subject && /^(?:IN|ANY)$/.test(verb?.key ?? '') && only([tokens.name(subject)]);
  if (checked) checked.choices ??= choicesIn(list, tokens);
}
