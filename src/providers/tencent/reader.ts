import { say } from '../../lang/say.js';
import { isVendorError, readHalving, type VendorError } from '../../model/calls.js';
import { StopError } from '../../model/errors.js';
import type { Message } from '../../model/message.js';
import type { GroupType, GroupValues, MemberValues } from '../../model/records.js';
import { CONTACT_FIELDS } from '../../model/records.js';
import { type Unmoved, unmovedOf } from '../../model/unmoved.js';
import { chunks, fieldsOf } from '../../model/values.js';
import { TENCENT_WORDS, toModel, UNRESOLVED_ACCOUNT } from '../../model/vocabulary.js';
import { LiveRecords } from '../live.js';
import { readContacts } from '../live-contacts.js';
import type { LiveSource } from '../provider.js';
import { itemsOf, numberOf, type Reply, shown, textOf } from '../reply.js';
import { capabilities, MEMBERS_PER_PAGE } from './capabilities.js';
import type { TencentClient } from './client.js';
import { TencentContacts } from './contacts.js';
import { PROFILE_TAGS, readProfiles } from './profiles.js';
import { groupInfos, pageMembers } from './queries.js';
import { addMembers, GROUP_NAMES, groupValuesIn, kindIn, MEMBER_NAMES, unresolvedIn } from './records.js';

const GROUPS_PER_PAGE = 10_000;

class TencentReader {
  /** Custom keys seen in unfiltered replies. A group too large for such a reply must be asked for them by name. */
  private readonly customKeys = new Set<string>();
  private readonly accounts = new Set<string>();
  private readonly oversized: string[] = [];

  constructor(
    private readonly client: TencentClient,
    private readonly records: LiveRecords,
  ) {}

  async read(): Promise<void> {
    const { source } = this.records;
    await source.each(chunks(source.groups ?? (await this.listGroups()), capabilities.readPack.groups), (ids) =>
      this.readPack(ids),
    );
    const filter = {
      GroupBaseInfoFilter: [
        'Type',
        'MemberNum',
        ...Object.values(GROUP_NAMES).filter((name) => name !== 'AppDefinedData'),
      ],
      AppDefinedDataFilter_Group: this.customKeys.size > 0 ? [...this.customKeys] : undefined,
    };
    await source.each(this.oversized, (id) => this.readPack([id], filter));
    if (this.oversized.length > 0) source.notice(say('tencent.oversizedNotice'));
    const startingUsers = [...this.accounts, ...((!source.groups && source.users) || [])];
    for (const id of await readContacts(this.records, new TencentContacts(this.client), startingUsers, 'directed'))
      this.accounts.add(id);
    const hasProfiles = await this.records.profiles(this.accounts, capabilities.limits.batch.accountReads, (ids) =>
      readProfiles(this.client, ids),
    );
    for (const _ of this.accounts) this.lose('profile_tags');
    const profile = hasProfiles ? fieldsOf(PROFILE_TAGS) : [];
    this.records.finish(
      [
        'group_id',
        'user_id',
        'group_type',
        'support_topic',
        ...profile,
        ...fieldsOf(GROUP_NAMES),
        ...fieldsOf(MEMBER_NAMES),
      ],
      Object.values(CONTACT_FIELDS).flat(),
    );
  }

  private lose(part: Unmoved): void {
    this.records.source.sink.lose?.(part, say(`tencent.unmoved.${part}`));
  }

  private async listGroups(): Promise<Set<string>> {
    const ids = new Set<string>();
    const cursors = new Set<string>();
    let total: number | undefined;
    for (let cursor = '0', limit = GROUPS_PER_PAGE; !cursors.has(cursor); ) {
      try {
        // Built as text: the cursor is a 64-bit number, which JSON.stringify would round or quote.
        const page = await this.client.call('get_appid_group_list', `{"Limit":${limit},"Next":${cursor}}`, {
          expect: 'TotalCount',
        });
        for (const { GroupId } of itemsOf(page.GroupIdList)) ids.add(textOf(GroupId));
        total = numberOf(page.TotalCount);
        cursors.add(cursor);
        cursor = /^\d+$/.exec(textOf(page.Next))?.[0] ?? '0';
      } catch (error) {
        if (!isVendorError(error)) throw error;
        if (error.reaction !== 'too-big' || limit === 1)
          throw new StopError(say('tencent.cannotList', { reason: error.reason }), say('common.runAgain'));
        limit = Math.ceil(limit / 4);
      }
    }
    if (total !== undefined && ids.size < total) {
      const reason = say('tencent.miscounted', { stated: total, listed: ids.size });
      this.records.unread(say('vendors.unread.someGroups', { reason }));
    }
    return ids;
  }

