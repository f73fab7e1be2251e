import type { Contents, FriendContents, GroupContents, MemberContents, UserContents } from '../types.js';
import { type ContactChange, Contacts, type SandboxFriend } from './contacts.js';
import { type ConversationChange, Conversations } from './conversations.js';
import { GroupHistory, type GroupHistoryChange } from './group-history.js';
import { merge } from './merge.js';

export const MUTED_FOREVER = 4294967295;

export type GroupProfile = Omit<GroupContents, 'id' | 'owner' | 'invited' | 'members'>;
export type MemberProfile = Omit<MemberContents, 'mutedUntil'>;

export interface SandboxMember extends MemberProfile {
  id: string;
  /** The member's index in `joinOrder`. */
  slot: number;
}

export interface Invitation {
  stage: 'invited' | 'accepted' | 'applied';
  inviter: string;
}

export interface SandboxGroup extends GroupProfile {
  id: string;
  /** Increases with each created group, so it can serve as a cursor. */
  serial: number;
  owner: string;
  admins: Set<string>;
  members: Map<string, SandboxMember>;
  /** Members in joining order. One who leaves becomes a hole, so cursors stay valid and reading a page stays cheap. */
  joinOrder: (SandboxMember | undefined)[];
  /** Stored separately from the members, because a mute can last after the member leaves. */
  mutes: Map<string, number>;
  invitations: Map<string, Invitation>;
  messages: GroupHistory;
}

export type StateChange =
  | [kind: 'user', id: string, patch: Partial<UserContents>]
  | [kind: 'delete-user', id: string]
  | [kind: 'group', id: string, patch: Partial<GroupProfile>]
  | [kind: 'dissolve', id: string]
  | [kind: 'member', group: string, user: string, patch: Partial<MemberProfile>]
  | [kind: 'leave', group: string, user: string]
  | [kind: 'mute', group: string, user: string, until: number]
  | [kind: 'invitation', group: string, user: string, invitation: Invitation | null]
  | [kind: 'message', group: string, at: number | null]
  | [kind: 'count', name: string, step: number]
  | GroupHistoryChange
  | ConversationChange
  | ContactChange;

const NO_GROUPS: ReadonlySet<SandboxGroup> = new Set();

/** The sandbox's data. Every write is a `StateChange`, so that replaying the journal rebuilds it exactly. */
export class State {
  readonly users = new Map<string, UserContents>();
  readonly groups = new Map<string, SandboxGroup>();
  readonly contacts = new Contacts();
  readonly conversations = new Conversations();
  groupsEverMade = 0;
  private readonly groupsByUser = new Map<string, Set<SandboxGroup>>();
  private readonly spellings = new Map<string, string>();
  private readonly counts = new Map<string, number>();
  private unsaved: StateChange[] = [];

  change(...change: StateChange): void {
    this.replay(change);
    this.unsaved.push(change);
  }

  takeUnsaved(): StateChange[] {
    const changes = this.unsaved;
    this.unsaved = [];
    return changes;
  }

  groupsOf(user: string): ReadonlySet<SandboxGroup> {
    return this.groupsByUser.get(user) ?? NO_GROUPS;
  }

  count(name: string): number {
    return this.counts.get(name) ?? 0;
  }

  /** The spelling under which an account was first made, whatever the case of `id`. */
  spelling(id: string): string {
    return this.spellings.get(id.toLowerCase()) ?? id;
  }

  group(id: string): SandboxGroup {
    const group = this.groups.get(id);
    if (!group) throw new Error(`no group ${id}`);
    return group;
  }

  replay(change: StateChange): void {
    switch (change[0]) {
      case 'user':
        this.putUser(change[1], change[2]);
        break;
      case 'delete-user':
        this.users.delete(change[1]);
        this.contacts.forget(change[1]);
        this.conversations.forget(change[1]);
        this.spellings.delete(change[1].toLowerCase());
        break;
      case 'group':
        this.putGroup(change[1], change[2]);
        break;
      case 'dissolve':
        this.dissolve(this.group(change[1]));
        break;
      case 'member':
        this.putMember(this.group(change[1]), change[2], change[3]);
        break;
      case 'leave':
        this.leave(this.group(change[1]), change[2]);
        break;
      case 'mute':
        if (change[3] === 0) this.group(change[1]).mutes.delete(change[2]);
        else this.group(change[1]).mutes.set(change[2], change[3]);
        break;
      case 'invitation':
        if (change[3]) this.group(change[1]).invitations.set(change[2], change[3]);
        else this.group(change[1]).invitations.delete(change[2]);
        break;
      case 'message':
        this.group(change[1]).messages.replayBare(change[2]);
        break;
      case 'post':
      case 'recall':
      case 'read':
        this.group(change[1]).messages.replay(change);
        break;
      case 'direct':
      case 'direct-mark':
      case 'direct-clear':
      case 'recent':
        this.conversations.replay(change);
        break;
      case 'count':
        this.counts.set(change[1], this.count(change[1]) + change[2]);
        break;
      default:
        this.contacts.replay(change);
    }
  }

