// Detects tables whose rows were left out. mysqldump and pg_dump announce each table's rows in a comment, even if none.

import { say } from '../../../../lang/say.js';
import type { Message } from '../../../../model/message.js';
import type { DumpTool } from '../recognize.js';
import type { SqlTokens } from '../sql/tokens.js';
import { type Catalog, type DumpTable, familyOf } from './catalog.js';
import { RowSecurity } from './row-security.js';
import type { DumpSession } from './session.js';

const MYSQL_DATA = /^-- Dumping data for table (?:`(.+)`|"(.+)"|'(.+)'|(\S+))/;
const POSTGRES_DATA = /^-- Data for Name: (.+?); Type: TABLE DATA; Schema: (.+?);/;
/** Matches the comment for `--where`. Findings do not quote the condition, because it may contain anything. */
const CONDITION = /^-- WHERE:(?! *(?:1(?: ?= ?1)?|true) *\r?\n)/i;
/** Of the tools that lock tables, only mysqldump writes this. Others put no marks around an empty table. */
const MYSQLDUMP = /^SET @saved_cs_client\b/;
/** sqlite3 spells it this way only in `.recover`, which silently skips damaged pages. */
const RECOVERY = /^PRAGMA writable_schema = on$/;
/** What older versions of sqlite3 write when `.dump` finds damage. */
const DAMAGE = /^\/\*{4,} (?:CORRUPTION )?ERROR\b/;

export class Sections {
  private readonly announced = new Set<string>();
  private readonly filtered = new Set<string>();
  private last = '';
  private hasRows: boolean | undefined;
  private isMysqldump: boolean;
  /** Why every table may lack rows. */
  private loss: Message | undefined;
  private readonly security: RowSecurity;

  constructor(
    private readonly dumpTool: DumpTool,
    private readonly catalog: Catalog,
    private readonly session: DumpSession,
    /** The tables that have marks around their rows, such as LOCK TABLES. */
    private readonly marked: ReadonlySet<string>,
  ) {
    this.isMysqldump = dumpTool.dialect === 'mysql' && /dump$/.test(dumpTool.tool);
    this.security = new RowSecurity(session);
  }

  /** Takes the start of a comment. */
  see(text: string): void {
    if (DAMAGE.test(text)) this.loss = say('dumps.partial.damaged');
    if (CONDITION.test(text)) this.filtered.add(this.last);
    const mysql = MYSQL_DATA.exec(text)?.slice(1).find(Boolean)?.replaceAll('``', '`');
    const [, name, schema] = POSTGRES_DATA.exec(text) ?? [];
    const path = mysql ? [mysql] : name && schema && [schema, name];
    if (!path) return;
    this.last = this.session.locate(path).join('\0');
    this.announced.add(this.last);
  }

  /** Takes the start of a statement that holds no rows, and its first tokens if they are needed. */
  seeStatement(text: string, tokensOf: () => SqlTokens): void {
    this.isMysqldump ||= MYSQLDUMP.test(text);
    if (RECOVERY.test(text)) this.loss = say('dumps.partial.recovered');
    this.security.see(text, tokensOf);
  }

  /** Why the table may lack rows. Call this after the last statement. */
  gapIn(table: DumpTable): Message | undefined {
    if (this.loss) return this.loss;
    this.hasRows ??= this.catalog.tables.some(({ runs }) => runs.length > 0);
    // Rows that were never announced mean that the comments were stripped.
    const announces = /dump$/.test(this.dumpTool.tool) && (this.announced.size > 0 || !this.hasRows);
    // mysqldump announces a table before it asks for the rows, and writes the marks only if the server gives them.
    const marks = this.isMysqldump && (this.marked.size > 0 || !this.hasRows);
    for (const member of familyOf(table)) {
      const { path, runs, children, strayPartition } = member;
      const id = path.join('\0');
      const name = path.at(-1) ?? '';
      if (this.filtered.has(id)) return say('dumps.partial.filtered', { table: name });
      if (strayPartition) return say('dumps.partial.noData', { table: strayPartition });
      const isAccounted = runs.length > 0 || this.announced.has(id) || children.some(({ isPartition }) => isPartition);
      const isUnmarked = marks && runs.length === 0 && !this.marked.has(id);
      if ((announces && !isAccounted) || isUnmarked) return say('dumps.partial.noData', { table: name });
      const hidden = this.security.gapIn(member);
      if (hidden) return hidden;
    }
    return undefined;
  }
}
