import type { GroupField, GroupValues, MemberField, MemberValues, UserValues } from './records.js';

// Everything here is in the target's terms: its ids, its group kinds, and values as it stores them.

export interface Account {
  id: string;
  values: UserValues;
}

export interface Membership {
  id: string;
  values: MemberValues;
}

/** A group on the target. An empty field is '' or 0; one that the target does not show is left out. */
export interface GroupState {
  id: string;
  kind: string;
  values: GroupValues;
  /** By user id. Holds at least those of the queried ids who are members. */
  members: Map<string, MemberValues>;
}

export interface GroupQuery {
  id: string;
  kind: string;
  size: number;
  /** Who may be able to read the group, likeliest first, for targets that ask for an acting user. */
  readers: string[];
  /** The values that will be compared, which tell the target what to fetch. */
  values: GroupValues;
  members: Membership[];
  /** List everyone, not only `members`. */
  whole: boolean;
  /** Some targets take a further call to confirm that a group is gone. */
  expectedGone?: true;
}

export interface GroupDraft {
  /** Left out when the server assigns it. */
  id?: string;
  kind: string;
  values: GroupValues;
  members: string[];
}

export type Step =
  | { op: 'add'; members: Membership[] }
  | { op: 'promote' | 'demote' | 'remove'; members: Membership[] }
  | { op: 'transfer'; to: string }
  // In both edits `values` is the whole record, for targets that may clear what a call leaves out.
  | { op: 'edit-member'; id: string; fields: MemberField[]; values: MemberValues }
  | { op: 'edit-group'; fields: GroupField[]; values: GroupValues }
  | { op: 'dissolve' };

export type ItemResult = { outcome: 'already' } | { outcome: 'refused'; reason: string };

/** By id, the items of a call that were not simply written. */
export type ItemResults = Map<string, ItemResult>;

/** Translates operations into a vendor's calls. It neither paces nor retries: its gateway does. */
export interface Target {
  /** Makes one harmless call, which tells an outage from a record that the vendor chokes on. */
  ping(): Promise<void>;
  /** Returns the accounts that exist. Absent when the vendor has no such call. */
  readAccounts?(ids: string[]): Promise<Map<string, UserValues>>;
  createAccounts(accounts: Account[]): Promise<ItemResults>;
  updateAccounts(accounts: Account[]): Promise<ItemResults>;
  /** Present when the server assigns group ids. */
  listOwned?(owner: string): Promise<{ id: string; name: string }[]>;
  createGroup(draft: GroupDraft): Promise<{ id: string; results: ItemResults }>;
  apply(group: GroupState, step: Step): Promise<ItemResults>;
  /** Returns the groups that exist. */
  readGroups(queries: GroupQuery[]): Promise<Map<string, GroupState>>;
}
