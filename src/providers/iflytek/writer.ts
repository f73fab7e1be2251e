import { isVendorError } from '../../model/calls.js';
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
} from '../../model/target.js';
import { numberOf, type Reply, textOf } from '../reply.js';
import { BY_INVITATION, CALL_OF_STEP } from './capabilities.js';
import type { IflytekClient } from './client.js';
import { groupsOf, readGroup } from './queries.js';

const ALREADY_IMPORTED = 31014;
const ACCEPT = 0;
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

  async createGroup({ kind, values }: GroupDraft): Promise<CreatedGroup> {
    const body = { owner: values.owner, gname: values.group_name, type: Number(kind) };
    const reply = await this.client.call('group/create', body, { effect: 'once', expect: 'gid' });
    return { id: textOf(reply.gid), results: new Map() };
  }

  async apply(group: GroupState, step: Step): Promise<ItemResults> {
    const call = (fields: Reply): Promise<Reply> =>
      this.client.call(CALL_OF_STEP[step.op], { gid: group.id, uid: group.values.owner, ...fields });
    if (step.op === 'add')
      return this.add(
        group,
        step.members.map(({ id }) => id),
      );
    if ('members' in step) await call({ members: step.members.map(({ id }) => id) });
    else if (step.op === 'transfer') await call({ newowner: step.to });
    else if (step.op === 'dissolve') await call({});
    else if (step.op === 'edit-group') {
      // An edit may clear what it leaves out, so it also repeats what the group holds.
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

  async readGroups(queries: GroupQuery[]): Promise<Map<string, GroupState>> {
    const states = new Map<string, GroupState>();
    for (const { id, readers, members } of queries) {
      const state = await readGroup(
        this.client,
        id,
        readers,
        members.map((member) => member.id),
      );
      if (state) states.set(id, state);
    }
    return states;
  }

  /** `add` hides a full group or a repeated member behind "internal error", so it is never repeated without a look. */
  private async add({ id: gid, kind, values }: GroupState, members: string[]): Promise<ItemResults> {
    const { owner = '' } = values;
    const adding = this.client.call('group/add', { gid, uid: owner, members, type: Number(kind) }, { effect: 'once' });
    const results: ItemResults = new Map();
    if (kind !== BY_INVITATION) return adding.then(() => results);

    // A failed call may have invited people all the same, and so may a run that was killed.
    const failure = await adding.then(
      () => undefined,
      (error: unknown) => (isVendorError(error) ? error : Promise.reject(error)),
    );
    const decide = async (type: number, invitee: string): Promise<void> => {
      try {
        await this.client.call('group/verify', {
          type,
          oper: ACCEPT,
          gid,
          uid: type === AS_OWNER ? owner : invitee,
          inviter: owner,
          invitee,
        });
        results.delete(invitee);
      } catch (error) {
        if (!isVendorError(error)) throw error;
        if (!results.has(invitee)) results.set(invitee, { outcome: 'refused', reason: error.reason });
      }
    };
    for (const invitee of members) await decide(AS_INVITEE, invitee);
    const joined = (await readGroup(this.client, gid, [owner]))?.members;
    for (const invitee of members) {
      if (joined?.has(invitee)) results.delete(invitee);
      // The owner may not count as an admin, and then has to approve as well.
      else await decide(AS_OWNER, invitee);
    }
    if (failure && results.size > 0) throw failure;
    return results;
  }
}
