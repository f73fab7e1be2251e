import type { GroupType, GroupValues } from './records.js';
import type { Value } from './values.js';

/** The fields that say how people get into a group. */
export type Policies = Pick<GroupValues, 'join_policy' | 'invite_policy' | 'invitee_consent'>;

const MEMBERS_ADD_PEOPLE = { invite_policy: 'all', invitee_consent: 'none' } as const;

/** How people get into a group of each type, at the vendors that have the type, unless the group says otherwise. */
export const IMPLIED_POLICIES: Readonly<Record<GroupType, Policies>> = {
  private: { join_policy: 'closed', ...MEMBERS_ADD_PEOPLE },
  public: { join_policy: 'approval' },
  chatroom: { join_policy: 'open' },
  community: { join_policy: 'open', ...MEMBERS_ADD_PEOPLE },
  avchatroom: { join_policy: 'open' },
  bchatroom: { join_policy: 'open' },
  discussion: { join_policy: 'closed', ...MEMBERS_ADD_PEOPLE },
  // iFlytek's type 1. A NetEase team states its policy, and with `approval` an admin still decides who gets in.
  advanced: { join_policy: 'approval', invite_policy: 'approval', invitee_consent: 'needed' },
  super: { join_policy: 'approval', invite_policy: 'admins', invitee_consent: 'needed' },
};

/** The values of each policy, from the most closed. */
const BY_OPENNESS: Readonly<Record<keyof Policies, readonly Value[]>> = {
  join_policy: ['closed', 'approval', 'open'],
  invite_policy: ['none', 'admins', 'approval', 'all'],
  invitee_consent: ['needed', 'none'],
};

export const POLICY_FIELDS = Object.keys(BY_OPENNESS) as (keyof Policies)[];

/** False if either value is unknown. */
export function isMoreClosed(field: keyof Policies, value: Value | undefined, than: Value | undefined): boolean {
  return !!value && !!than && BY_OPENNESS[field].indexOf(value) < BY_OPENNESS[field].indexOf(than);
}
