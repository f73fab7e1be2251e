// Reads the parts of CREATE TABLE, ALTER TABLE and COMMENT ON that describe a table.
import { isUtcDefault } from '../cells.js';
import type { Token, Tokens } from '../sql/tokens.js';
import type { DumpColumn, DumpTable } from './catalog.js';

const words = (list: string): ReadonlySet<string> => new Set(list.split(' '));
const CONSTRAINTS = words('CONSTRAINT PRIMARY UNIQUE FOREIGN CHECK');
const MYSQL_INDEXES = words('KEY INDEX FULLTEXT SPATIAL');
const AFTER_TYPE = words(
  'NOT NULL DEFAULT PRIMARY UNIQUE CHECK REFERENCES CONSTRAINT COLLATE COMMENT GENERATED AS AUTO_INCREMENT CHARSET ON INVISIBLE',
);

/** The index of these words outside any brackets, or -1. The first token, a column's name, is never one of them. */
function indexOf(item: Token[], ...keys: string[]): number {
  let depth = 0;
  return item.findIndex(({ key }, at) => {
    if (key === '(') depth++;
    else if (key === ')') depth--;
    return at > 0 && depth === 0 && keys.every((wanted, step) => item[at + step]?.key === wanted);
  });
}

function isConstraint([first, second, third]: Token[], tokens: Tokens): boolean {
  const key = first?.key ?? '';
  const { dialect } = tokens.syntax;
  if (CONSTRAINTS.has(key) || ((dialect === 'mysql' || !dialect) && MYSQL_INDEXES.has(key))) return true;
  if (key === 'VECTOR') return MYSQL_INDEXES.has(second?.key ?? '');
  return key === 'PERIOD'
    ? second?.key === 'FOR'
    : key === 'EXCLUDE' && (second?.key === 'USING' || third?.key === '(');
}

function keyColumns(item: Token[], tokens: Tokens): string[] | undefined {
  const at = item[0]?.key === 'PRIMARY' ? 0 : indexOf(item, 'PRIMARY', 'KEY');
  if (at < 0) return undefined;
  const names: string[] = [];
  let depth = 0;
  let previous = '';
  for (const token of item.slice(at)) {
    if (depth === 1 && (previous === '(' || previous === ',')) names.push(tokens.name(token));
    if (token.key === '(') depth++;
    else if (token.key === ')' && --depth === 0) break;
    previous = token.key;
  }
  return names;
}

function typeOf(item: Token[], tokens: Tokens): string {
  let type = '';
  for (let at = 1; at < item.length; at++) {
    const token = item[at] as Token;
    if (AFTER_TYPE.has(token.key) || (token.key === 'CHARACTER' && item[at + 1]?.key === 'SET')) break;
    const joined = at === 1 || token.kind === 'mark' || ['(', ',', '.', '['].includes(item[at - 1]?.key ?? '');
    const text = token.kind === 'string' ? `'${tokens.text(token)}'` : tokens.text(token).toLowerCase();
    type += joined ? text : ` ${text}`;
  }
  return type;
}

function constantOf([first, second]: Token[], tokens: Tokens): string | undefined {
  if (first?.kind === 'string') return tokens.text(first);
  if (first?.key === 'B' && second && /^[01]+$/.test(second.raw)) return BigInt(`0b${second.raw}`).toString();
  if (first?.key === 'TRUE' || first?.key === 'FALSE') return first.key.toLowerCase();
  const number = first?.key === '-' ? `-${second?.key}` : (first?.key ?? '');
  return /^-?\d+(?:\.\d+)?$/.test(number) ? number : undefined;
}

function columnOf(item: Token[], tokens: Tokens): DumpColumn {
  const after = (key: string): Token[] => (indexOf(item, key) < 0 ? [] : item.slice(indexOf(item, key) + 1));
  const [comment] = after('COMMENT');
  const fallback = after('DEFAULT');
  const isUtc = tokens.syntax.dialect === 'sqlite' && isUtcDefault(fallback.map(({ raw }) => raw).join(' '));
  return {
    name: tokens.name(item[0]),
    type: typeOf(item, tokens),
    comment: (comment && tokens.text(comment)) || undefined,
    fallback: constantOf(fallback, tokens),
    zoneDoubt: isUtc ? 'utcDefault' : undefined,
    generated: after('AS')[0]?.key === '(',
  };
}

/** Reads from after the opening bracket to the end of the statement. Returns the tables that it inherits from. */
export function readDefinition(tokens: Tokens, table: DumpTable): string[][] {
  do {
    const item = tokens.item();
    if (item.length === 0) continue;
    if (isConstraint(item, tokens)) table.primaryKey = keyColumns(item, tokens) ?? table.primaryKey;
    else {
      table.columns.push(columnOf(item, tokens));
      if (indexOf(item, 'PRIMARY', 'KEY') > 0) table.primaryKey = [tokens.name(item[0])];
    }
  } while (tokens.take(','));
  const parents: string[][] = [];
  while (!tokens.ended && !tokens.take('PARTITION')) {
    const { key } = tokens.next();
    if (key === 'COMMENT') {
      tokens.take('=');
      table.comment = tokens.text(tokens.next()) || undefined;
    } else if (key === 'INHERITS') while (tokens.take('(', ',')) parents.push(tokens.path());
  }
  return parents;
}

/** Reads what follows the table's name in ALTER TABLE. False if it changes which columns there are. */
export function readAlteration(tokens: Tokens, table: DumpTable): boolean {
  do {
    const [verb, ...item] = tokens.item();
    const isAboutKeys = isConstraint(item, tokens);
    if (verb?.key === 'ADD' && isAboutKeys) table.primaryKey = keyColumns(item, tokens) ?? table.primaryKey;
    else if (['ADD', 'DROP', 'CHANGE', 'RENAME'].includes(verb?.key ?? '') && !isAboutKeys) return false;
  } while (tokens.take(','));
  return true;
}