  /** Returns a copy, which later calls do not change. */
  contents(): Contents {
    return {
      users: byId(this.users, (user) => ({ ...user })),
      groups: [...this.groups.values()].map(groupContents),
      friends: byId(this.contacts.friends.byOwner, (rows) => byId(rows, friendContents)),
      blocks: byId(this.contacts.blocks.byOwner, (rows) => [...rows.keys()]),
    };
  }

  private putUser(id: string, patch: Partial<UserContents>): void {
    this.users.set(id, merge(this.users.get(id) ?? { name: '', avatar: '', custom: '' }, patch));
    if (!this.spellings.has(id.toLowerCase())) this.spellings.set(id.toLowerCase(), id);
  }

  private putGroup(id: string, { settings = {}, ...profile }: Partial<GroupProfile>): void {
    const group = this.groups.get(id) ?? emptyGroup(id, ++this.groupsEverMade);
    merge(merge(group, profile).settings, settings);
    this.groups.set(id, group);
  }

  private dissolve(group: SandboxGroup): void {
    for (const user of group.members.keys()) this.groupsByUser.get(user)?.delete(group);
    this.groups.delete(group.id);
  }

  private putMember(group: SandboxGroup, id: string, patch: Partial<MemberProfile>): void {
    let member = group.members.get(id);
    if (!member) {
      member = { id, slot: group.joinOrder.length, role: 'member', joinTime: 0, nameCard: '', notify: '', custom: '' };
      group.members.set(id, member);
      group.joinOrder.push(member);
      group.messages.setPosition(id, group.messages.count);
      group.invitations.delete(id);
      this.groupsByUser.set(id, (this.groupsByUser.get(id) ?? new Set<SandboxGroup>()).add(group));
    }
    merge(member, patch);
    clearRole(group, id);
    if (member.role === 'owner') group.owner = id;
    if (member.role === 'admin') group.admins.add(id);
  }

  private leave(group: SandboxGroup, id: string): void {
    const member = group.members.get(id);
    if (!member) return;
    group.joinOrder[member.slot] = undefined;
    group.members.delete(id);
    clearRole(group, id);
    this.groupsByUser.get(id)?.delete(group);
  }
}

function clearRole(group: SandboxGroup, id: string): void {
  group.admins.delete(id);
  if (group.owner === id) group.owner = '';
}

function emptyGroup(id: string, serial: number): SandboxGroup {
  return {
    id,
    serial,
    type: '',
    name: '',
    owner: '',
    introduction: '',
    announcement: '',
    avatar: '',
    capacity: 0,
    createdAt: 0,
    settings: {},
    admins: new Set(),
    members: new Map(),
    joinOrder: [],
    mutes: new Map(),
    invitations: new Map(),
    messages: new GroupHistory(),
  };
}

/** Converts a map to an object with no prototype, so that ids such as `__proto__` are ordinary keys. */
export function byId<T, R>(items: Map<string, T>, convert: (item: T) => R): Record<string, R> {
  const record: Record<string, R> = Object.create(null);
  for (const [id, item] of items) record[id] = convert(item);
  return record;
}

function friendContents({ remark, folders, addedAt, source }: SandboxFriend): FriendContents {
  return { remark, folders: [...folders], addedAt, source };
}

function groupContents(group: SandboxGroup): GroupContents {
  const { serial: _serial, admins: _admins, joinOrder: _roll, messages: _messages, ...shown } = group;
  const { members, mutes, invitations, settings, ...profile } = shown;
  return {
    ...profile,
    settings: structuredClone(settings),
    invited: [...invitations.keys()],
    members: byId(members, ({ id, role, joinTime, nameCard, notify, custom }) => ({
      role,
      joinTime,
      nameCard,
      mutedUntil: mutes.get(id) ?? 0,
      notify,
      custom: typeof custom === 'string' ? custom : { ...custom },
    })),
  };
}
