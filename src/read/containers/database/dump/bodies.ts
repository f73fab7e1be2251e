import type { Syntax } from '../sql/syntax.js';
import { SqlTokens } from '../sql/tokens.js';
import type { Statement } from './splitter.js';

const ROUTINES = ['TRIGGER', 'FUNCTION', 'PROCEDURE', 'EVENT', 'RULE'];

/**
 * Tracks routine bodies that contain semicolons without quoting or DELIMITER: SQLite's triggers, and PostgreSQL's rules
 * and BEGIN ATOMIC. An INSERT in such a body does not add a row.
 */
export class RoutineBodies {
  /** The line of the routine whose body is open, or 0. */
  openedAt = 0;
  private brackets = 0;
  private inBlock = false;

  /** Whether the statement is a routine or a part of one. */
  holds({ bytes, line, delimiter }: Statement, syntax: Syntax): boolean {
    const tokens = new SqlTokens(bytes, syntax);
    if (this.inBlock) this.inBlock = !(tokens.take('END') && tokens.ended);
    else if (this.brackets > 0 || this.startsRoutine(tokens)) {
      if (delimiter.toString() === ';') this.follow(tokens);
    } else return false;
    this.openedAt = this.inBlock || this.brackets > 0 ? this.openedAt || line : 0;
    return true;
  }

  private startsRoutine(tokens: SqlTokens): boolean {
    if (!tokens.take('CREATE')) return false;
    tokens.skip('OR', 'REPLACE', 'TEMP', 'TEMPORARY');
    if (tokens.take('DEFINER'))
      for (let step = 0; step < 4 && !ROUTINES.includes(tokens.peek().key); step++) tokens.next();
    return tokens.take(...ROUTINES);
  }

  private follow(tokens: SqlTokens): void {
    while (!tokens.ended && !this.inBlock) {
      const { key } = tokens.next();
      if (key === '(') this.brackets++;
      else if (key === ')') this.brackets--;
      else if (key === 'BEGIN' && (tokens.syntax.dialect !== 'postgres' || tokens.take('ATOMIC'))) {
        this.inBlock = !tokens.take('END');
      }
    }
    if (this.inBlock || this.brackets < 0) this.brackets = 0;
  }
}
