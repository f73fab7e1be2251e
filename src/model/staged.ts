import type { GroupValues, MemberValues, UserValues } from './records.js';
import type { GroupNotes, MemberNotes, Origin, Problem } from './source.js';

export type StagedRow =
  | { kind: 'group'; values: GroupValues; at: Origin; notes?: GroupNotes }
  | { kind: 'member'; userId: string; values: MemberValues; at: Origin; notes?: MemberNotes };

/** Every row of one group, in source order. The key is '' for the rows that have no group id. */
export interface StagedGroup {
  key: string;
  rows: StagedRow[];
}

/** Every distinct profile given for one user, in source order. */
export interface StagedUser {
  key: string;
  profiles: { values: UserValues; at: Origin; problems?: Problem[] }[];
  memberships: number;
}
