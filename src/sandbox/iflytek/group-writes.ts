import { z } from 'zod';
import { applyBatch } from '../core/batch.js';
import { Refusal } from '../core/service.js';
import {
  action,
  actionOnMembers,
  DISCUSSION,
  findGroup,
  gidInReply,
  groupType,
  id,
  join,
  refuseDiscussion,
  requireRole,
  requireUser,
} from './rules.js';
import { type IflytekContext, type IflytekSettings, write } from './settings.js';

const FIRST_GID = 1_000_000_001;
const text = z.string().optional();

const notInGroup = (): Refusal => new Refusal(31004, 'the user is not in the group');

function setRoles(
  context: IflytekContext,
  input: z.infer<typeof actionOnMembers>,
  role: 'admin' | 'member',
): undefined {
  const group = findGroup(context, input);
  if (!context.settings.discussionAdmins) refuseDiscussion(group);
  requireRole(group, input.uid, 'owner');
  applyBatch(input.members, {
    mode: context.settings.memberFailure,
    check: (user) => {
      const current = group.members.get(user)?.role;
      if (!current) return notInGroup();
      if (current === 'owner') return new Refusal(31005, 'not permitted');
      if (current !== role) return undefined;
      return role === 'admin' ? new Refusal(31013, 'already an admin') : new Refusal(31004, 'not an admin');
    },
    apply: (user) => {
      context.state.change('member', group.id, user, { role });
      context.notified = true;
    },
  });
}

/** What `edit` stores for a field; `undefined` keeps the old value. */
function edited({ editClearsOmitted, editEmpty }: IflytekSettings, value: string | undefined): string | undefined {
  if (value === undefined) return editClearsOmitted ? '' : undefined;
  if (value === '' && editEmpty === 'refuse') throw new Refusal(30003, 'a field is empty');
  return value === '' && editEmpty === 'ignore' ? undefined : value;
}

export const groupWrites = {
  'group/create': write(z.strictObject({ owner: id, gname: z.string().min(1), type: groupType }), (context, input) => {
    const { state, settings, now } = context;
    requireUser(context, input.owner);
    const gid = `${settings.gidForm === 'prefixed' ? 'gid' : ''}${FIRST_GID + state.groupsEverMade}`;
    state.change('group', gid, {
      type: input.type,
      name: input.gname,
      capacity: settings.memberCap,
      createdAt: now,
      settings: { custom: '' },
    });
    join(context, gid, input.owner, 'owner');
    return { gid: gidInReply(settings, gid) };
  }),

  'group/edit': write(
    action.extend({
      gname: z.string().min(1).optional(),
      announcement: text,
      describe: text,
      icon: text,
      custom: text,
    }),
    (context, input) => {
      const { state, settings } = context;
      const group = findGroup(context, input);
      requireRole(group, input.uid, 'owner', 'admin');
      const custom = edited(settings, input.custom);
      state.change('group', group.id, {
        name: input.gname,
        announcement: edited(settings, input.announcement),
        introduction: edited(settings, input.describe),
        avatar: edited(settings, input.icon),
        settings: custom === undefined ? {} : { custom },
      });
      context.notified = true;
    },
  ),

  'group/appointmgr': write(actionOnMembers, (context, input) => setRoles(context, input, 'admin')),

  'group/revokemgr': write(actionOnMembers, (context, input) => setRoles(context, input, 'member')),

  'group/transfer': write(action.extend({ newowner: id }), (context, input) => {
    const { state, settings } = context;
    const group = findGroup(context, input);
    if (!settings.transferDiscussions) refuseDiscussion(group);
    requireRole(group, input.uid, 'owner');
    requireRole(group, input.newowner, 'admin', 'member');
    const role = group.type === DISCUSSION && settings.oldOwnerRole === 'admin' ? 'member' : settings.oldOwnerRole;
    if (role === 'gone') state.change('leave', group.id, input.uid);
    else state.change('member', group.id, input.uid, { role });
    state.change('member', group.id, input.newowner, { role: 'owner' });
    context.notified = true;
  }),

  'group/kick': write(actionOnMembers, (context, input) => {
    const group = findGroup(context, input);
    if (!group.members.has(input.uid)) throw notInGroup();
    requireRole(group, input.uid, 'owner', group.type === DISCUSSION ? 'owner' : 'admin');
    applyBatch(input.members, {
      mode: context.settings.memberFailure,
      check: (user) => {
        const role = group.members.get(user)?.role;
        if (!role) return notInGroup();
        const outranked = role === 'member' || (role === 'admin' && input.uid === group.owner);
        return outranked ? undefined : new Refusal(31005, 'not permitted');
      },
      apply: (user) => {
        context.state.change('leave', group.id, user);
        context.notified = true;
      },
    });
  }),

  'group/exit': write(action, (context, input) => {
    const group = findGroup(context, input);
    if (!group.members.has(input.uid)) throw notInGroup();
    if (input.uid !== group.owner) context.state.change('leave', group.id, input.uid);
    else if (context.settings.ownerExit === 'dissolve') context.state.change('dissolve', group.id);
    else throw new Refusal(31005, 'the owner cannot leave');
    context.notified = true;
  }),

  'group/remove': write(action, (context, input) => {
    const group = findGroup(context, input);
    requireRole(group, input.uid, 'owner');
    context.state.change('dissolve', group.id);
    context.notified = true;
  }),
};
