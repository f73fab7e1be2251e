// Reads the parts of CREATE TABLE, ALTER TABLE and COMMENT ON that describe a table.
import { isUtcDefault } from '../cells.js';
import { clause, declare, ignoresCaseIn, isConstraint, named } from '../sql/declarations.js';
import type { SqlTokens, Token } from '../sql/tokens.js';
import type { DumpColumn, DumpTable } from './catalog.js';

const AFTER_TYPE =
  /^(?:NOT|NULL|DEFAULT|PRIMARY|UNIQUE|CHECK|REFERENCES|CONSTRAINT|COLLATE|COMMENT|GENERATED|AS|AUTO_INCREMENT|CHARSET|ON|INVISIBLE|FIRST|AFTER)$/;

function typeOf(item: Token[], tokens: SqlTokens): string {
  let type = '';
  for (let at = 1; at < item.length; at++) {
    const token = item[at] as Token;
    if (AFTER_TYPE.test(token.key) || (token.key === 'CHARACTER' && item[at + 1]?.key === 'SET')) break;
    const joined = at === 1 || token.kind === 'mark' || ['(', ',', '.', '['].includes(item[at - 1]?.key ?? '');
    const text = token.kind === 'string' ? `'${tokens.text(token)}'` : tokens.text(token).toLowerCase();
    type += joined ? text : ` ${text}`;
  }
  return type;
}

function constantOf([first, second]: Token[], tokens: SqlTokens): string | undefined {
  if (first?.kind === 'string') return tokens.text(first);
  if (first?.key === 'B' && second && /^[01]+$/.test(second.raw)) return BigInt(`0b${second.raw}`).toString();
  if (first?.key === 'TRUE' || first?.key === 'FALSE') return first.key.toLowerCase();
  const number = first?.key === '-' ? `-${second?.key}` : (first?.key ?? '');
  return /^-?\d+(?:\.\d+)?$/.test(number) ? number : undefined;
}

/** Fills in a column of the table from its definition. */
function define(column: DumpColumn, item: Token[], tokens: SqlTokens, table: DumpTable): void {
  const rest = item.slice(1);
  const after = (key: string): Token[] => clause(rest, tokens, key)?.item() ?? [];
  const [comment] = after('COMMENT');
  const fallback = after('DEFAULT');
  const isUtc = tokens.syntax.dialect === 'sqlite' && isUtcDefault(fallback.map(({ raw }) => raw).join(' '));
  column.name = tokens.name(item[0]);
  column.type = typeOf(item, tokens);
  column.comment = (comment && tokens.text(comment)) || undefined;
  if (table.runs.length === 0) column.fallback = constantOf(fallback, tokens);
  column.zoneDoubt = isUtc ? 'utcDefault' : undefined;
  column.generated = after('AS')[0]?.key === '(';
  const identity = clause(rest, tokens, 'AS', 'IDENTITY')?.group();
  if (identity) readFirstId(identity, tokens, table);
  if (identity || /^(?:small|big)?serial\d?$/.test(column.type)) column.counter = 'sequence';
  if (clause(rest, tokens, 'AUTO_INCREMENT')) column.counter = 'highest';
  declare(rest, tokens, table, column);
}

/** Adds a column or a constraint to the table. */
function add(item: Token[], tokens: SqlTokens, table: DumpTable, at = table.columns.length): void {
  if (isConstraint(item, tokens)) declare(item, tokens, table);
  else if (item.length > 0) {
    const column: DumpColumn = { name: '', type: '' };
    table.columns.splice(at, 0, column);
    define(column, item, tokens, table);
  }
}

function readFirstId(item: Token[], tokens: SqlTokens, table: DumpTable): void {
  const rest = clause(item, tokens, 'AUTO_INCREMENT') ?? clause(item, tokens, 'START', 'WITH');
  if (rest && /^\d+$/.test(rest.peek().key)) table.firstId = BigInt(rest.next().key);
}

/** Reads from after the opening bracket to the end of the statement. Returns the tables that it inherits from. */
export function readDefinition(tokens: SqlTokens, table: DumpTable): string[][] {
  do add(tokens.item(), tokens, table);
  while (tokens.take(','));
  tokens.take(')');
  const options = tokens.item(['PARTITION']);
  readFirstId(options, tokens, table);
  table.ignoresCase = ignoresCaseIn(options, tokens) ?? table.ignoresCase;
  table.comment = clause(options, tokens, 'COMMENT')?.name() || undefined;
  const parents: string[][] = [];
  for (const rest = clause(options, tokens, 'INHERITS'); rest?.take('(', ','); ) parents.push(rest.path());
  return parents;
}

/** Reads the rest of an ALTER TABLE, after the name. Returns false if it changes columns in an unsupported way. */
export function readAlteration(tokens: SqlTokens, table: DumpTable): boolean {
  do {
    const verb = tokens.peek().key;
    if (tokens.take('ADD', 'DROP', 'MODIFY', 'CHANGE', 'RENAME')) tokens.skip('COLUMN', 'IF', 'NOT', 'EXISTS');
    const item = tokens.item();
    const old = item[0] && named(table.columns, tokens.name(item[0]));
    const isPlaced = ['FIRST', 'AFTER'].some((key) => clause(item.slice(1), tokens, key));
    if (isConstraint(item, tokens)) {
      if (verb === 'ADD') declare(item, tokens, table);
    } else if (verb === 'MODIFY' && !isPlaced) define(old ?? { name: '', type: '' }, item, tokens, table);
    else if (!/^(?:ADD|DROP|MODIFY|CHANGE|RENAME)$/.test(verb)) readFirstId(item, tokens, table);
    else if (table.runs.length > 0 || item[0]?.key === '(') return false;
    else if (verb === 'DROP' && old) table.columns = table.columns.filter((column) => column !== old);
    else if (verb === 'ADD' && !old) {
      const before = named(table.columns, clause(item.slice(1), tokens, 'AFTER')?.name() ?? '');
      const at = before ? table.columns.indexOf(before) + 1 : 0;
      add(item, tokens, table, isPlaced ? at : table.columns.length);
    } else if (verb !== 'ADD') return false;
  } while (tokens.take(','));
  return true;
}
