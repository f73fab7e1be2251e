// Tracks the SET statements of a dump. They decide how its rows must be read.

import { say } from '../../../../lang/say.js';
import type { DatabaseOptions } from '../database.js';
import type { FaultMaker } from '../faults.js';
import type { DumpTool } from '../recognize.js';
import { type Charset, charsetNamed, UTF8 } from '../sql/charsets.js';
import type { Syntax } from '../sql/syntax.js';
import type { SqlTokens, Token } from '../sql/tokens.js';

const MOST_VARIABLES = 1000;
const SYNONYMS = new Map([
  ['NAMES', 'CHARACTER_SET_CLIENT'],
  ['CHARSET', 'CHARACTER_SET_CLIENT'],
  ['CHARACTER', 'CHARACTER_SET_CLIENT'],
  ['CLIENT_ENCODING', 'CHARACTER_SET_CLIENT'],
]);

/** Removes a variable from the start of `tokens`. Returns `@NAME` for a user variable, or the name of a setting. */
function takeVariable(tokens: Token[]): string {
  let signs = 0;
  while (signs < 2 && tokens[0]?.key === '@') signs += tokens.shift() ? 1 : 0;
  if (signs !== 1 && ['SESSION', 'LOCAL'].includes(tokens[0]?.key ?? ''))
    tokens.splice(0, tokens[1]?.key === '.' ? 2 : 1);
  const name = tokens.shift()?.raw.toUpperCase() ?? '';
  return signs === 1 ? `@${name}` : (SYNONYMS.get(name) ?? name);
}

export class DumpSession {
  syntax: Syntax;
  database: string | undefined;
  private readonly variables = new Map<string, string | undefined>();
  private readonly forced: Charset | undefined;

  constructor(
    dumpTool: DumpTool,
    private readonly options: DatabaseOptions,
    private readonly fault: FaultMaker,
  ) {
    // Navicat saves the file in the encoding that its header gives, whatever SET NAMES says.
    const saved = /File Encoding *: *([\w-]+)/.exec(dumpTool.comments)?.[1];
    this.forced = charsetNamed(options.encoding ?? saved ?? '');
    this.syntax = { dialect: dumpTool.dialect, backslashes: undefined, charset: UTF8 };
    this.update(1);
  }

  /** MySQL's zone for TIMESTAMP columns, unless it is left to the server. */
  get zone(): string | undefined {
    const zone = this.variables.get('TIME_ZONE');
    return /^(?:system|default)$/i.test(zone ?? '') ? undefined : zone;
  }

  /** The full path of a table, from its name in a statement. */
  locate(path: string[]): string[] {
    const isPostgres = this.syntax.dialect === 'postgres';
    const schema = isPostgres ? this.variables.get('SEARCH_PATH') || 'public' : undefined;
    const outer = [this.database, schema].filter((name) => name !== undefined);
    const depth = isPostgres && this.database !== undefined ? 3 : 2;
    return [...outer.slice(0, Math.max(0, depth - path.length)), ...path];
  }

  /** Reads what follows SET. Dumps save a setting in a variable, change it, and put it back. */
  set(tokens: SqlTokens, line: number): void {
    do {
      const item = tokens.item();
      const name = takeVariable(item);
      while (['=', ':', 'TO', 'SET'].includes(item[0]?.key ?? '') && item.length < 10) item.shift();
      const value = item[0]?.key === '@' ? this.variables.get(takeVariable(item)) : item[0] && tokens.name(item[0]);
      if (this.variables.size < MOST_VARIABLES || !name.startsWith('@')) this.variables.set(name, value);
    } while (tokens.take(','));
    this.update(line);
  }

  private update(line: number): void {
    const { dialect } = this.syntax;
    const stated = this.variables.get('CHARACTER_SET_CLIENT') ?? 'utf8';
    const charset = this.forced ?? (/^default$/i.test(stated) ? UTF8 : charsetNamed(stated));
    if (!charset) {
      const remedy = say('dumps.dumpInUtf8');
      throw this.fault('encoding', say('dumps.unknownCharset', { name: stated }), remedy, line);
    }
    const { escapes } = this.options;
    const backslashes = {
      mysql: !/NO_BACKSLASH_ESCAPES/i.test(this.variables.get('SQL_MODE') ?? ''),
      postgres: this.variables.get('STANDARD_CONFORMING_STRINGS') === 'off',
      sqlite: false,
      unknown: escapes && escapes === 'mysql',
    }[dialect ?? 'unknown'];
    this.syntax = { dialect, backslashes, charset };
  }
}
