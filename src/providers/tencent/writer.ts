import { say } from '../../lang/say.js';
import { FOREVER, type UserValues } from '../../model/records.js';
import type {
  Account,
  CreatedGroup,
  GroupDraft,
  GroupQuery,
  GroupState,
  ItemResults,
  Membership,
  Step,
  Target,
  WriteWatcher,
} from '../../model/target.js';
import { itemsOf, numberOf, type Reply, textOf } from '../reply.js';
import { AccountImporter } from './accounts.js';
import type { RequestBody, TencentClient } from './client.js';
import { TencentContacts } from './contacts.js';
import { TencentHistory } from './history.js';
import { editProfile, existingAccounts, readProfiles } from './profiles.js';
import { readGroups } from './read-back.js';
import { CREATION_NAMES, GROUP_NAMES, MEMBER_NAMES, toBody } from './records.js';

/** How far our estimate of the vendor's clock may be off, in seconds. */
const CLOCK_ERROR = 6;
const SILENT_REFUSAL = say('tencent.silentRefusal');
const [IMPORTED, ALREADY_MEMBER] = [1, 2];

type Write = (command: string, body: RequestBody) => Promise<Reply>;

export class TencentWriter implements Target {
  readonly contacts: TencentContacts;
  readonly history: TencentHistory;
  private readonly accounts: AccountImporter;

  constructor(private readonly client: TencentClient) {
    this.accounts = new AccountImporter(client);
    this.contacts = new TencentContacts(client);
    this.history = new TencentHistory(client);
  }

  async ping(): Promise<void> {
    await this.client.call('account_check', { CheckItem: [{ UserID: this.client.admin }] }, { effect: 'probe' });
  }

  async readAccounts(ids: string[], withProfiles: boolean): Promise<Map<string, UserValues>> {
    if (withProfiles) return readProfiles(this.client, ids);
    return new Map((await existingAccounts(this.client, ids)).map((id) => [id, {}]));
  }

  createAccounts(accounts: Account[]): Promise<ItemResults> {
    return this.accounts.import(accounts);
  }

  updateAccount(account: Account): Promise<void> {
    return editProfile(this.client, account);
  }

  async createGroup({ id = '', kind, values }: GroupDraft, onSend?: () => void): Promise<CreatedGroup> {
    const profile = toBody(CREATION_NAMES, values);
    await this.client.call('import_group', { GroupId: id, Type: kind, ...profile }, { effect: 'once', onSend });
    return { id, results: new Map(), createdBy: values.created_at ?? this.client.http.now() + CLOCK_ERROR };
  }

  async apply({ id: GroupId }: GroupState, step: Step, watcher?: WriteWatcher): Promise<ItemResults> {
    const call: Write = (command, body) => this.client.call(command, body, { onSend: watcher?.onSend });
    switch (step.op) {
      case 'add':
        return this.add(call, GroupId, step.members);
      case 'promote':
      case 'demote':
        for (const { id } of step.members) {
          const Role = step.op === 'promote' ? 'Admin' : 'Member';
          await call('modify_group_member_info', { GroupId, Member_Account: id, Role });
        }
        break;
      case 'remove':
        await call('delete_group_member', {
          GroupId,
          Silence: 1,
          MemberToDel_Account: step.members.map(({ id }) => id),
        });
        break;
      case 'transfer':
        await call('change_group_owner', { GroupId, NewOwner_Account: step.to });
        break;
      case 'edit-member': {
        const { muted_until, ...values } = step.values;
        const body = { GroupId, Member_Account: step.id, ...toBody(MEMBER_NAMES, values) };
        await call('modify_group_member_info', () => ({ ...body, MuteTime: this.muteTime(muted_until) }));
        break;
      }
      case 'edit-group':
        await call('modify_group_base_info', { GroupId, ...toBody(GROUP_NAMES, step.values) });
        break;
      case 'dissolve':
        await call('destroy_group', { GroupId });
    }
    return new Map();
  }

  readGroups(queries: GroupQuery[]): Promise<Map<string, GroupState>> {
    return readGroups(this.client, queries);
  }

  /** A mute is sent as a duration, so it is computed at the moment of sending. */
  private muteTime(until: number | undefined): number | undefined {
    return until && until < FOREVER ? Math.max(0, until - this.client.http.now()) : until;
  }

  private async add(call: Write, GroupId: string, members: Membership[]): Promise<ItemResults> {
    const MemberList = members.map(({ id, values }) => ({
      Member_Account: id,
      Role: values.role === 'admin' ? 'Admin' : undefined,
      JoinTime: values.join_time,
      UnreadMsgNum: values.unread,
    }));
    // A join must lie strictly in the past.
    await this.client.waitUntil(Math.max(...members.map(({ values }) => values.join_time ?? 0)) + 1);
    let repeated = false;
    const reply = await call('import_group_member', (attempt) => {
      repeated = attempt > 0;
      return { GroupId, MemberList };
    });
    const codes = new Map(
      itemsOf(reply.MemberList).map((item) => [textOf(item.Member_Account), numberOf(item.Result)]),
    );
    const results: ItemResults = new Map();
    for (const { id } of members) {
      const code = codes.get(id);
      if (code !== IMPORTED && code !== ALREADY_MEMBER) results.set(id, { outcome: 'refused', reason: SILENT_REFUSAL });
      // After a lost reply, "already a member" may be the result of our own earlier call.
      else if (code === ALREADY_MEMBER && !repeated) results.set(id, { outcome: 'already' });
    }
    return results;
  }
}
