import { type MergeContext, skip } from '../check/context.js';
import {
  type MergedUser,
  mergedGroups,
  mergedUsers,
  skipInvalid,
  skipRowsWithoutGroup,
} from '../check/merge-source.js';
import type { ExportEntry } from '../export/entries.js';
import type { Conversation, SkipReason } from '../model/history.js';
import type { InputSummary } from '../model/source.js';
import type { StagedSource } from '../model/staged.js';
import { detached, fieldsOf } from '../model/values.js';
import type { Spool } from '../state/scratch/scratch.js';

/** Checks the users, groups and members for an export, and collects those that have no error. */
export class GroupExport {
  private readonly invalidGroups = new Set<string>();
  private readonly invalidUsers = new Set<string>();
  /** Under `--groups`, the people of those groups. */
  private readonly chosen: Set<string> | undefined;
  private readonly messageFiles: string[];

  constructor(
    private readonly stage: StagedSource,
    inputs: readonly InputSummary[],
    isFiltered: boolean,
  ) {
    this.messageFiles = inputs.flatMap(({ file, fields }) => (fields.includes('sender_id') ? file : []));
    this.chosen = isFiltered && this.messageFiles.length > 0 ? new Set() : undefined;
  }

  /** Adds them to `entries` by id. Yields after each. */
  *gather(context: MergeContext, entries: Spool<ExportEntry>): Generator<void> {
    const { stage } = this;
    const { ledger } = context;
    for (const user of mergedUsers(context, stage)) {
      const { userKey: userId, values, error } = user;
      this.chosen?.add(detached(userId));
      if (error) {
        skip(ledger, user, error);
        this.invalidUsers.add(detached(userId));
      } else if (!this.isOnlyInMessages(user)) entries.add({ kind: 'user', userId, values }, 0, userId);
      yield;
    }
    skipRowsWithoutGroup(context, stage);
    for (const page of stage.groupPages()) {
      for (const group of mergedGroups(context, stage, page)) {
        const { groupKey: groupId, values } = group;
        if (skipInvalid(ledger, group)) {
          this.invalidGroups.add(detached(groupId));
          continue;
        }
        const members = group.members.flatMap(({ userKey, values, error }) =>
          error ? [] : [{ userId: userKey, values }],
        );
        members.sort((a, b) => (a.userId < b.userId ? -1 : 1));
        // A list that lost an invalid row must not tell a later sync that the member has left.
        const listComplete =
          group.list === 'complete' && members.length === group.members.length && !stage.hasRowsWithoutGroup;
        entries.add({ kind: 'group', group: { groupId, values, members, listComplete } }, 1, groupId);
        yield;
      }
    }
  }

  /** Why a message is skipped with its group or its users, if it is. Call it only after `gather`. */
  whyLeftOut({ group, people }: Conversation, sender: string): SkipReason | undefined {
    if (group !== undefined && this.invalidGroups.has(group)) return 'groupLeftOut';
    if (people?.some((key) => this.chosen?.has(key) === false)) return 'notChosen';
    return (people ?? [sender]).some((key) => this.invalidUsers.has(key)) ? 'noAccount' : undefined;
  }

  /** Such a user is not exported: a record would give them an account even if their messages are too old to migrate. */
  private isOnlyInMessages({ hasRow, memberships, values, at }: MergedUser): boolean {
    if (hasRow || memberships > 0 || fieldsOf(values).length > 0) return false;
    return this.messageFiles.some((file) => at.file === file || at.file.startsWith(`${file}#`));
  }
}
