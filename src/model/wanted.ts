import type { GroupField, GroupValues, MemberValues, UserValues } from './records.js';
import type { Origin } from './source.js';

// The checked source, with ids and values as the target would store them. Blank values are left out.

export interface WantedUser {
  key: string;
  id: string;
  values: UserValues;
  /** The source's id, where it differs by case from the `key` that the checkpoint has. */
  spelling?: string;
  inGroups: boolean;
  at: Origin;
}

export interface WantedMember {
  key: string;
  id: string;
  values: MemberValues;
  at: Origin;
  /** The source states no role, so one that the member already has stays. */
  roleAssumed?: true;
}

export interface WantedGroup {
  key: string;
  /** Absent while the server has yet to assign it. */
  id?: string;
  kind: string;
  values: GroupValues;
  /** The values that are our defaults rather than the source's. */
  assumed: GroupField[];
  members: WantedMember[];
  /** Whether a member who is not among `members` has really left the source. */
  hasLeft(userKey: string): boolean;
  /** Who made the group, if they are left out because they have no member row. */
  absentCreator?: string | undefined;
  ownerPicked: boolean;
  at: Origin;
}