  private async readPack(ids: string[], filter?: Reply): Promise<void> {
    const infos = await readHalving(
      ids,
      async (some) => [...(await groupInfos(this.client, some, filter))],
      (id, error): [string, Reply | VendorError][] => [[id, error]],
    );
    await this.records.source.each(infos, async ([id, info]) => {
      if (!isVendorError(info)) await this.readGroup(id, info, filter !== undefined);
      else if (info.reaction === 'too-big' && !filter) this.oversized.push(id);
      else this.records.unread(say('vendors.unread.group', { id, reason: info.reason }), id);
    });
  }

  private profileIn(info: Reply): GroupValues {
    const { sink } = this.records.source;
    const group_type = toModel(TENCENT_WORDS, 'group_type', info.Type) as GroupType | undefined;
    if (!group_type) sink.lose?.('group_type', say('tencent.unknownType', { type: textOf(info.Type) }));
    const stated = groupValuesIn(info);
    // These two types show a join option, but are not documented to apply it.
    const imposed = group_type === 'community' ? 'open' : group_type === 'private' ? 'closed' : undefined;
    const isIgnored = imposed && stated.join_policy && stated.join_policy !== imposed;
    const isUnknown = info.ApplyJoinOption && !stated.join_policy;
    if (isIgnored || isUnknown)
      sink.lose?.(
        'join_policy',
        say('checks.lost.ignoredOption', { type: textOf(info.Type), option: textOf(info.ApplyJoinOption) }),
      );
    return shown<GroupValues>({
      ...stated,
      group_type,
      join_policy: imposed === 'closed' ? imposed : isIgnored ? undefined : stated.join_policy,
      owner: info.Owner_Account === UNRESOLVED_ACCOUNT ? UNRESOLVED_ACCOUNT : stated.owner || undefined,
      support_topic: toModel(TENCENT_WORDS, 'support_topic', info.SupportTopic),
    });
  }

  private async readGroup(id: string, info: Reply, isFiltered: boolean): Promise<void> {
    const kind = kindIn(info);
    const values = this.profileIn(info);
    const { group_type } = values;
    // No documented filter includes it, so it is unknown for a group too large for an unfiltered reply.
    if (isFiltered && group_type === 'community' && values.support_topic === undefined)
      this.records.source.sink.lose?.('support_topic', say('tencent.topicUnread'));
    for (const part of unmovedOf(values)) this.lose(part);
    for (const { Key } of itemsOf(info.AppDefinedData)) this.customKeys.add(textOf(Key));
    let members = addMembers(new Map(), info.MemberList);
    let total = numberOf(info.MemberNum) ?? Infinity;
    let unresolved = unresolvedIn(info.MemberList);
    let gap: Message | undefined;
    if (group_type === 'avchatroom' || group_type === 'bchatroom') {
      this.records.source.sink.group(id, values, this.records.at, { list: 'incomplete' });
      return;
    }
    if (members.size + unresolved !== total || total > MEMBERS_PER_PAGE) {
      members = new Map<string, MemberValues>();
      try {
        ({ total, unresolved } = await pageMembers(this.client, id, kind, {}, members));
      } catch (error) {
        if (!isVendorError(error)) throw error;
        gap = error.reason;
      }
    }
    if (members.size + unresolved !== total) gap ??= say('tencent.miscounted', { stated: total, listed: members.size });
    for (const account of members.keys()) this.accounts.add(account);
    // The checks report it, as they do for a file.
    if (unresolved > 0) members.set(UNRESOLVED_ACCOUNT, {});
    this.records.group({ id, values, members }, gap);
  }
}

export function readApp(client: TencentClient, source: LiveSource): Promise<void> {
  return new TencentReader(client, new LiveRecords(source, 'tencent')).read();
}
