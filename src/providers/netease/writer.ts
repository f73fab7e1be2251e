import { say } from '../../lang/say.js';
import { isVendorError, VendorError } from '../../model/calls.js';
import type { GroupValues, UserValues } from '../../model/records.js';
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
import { fieldsOf } from '../../model/values.js';
import { NETEASE_WORDS, toVendor } from '../../model/vocabulary.js';
import { idsOf, isReply, type Reply, textOf } from '../reply.js';
import { controlRead } from './absence.js';
import { callsFor } from './capabilities.js';
import type { Form, NeteaseClient } from './client.js';
import { NeteaseContacts } from './contacts.js';
import { readProfiles, readTeam, TEAM_NAMES, teamsOf } from './queries.js';

/** `magree` 0 adds users at once, and 1 would only invite them. `msg` is required. */
const WITHOUT_CONSENT = { magree: 0, msg: 'migration' };
const OLD_OWNER_STAYS = 2;
const [NOTIFICATIONS_OFF, NOTIFICATIONS_ON] = [1, 2];

function profileOf({ id, values }: Account): Form {
  return { accid: id, name: values.user_name, icon: values.user_avatar, ex: values.user_custom };
}

function teamForm(values: GroupValues): Form {
  const form: Form = { teamMemberLimit: values.max_members };
  for (const field of fieldsOf(values)) {
    const name = TEAM_NAMES[field];
    if (name) form[name] = NETEASE_WORDS[field] ? toVendor(NETEASE_WORDS, field, values[field]) : values[field];
  }
  return form;
}

/** Members who were left out, although the call reports success. */
function refusalsIn(client: NeteaseClient, call: string, { faccid }: Reply): ItemResults {
  if (!isReply(faccid)) return new Map();
  const reason = say('netease.leftOut', { call, said: client.http.quote(textOf(faccid.msg)) });
  return new Map(idsOf(faccid.accid).map((id) => [id, { outcome: 'refused', reason }]));
}

function formFor(call: string, owner: string | undefined, step: Step): Form {
  if ('members' in step)
    return { owner, members: step.members.map(({ id }) => id), ...(step.op === 'add' && WITHOUT_CONSENT) };
  if (step.op === 'transfer') return { owner, newowner: step.to, leave: OLD_OWNER_STAYS };
  if (step.op === 'dissolve') return { owner };
  if (step.op === 'edit-group') {
    const muteType = toVendor(NETEASE_WORDS, 'mute_all', step.values.mute_all);
    return { owner, ...(call === 'team/update' ? teamForm(step.values) : { muteType }) };
  }
  const { id: accid, values } = step;
  if (call === 'team/muteTeam') return { accid, ope: values.notify === 'all' ? NOTIFICATIONS_ON : NOTIFICATIONS_OFF };
  if (call === 'team/muteTlist') return { owner, accid, mute: values.muted_until ? 1 : 0 };
  return { owner, accid, nick: values.name_card, custom: values.member_custom };
}

export class NeteaseWriter implements Target {
  readonly contacts: NeteaseContacts;

  constructor(private readonly client: NeteaseClient) {
    this.contacts = new NeteaseContacts(client);
  }

  async ping(): Promise<void> {
    await controlRead(this.client, 'probe');
  }

  readAccounts(ids: string[]): Promise<Map<string, UserValues>> {
    return readProfiles(this.client, ids);
  }

  /** The reply contains the user's login token, so it is discarded unread. */
  async createAccounts(accounts: Account[]): Promise<ItemResults> {
    const results: ItemResults = new Map();
    for (const account of accounts) {
      await this.client.call('user/create', profileOf(account)).catch((error: unknown) => {
        if (!isVendorError(error, 'taken')) throw error;
        results.set(account.id, { outcome: 'already' });
      });
    }
    return results;
  }

  async updateAccount(account: Account): Promise<void> {
    await this.client.call('user/updateUinfo', profileOf(account));
  }

  listJoined(account: string): Promise<ListedGroup[] | undefined> {
    return teamsOf(this.client, account);
  }

  async createGroup({ values, members }: GroupDraft, onSend?: () => void): Promise<CreatedGroup> {
    const form = { owner: values.owner, members, ...WITHOUT_CONSENT, ...teamForm(values) };
    const reply = await this.client.call('team/create', form, { effect: 'once', expect: 'tid', onSend });
    return { id: textOf(reply.tid), results: refusalsIn(this.client, 'team/create', reply) };
  }

  async apply({ id: tid, values }: GroupState, step: Step, watcher?: WriteWatcher): Promise<ItemResults> {
    const results: ItemResults = new Map();
    for (const call of callsFor(step)) {
      const form = { tid, ...formFor(call, values.owner, step) };
      const reply = await this.client.call(call, form, { onSend: watcher?.onSend });
      for (const [id, result] of refusalsIn(this.client, call, reply)) results.set(id, result);
    }
    return results;
  }

  async readGroups(queries: GroupQuery[]): Promise<Map<string, GroupState>> {
    const states = new Map<string, GroupState>();
    for (const { id, readers, members } of queries) {
      const team = await readTeam(this.client, id, readers, members);
      if (!team) continue;
      const { statedSize: stated = 0, members: listed } = team;
      if (stated > listed.size)
        throw new VendorError('retry', say('netease.miscounted', { stated, listed: listed.size }));
      states.set(id, team);
    }
    return states;
  }
}
