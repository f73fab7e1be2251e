import { z } from 'zod';
import { applyBatch } from '../core/batch.js';
import { Refusal } from '../core/service.js';
import type { Invitation, SandboxGroup } from '../core/state.js';
import {
  action,
  actionOnMembers,
  DISCUSSION,
  findGroup,
  freePlaces,
  groupType,
  id,
  join,
  refuseDiscussion,
  requireRole,
} from './rules.js';
import { type IflytekContext, write } from './settings.js';

const ANSWER_INVITATION = 1;
const APPROVE_INVITATION = 2;
const APPROVE_APPLICATION = 3;
const REFUSE = 1;

const decision = action.extend({ oper: z.literal([0, REFUSE]) });
const verification = z.discriminatedUnion('type', [
  decision.extend({ type: z.literal([ANSWER_INVITATION, APPROVE_INVITATION]), inviter: id, invitee: id }),
  decision.extend({ type: z.literal(APPROVE_APPLICATION), applicant: id }),
]);

/** `add` has only "internal error" codes, so its permanent errors look like temporary ones. */
function internalError(code: number): Refusal {
  return new Refusal(code, 'internal error');
}

function needsApproval({ settings }: IflytekContext, group: SandboxGroup, inviter: string): boolean {
  return inviter === group.owner ? settings.ownerInviteNeedsApproval : !group.admins.has(inviter);
}

function verify(context: IflytekContext, input: z.infer<typeof verification>): undefined {
  const { state, settings } = context;
  const group = findGroup(context, input);
  refuseDiscussion(group);
  const answering = input.type === ANSWER_INVITATION;
  const [user, inviter, stage]: [string, string, Invitation['stage']] =
    input.type === APPROVE_APPLICATION
      ? [input.applicant, '', 'applied']
      : [input.invitee, input.inviter, answering ? 'invited' : 'accepted'];
  if (!answering) requireRole(group, input.uid, 'owner', 'admin');
  else if (settings.verifyActor === 'invitee' && input.uid !== user) throw new Refusal(31005, 'not permitted');
  const open = group.invitations.get(user);
  if (open?.stage !== stage || open.inviter !== inviter) throw new Refusal(31008, 'invalid user state');

  if (input.oper === REFUSE) state.change('invitation', group.id, user, null);
  else if (answering && needsApproval(context, group, inviter)) {
    state.change('invitation', group.id, user, { stage: 'accepted', inviter });
  } else if (freePlaces(context, group) > 0) join(context, group.id, user);
  else throw internalError(30008);
  context.notified = true;
}

export const joining = {
  'group/add': write(
    actionOnMembers.extend({ type: groupType, msg: z.string().optional() }),
    (context, { gid, uid, members, type }) => {
      const { state, settings } = context;
      const group = state.groups.get(gid);
      if (!group?.members.has(uid)) throw internalError(30011);
      if (type !== group.type && settings.typeMismatch === 'refuse') throw new Refusal(30003, 'wrong type');
      applyBatch(members, {
        mode: settings.memberFailure,
        check: (user, ahead) => {
          if (!state.users.has(user)) return internalError(30013);
          if (group.members.has(user)) return internalError(30014);
          return ahead < freePlaces(context, group) ? undefined : internalError(30015);
        },
        apply: (user) => {
          if (group.type === DISCUSSION) join(context, gid, user);
          else state.change('invitation', gid, user, { stage: 'invited', inviter: uid });
          context.notified = true;
        },
      });
    },
  ),

  'group/join': write(action, (context, input) => {
    const group = findGroup(context, input);
    refuseDiscussion(group);
    if (group.members.has(input.uid)) throw new Refusal(31003, 'already in the group');
    context.state.change('invitation', group.id, input.uid, { stage: 'applied', inviter: '' });
    context.notified = true;
  }),

  'group/verify': write(verification, verify),
};
