import type { FriendContents } from '../types.js';
import { merge } from './merge.js';

/** One direction of a friendship. */
export interface SandboxFriend extends FriendContents {
  wording: string;
  /** By the vendor's own tags or field names. */
  custom: Record<string, string>;
  updatedAt: number;
}

/** Lists that store only the time of each entry. `silenced` is do-not-disturb; `requests` are those received. */
export type TimedList = 'blocks' | 'silenced' | 'requests';

/** A null value removes the row. */
export type ContactChange =
  | [kind: 'friend', owner: string, other: string, patch: Partial<SandboxFriend> | null]
  | [kind: 'former-friend', owner: string, other: string, remark: string | null]
  | [kind: 'listed', list: TimedList, owner: string, other: string, at: number | null]
  | [kind: 'folder', owner: string, name: string, exists: true | null];

const NO_ROWS: ReadonlyMap<string, never> = new Map<string, never>();
const BLANK: SandboxFriend = { remark: '', folders: [], addedAt: 0, source: '', wording: '', custom: {}, updatedAt: 0 };

/** One list for each owner who has any rows. */
export class Lists<T> {
  readonly byOwner = new Map<string, Map<string, T>>();
  private readonly versions = new Map<string, number>();

  of(owner: string): ReadonlyMap<string, T> {
    return this.byOwner.get(owner) ?? NO_ROWS;
  }

  has(owner: string, key: string): boolean {
    return this.of(owner).has(key);
  }

  /** A number that increases with every change to the owner's list. */
  version(owner: string): number {
    return this.versions.get(owner) ?? 0;
  }

  put(owner: string, key: string, value: T | null): void {
    const rows = this.byOwner.get(owner) ?? new Map<string, T>();
    if (value === null) rows.delete(key);
    else rows.set(key, value);
    if (rows.size > 0) this.byOwner.set(owner, rows);
    else this.byOwner.delete(owner);
    this.versions.set(owner, this.version(owner) + 1);
  }
}

/** All friend and block lists. Only `State` changes them, so that every change reaches the journal. */
export class Contacts {
  readonly friends = new Lists<SandboxFriend>();
  /** The remark that is kept after a friendship ends. */
  readonly formerFriends = new Lists<string>();
  readonly blocks = new Lists<number>();
  readonly silenced = new Lists<number>();
  readonly requests = new Lists<number>();
  /** Stored separately from the friends, because a folder can be empty. */
  readonly folders = new Lists<true>();

  replay(change: ContactChange): void {
    switch (change[0]) {
      case 'friend':
        this.putFriend(change[1], change[2], change[3]);
        break;
      case 'former-friend':
        this.formerFriends.put(change[1], change[2], change[3]);
        break;
      case 'listed':
        this[change[1]].put(change[2], change[3], change[4]);
        break;
      case 'folder':
        this.folders.put(change[1], change[2], change[3]);
        break;
      default:
        throw new Error('unknown kind of change');
    }
  }

  /** Removes a user by scanning every list. This is rare, and a reverse index would double the memory. */
  forget(user: string): void {
    this.folders.byOwner.delete(user);
    for (const lists of [this.friends, this.formerFriends, this.blocks, this.silenced, this.requests]) {
      lists.byOwner.delete(user);
      for (const [owner, rows] of lists.byOwner) if (rows.has(user)) lists.put(owner, user, null);
    }
  }

  private putFriend(owner: string, other: string, patch: Partial<SandboxFriend> | null): void {
    const old = this.friends.of(owner).get(other) ?? BLANK;
    this.friends.put(owner, other, patch && merge({ ...old }, patch));
    for (const name of patch?.folders ?? []) this.folders.put(owner, name, true);
  }
}
