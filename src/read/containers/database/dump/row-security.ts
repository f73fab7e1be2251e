// Detects rows hidden by row-level security. pg_dump normally fails if a policy hides rows. With --enable-row-security
// it dumps only the visible rows, and writes `SET row_security = on`.

import { say } from '../../../../lang/say.js';
import type { Message } from '../../../../model/message.js';
import type { SqlTokens } from '../sql/tokens.js';
import type { DumpTable } from './catalog.js';
import type { DumpSession } from './session.js';

const TURNS_ON = /^SET\s+row_security\s*(?:=|TO\s)\s*'?(?:on|true)\b/i;
const ENABLES = /^ALTER\s+TABLE\s.+\sENABLE\s+ROW\s+LEVEL\s+SECURITY\b/is;

export class RowSecurity {
  private isOn = false;
  private readonly secured = new Set<string>();

  constructor(private readonly session: DumpSession) {}

  /** Takes the start of a statement, and its first tokens if they are needed. */
  see(text: string, tokensOf: () => SqlTokens): void {
    this.isOn ||= TURNS_ON.test(text);
    if (!ENABLES.test(text)) return;
    const tokens = tokensOf();
    tokens.skip('ALTER', 'TABLE', 'IF', 'EXISTS', 'ONLY');
    this.secured.add(this.session.locate(tokens.path()).join('\0'));
  }

  /** Why the table may lack rows. Call this after the last statement. */
  gapIn({ path, runs, children, defined }: DumpTable): Message | undefined {
    // The rows of a partitioned table are dumped from its partitions, to which its own policies do not apply.
    if (!this.isOn || (runs.length === 0 && children.some(({ isPartition }) => isPartition))) return undefined;
    const table = path.at(-1) ?? '';
    if (this.secured.has(path.join('\0'))) return say('dumps.partial.policy', { table });
    // --data-only, --section and --no-policies leave out the policies of all tables, and no mark says so.
    return defined && this.secured.size > 0 ? undefined : say('dumps.partial.unknownPolicy', { table });
  }
}
