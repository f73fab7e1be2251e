import { isVendorError, type VendorError } from '../../model/calls.js';
import type {
  Account,
  CreatedGroup,
  GroupDraft,
  GroupQuery,
  GroupState,
  ItemResults,
  ListedGroup,
  Step,
  Target,
  WriteWatcher,
} from '../../model/target.js';
import { numberOf, type Reply, textOf } from '../reply.js';
import { BY_INVITATION, CALL_OF_STEP } from './capabilities.js';
import type { IflytekClient } from './client.js';
import { groupsOf, readGroup } from './queries.js';

const ALREADY_IMPORTED = 31014;
const NOTHING_PENDING = 31008;
const [ACCEPT, REFUSE] = [0, 1];
const [AS_INVITEE, AS_OWNER] = [1, 2];

/** Whether an empty text clears a field is undocumented, so none is sent. */
function profileOf({ id, values }: Account): Reply {
  return {
    uid: id,
    name: values.user_name || undefined,
    icons: values.user_avatar || undefined,
    props: values.user_custom || undefined,
  };
}

function failureOf(call: Promise<unknown>): Promise<VendorError | undefined> {
  return call.then(
    () => undefined,
    (error: unknown) => (isVendorError(error) ? error : Promise.reject(error)),
  );
}

export class IflytekWriter implements Target {
  constructor(private readonly client: IflytekClient) {}

  async ping(): Promise<void> {
    await groupsOf(this.client, 'im-migrate', 'probe');
  }

  async createAccounts(accounts: Account[]): Promise<ItemResults> {
    const results: ItemResults = new Map();
    for (const account of accounts) {
      // A name is required.
      const profile = { ...profileOf(account), name: account.values.user_name || account.id };
      const reply = await this.client.call('user/import', profile, { accept: [ALREADY_IMPORTED] });
      if (numberOf(reply.ret) === ALREADY_IMPORTED) results.set(account.id, { outcome: 'already' });
    }
    return results;
  }

  async updateAccount(account: Account): Promise<void> {
    if (Object.values(account.values).some(Boolean)) await this.client.call('user/update', profileOf(account));
  }

  listJoined(account: string): Promise<ListedGroup[] | undefined> {
    return groupsOf(this.client, account);
  }

  async createGroup({ kind, values }: GroupDraft, onSend?: () => void): Promise<CreatedGroup> {
    const body = { owner: values.owner, gname: values.group_name, type: Number(kind) };
    const reply = await this.client.call('group/create', body, { effect: 'once', expect: 'gid', onSend });
    return { id: textOf(reply.gid), results: new Map() };
  }

  async apply(group: GroupState, step: Step, watcher?: WriteWatcher): Promise<ItemResults> {
    const asOwner = { gid: group.id, uid: group.values.owner };
    const call = (fields: Reply): Promise<Reply> =>
      this.client.call(CALL_OF_STEP[step.op], { ...asOwner, ...fields }, { onSend: watcher?.onSend });
    if ('members' in step) {
      const members = step.members.map(({ id }) => id);
      if (step.op === 'add') return this.add(group, members, watcher);
      await call({ members });
    } else if (step.op === 'transfer') await call({ newowner: step.to });
    else if (step.op === 'dissolve') await call({});
    else if (step.op === 'edit-group') {
      // An edit may clear the fields that it leaves out, so the current values are sent too.
      const values = { ...group.values, ...step.values };
      await call({
        gname: values.group_name,
        announcement: values.announcement || undefined,
        describe: values.introduction || undefined,
        icon: values.group_avatar || undefined,
        custom: values.group_custom || undefined,
      });
    }
    return new Map();
  }

  async settleInvitations(
    { id: gid, kind, values }: GroupState,
    inviter: string,
    invitees: string[],
    how: 'approve' | 'cancel',
  ): Promise<void> {
    const oper = how === 'approve' ? ACCEPT : REFUSE;
    for (const invitee of kind === BY_INVITATION ? invitees : []) {
      // Each call is refused unless the invitation is waiting for exactly that answer.
      const answer = (type: number, uid: string | undefined): Promise<unknown> =>
        failureOf(this.client.call('group/verify', { type, oper, gid, uid, inviter, invitee }));
      if (how === 'approve' || (await answer(AS_INVITEE, invitee))) await answer(AS_OWNER, values.owner);
    }
  }

  async readGroups(queries: GroupQuery[]): Promise<Map<string, GroupState>> {
    const states = new Map<string, GroupState>();
    for (const { id, readers, members } of queries) {
      const state = await readGroup(this.client, id, readers, members);
      if (state) states.set(id, state);
    }
    return states;
  }

  /** `add` reports a full group or a repeated member as "internal error", so it is never repeated without a read. */
  private async add(group: GroupState, members: string[], watcher: WriteWatcher | undefined): Promise<ItemResults> {
    const { id: gid, kind, values } = group;
    const invites = kind === BY_INVITATION;
    const body = { gid, uid: values.owner, members, type: Number(kind) };
    const onSend = invites ? undefined : watcher?.onSend;
    const adding = this.client.call('group/add', body, { effect: 'once', onSend });
    if (!invites) return adding.then(() => new Map());

    // A failed call, or a run that was killed, may still have invited users.
    const failure = await failureOf(adding);
    const results = await this.acceptInvitations(group, members, watcher);
    if (failure && results.size > 0) throw failure;
    return results;
  }

  /** If the owner does not count as an admin, the owner must also approve. The first acceptance shows which applies. */
  private async acceptInvitations(
    { id: gid, values: { owner = '' } }: GroupState,
    invitees: string[],
    watcher: WriteWatcher | undefined,
  ): Promise<ItemResults> {
    const decide = (type: number, invitee: string): Promise<VendorError | undefined> => {
      const body = { type, oper: ACCEPT, gid, uid: type === AS_OWNER ? owner : invitee, inviter: owner, invitee };
      return failureOf(this.client.call('group/verify', body, { onSend: () => watcher?.onSend(invitee) }));
    };
    const results: ItemResults = new Map();
    let needsApproval: boolean | undefined;
    for (const invitee of invitees) {
      const refusal = await decide(AS_INVITEE, invitee);
      if (!refusal) needsApproval ??= !(await readGroup(this.client, gid, [owner]))?.members.has(invitee);
      // An earlier run may have accepted the invitation, and left only the approval to do.
      const failure = refusal || needsApproval ? await decide(AS_OWNER, invitee) : undefined;
      // Nothing to approve means that the acceptance was enough, and someone has removed the invitee since.
      const hadJoined = !refusal && failure?.details.code === NOTHING_PENDING;
      if (hadJoined) needsApproval = undefined;
      if (failure && !hadJoined) results.set(invitee, { outcome: 'refused', reason: (refusal ?? failure).reason });
      else watcher?.onJoined?.(invitee);
    }
    return results;
  }
}
