// Collects what the audit needs to know about all rows, in bounded memory.

import type { ContactNotes, GroupNotes, MemberNotes } from '../../model/source.js';
import { detached, hashOf, type Value, type Values } from '../../model/values.js';
import type { Mapping } from '../mapping.js';
import { type Cell, cellText } from '../values/cell.js';
import { StatedPages } from './stated-pages.js';
import { StatedTotals } from './stated-totals.js';

const MOST_ROWS = 8000;
const MOST_ROWS_OF_A_GROUP = 200;
const MOST_USERS = 50_000;
const LONGEST_CELL = 80;

/** `direct`: the row belongs to a one-to-one chat. */
export type Notes = GroupNotes & MemberNotes & ContactNotes & { direct?: true };

export interface SourceRow {
  mapping: Mapping;
  cells: readonly Cell[];
}

/** One row of a sampled group. */
export interface SampledRow {
  /** '' on the group's own row. */
  userId: string;
  isGone: boolean;
  isDirect: boolean;
  role: string;
  owner: string;
  hasName: boolean;
  /** Undefined for a member from a list of members. */
  mapping: Mapping | undefined;
  cells: string[];
}

/** A `SampledRow` in the form that is quickest to copy. */
type KeptRow = [
  userId: string,
  isGone: boolean,
  isDirect: boolean,
  hasName: boolean,
  role: Value,
  owner: Value,
  ...cells: string[],
];

export interface SampledGroup {
  id: string;
  rows: SampledRow[];
  /** The sample has all rows of the group. */
  isWhole: boolean;
}

/**
 * Samples the rows of some groups, and the ids of some users. They are chosen by a hash of the id, so tables may come
 * in any order. When the sample is too large, half of it is dropped.
 */
export class Tally {
  readonly totals = new StatedTotals();
  readonly pages = new StatedPages();
  /** Numbers the rows of logs that have no times, across their files. */
  events = 0;
  private readonly kept = new Map<string, { mapping: Mapping | undefined; json: string }[]>();
  private rows = 0;
  private groupMask = 0;
  private readonly users = new Set<number>();
  private userMask = 0;

  addUser(userId: string): void {
    const hash = hashOf(userId);
    if ((hash & this.userMask) !== 0 || this.users.add(hash).size <= MOST_USERS) return;
    this.userMask = this.userMask * 2 + 1;
    for (const other of this.users) if ((other & this.userMask) !== 0) this.users.delete(other);
  }

  /** Whether a table of users has this id. Undefined where the tally cannot tell. */
  isUser(userId: string): boolean | undefined {
    const hash = hashOf(userId);
    return this.users.size > 0 && (hash & this.userMask) === 0 ? this.users.has(hash) : undefined;
  }

  get hasGroups(): boolean {
    return this.rows > 0 || this.groupMask > 0;
  }

  /** Whether the user has a row in the group, or had one. Undefined where the tally cannot tell. */
  isMember(groupId: string, userId: string): boolean | undefined {
    const rows = this.kept.get(groupId) ?? [];
    const start = `[${JSON.stringify(userId)},`;
    if (rows.some(({ json }) => json.startsWith(start))) return true;
    return rows.length < MOST_ROWS_OF_A_GROUP && rows.some(({ json }) => !json.startsWith('["",')) ? false : undefined;
  }

  add(groupId: string, userId: string, values: Values, notes: Notes, row: SourceRow | undefined): void {
    if (groupId === '' || (hashOf(groupId) & this.groupMask) !== 0) return;
    const rows = this.kept.get(groupId) ?? [];
    if (userId !== '' && rows.length >= MOST_ROWS_OF_A_GROUP) return;
    // Copies, since a slice would keep its whole chunk of the file alive.
    if (rows.length === 0) this.kept.set(detached(groupId), rows);
    const { owner, group_name } = notes.group ?? values;
    const isGone = notes.gone === true;
    const isDirect = notes.direct === true;
    const kept: KeptRow = [userId, isGone, isDirect, Boolean(group_name), values.role ?? '', owner ?? ''];
    for (const cell of row?.cells ?? []) kept.push(cellText(cell).slice(0, LONGEST_CELL));
    rows.push({ mapping: row?.mapping, json: JSON.stringify(kept) });
    if (++this.rows > MOST_ROWS && this.kept.size > 1) this.dropHalf();
  }

  groups(): SampledGroup[] {
    return [...this.kept].map(([id, rows]) => ({
      id,
      rows: rows.map(({ mapping, json }): SampledRow => {
        const [userId, isGone, isDirect, hasName, role, owner, ...texts] = JSON.parse(json) as KeptRow;
        const cells = texts.map((text) => text.trim());
        return { userId, isGone, isDirect, hasName, role: String(role), owner: String(owner), mapping, cells };
      }),
      isWhole: rows.length < MOST_ROWS_OF_A_GROUP,
    }));
  }

  private dropHalf(): void {
    this.groupMask = this.groupMask * 2 + 1;
    for (const [id, rows] of this.kept)
      if ((hashOf(id) & this.groupMask) !== 0 && this.kept.delete(id)) this.rows -= rows.length;
  }
}
