import type { Accounts } from '../check/users.js';
import { CONTACT_KINDS } from '../model/contacts.js';
import { hasAccount } from '../model/known.js';
import { chunks, fieldsOf } from '../model/values.js';
import { accountLeft } from '../plan/open-findings.js';
import type { UserGoal } from '../plan/users.js';
import type { LoadedSource } from './load-source.js';
import type { OpenTarget } from './open-target.js';
import type { SyncNotes } from './sync-notes.js';

const PAGE = 1000;

/** Finds the checkpoint's users who have left the source. The source's users must be checked first. */
export class AbsentUsers {
  private readonly isComplete: boolean;

  constructor(
    private readonly target: OpenTarget,
    private readonly source: LoadedSource,
    private readonly accounts: Accounts,
  ) {
    this.isComplete = !target.only && !source.partial;
  }

  /** The `keys` that are marked as deleted, or that are in neither the users' table nor any other row. */
  deletedAmong(keys: string[]): Set<string> {
    const { stage, hasUserTable } = this.source;
    const absent = this.isComplete && hasUserTable ? [...stage.absentUsers(['', ...keys])] : [];
    // A user's row without a readable id could be anyone's.
    const erased = absent.includes('') ? absent.filter((key) => !this.accounts.isRespelled(key)) : [];
    return new Set([...erased, ...keys.filter((key) => stage.isDeleted(key))]);
  }

  /** Reports absent users and marks them as gone, so that no repair restores one. Accounts are never deleted. */
  *note(notes: SyncNotes): Generator<UserGoal> {
    const { accounts, isComplete } = this;
    const { checkpoint } = this.target;
    const { stage, hasUserTable, contacts, history } = this.source;
    const at = { file: checkpoint.path, line: 0 };
    // Without a table of users, some may be named only by the contacts that this run does not read.
    const skipsContacts =
      !hasUserTable &&
      CONTACT_KINDS.some((kind) => !contacts?.stated.includes(kind) && checkpoint.contacts.hasAny(kind));
    // A sender may have no row even if there is a table of users.
    const skipsSenders = !history?.isStated && checkpoint.messages.hasAny();
    const mayLackSome = (isComplete || stage.hasDeletedUsers) && accounts.current < checkpoint.currentUserCount();
    for (const keys of chunks(mayLackSome ? stage.absentUsers(checkpoint.userKeys()) : [], PAGE)) {
      for (const user of checkpoint.users(keys).values()) {
        const { key, id, values, leftSource, spelling = key } = user;
        const deleted = stage.isDeleted(spelling) || undefined;
        const mayBeSender = skipsSenders && (!hasUserTable || fieldsOf(values).length === 0);
        const hasLeft = deleted || (isComplete && !skipsContacts && !mayBeSender && !notes.postponedUsers.has(key));
        if (leftSource || accounts.isRespelled(key) || !hasLeft) continue;
        yield { action: 'record', key, id, values, known: { ...user, leftSource: true, deleted }, at };
        if (hasAccount(user)) notes.reportOnce(accountLeft(user));
      }
    }
  }
}
