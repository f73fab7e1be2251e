// mysqldump and pg_dump announce each table's rows in a comment, even if there are none. That shows what they left out.

import { say } from '../../../../lang/say.js';
import type { Message } from '../../../../model/message.js';
import type { Origin } from '../recognize.js';
import { type Catalog, type DumpTable, familyOf } from './catalog.js';
import type { Session } from './session.js';

const MYSQL_DATA = /^-- Dumping data for table (?:`(.+)`|"(.+)"|'(.+)'|(\S+))/;
const POSTGRES_DATA = /^-- Data for Name: (.+?); Type: TABLE DATA; Schema: (.+?);/;
/** The condition is not shown, as it may hold anything. */
const CONDITION = /^-- WHERE:(?! *(?:1(?: ?= ?1)?|true) *\r?\n)/i;

export class Sections {
  private readonly announced = new Set<string>();
  private readonly filtered = new Set<string>();
  private last = '';
  private hasRows: boolean | undefined;

  constructor(
    private readonly origin: Origin,
    private readonly catalog: Catalog,
    private readonly session: Session,
  ) {}

  /** Takes the start of a comment. */
  see(text: string): void {
    if (CONDITION.test(text)) this.filtered.add(this.last);
    const mysql = MYSQL_DATA.exec(text)?.slice(1).find(Boolean)?.replaceAll('``', '`');
    const [, name, schema] = POSTGRES_DATA.exec(text) ?? [];
    const path = mysql ? [mysql] : name && schema && [schema, name];
    if (!path) return;
    this.last = this.session.locate(path).join('\0');
    this.announced.add(this.last);
  }

  /** For after the last statement. */
  gapIn(table: DumpTable): Message | undefined {
    this.hasRows ??= this.catalog.tables.some(({ runs }) => runs.length > 0);
    // Rows that were never announced mean that the comments were stripped.
    const announces = /dump$/.test(this.origin.tool) && (this.announced.size > 0 || !this.hasRows);
    for (const { path, runs, children, strayPartition } of familyOf(table)) {
      const id = path.join('\0');
      const name = path.at(-1) ?? '';
      if (this.filtered.has(id)) return say('dumps.partial.filtered', { table: name });
      if (strayPartition) return say('dumps.partial.noData', { table: strayPartition });
      const isAccounted = runs.length > 0 || this.announced.has(id) || children.some(({ isPartition }) => isPartition);
      if (announces && !isAccounted) return say('dumps.partial.noData', { table: name });
    }
    return undefined;
  }
}
