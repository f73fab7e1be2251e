import { say } from '../../../../lang/say.js';
import type { Message } from '../../../../model/message.js';
import type { GroupValues } from '../../../../model/records.js';
import { type Lost, unmovedOf } from '../../../../model/unmoved.js';
import { TENCENT_PROFILE_TAGS, TENCENT_WORDS, toModel } from '../../../../model/vocabulary.js';
import { JsonArray, type JsonObject, objectsIn } from '../../../containers/json/tree.js';
import type { Compute, JsonDialect } from './dialect.js';

/** A Community reports a join option, but anyone can join it and no import sets one. */
function hasIdleOption(group: JsonObject): boolean {
  return (
    group.get('Type') === 'Community' &&
    Boolean(group.get('ApplyJoinOption')) &&
    group.get('ApplyJoinOption') !== 'FreeAccess'
  );
}

function lostOfGroup(group: JsonObject): [Lost, Message][] {
  const values = {
    group_type: toModel(TENCENT_WORDS, 'group_type', group.text('Type')),
    support_topic: toModel(TENCENT_WORDS, 'support_topic', group.text('SupportTopic')),
  } as GroupValues;
  const lost = unmovedOf(values).map((part): [Lost, Message] => [part, say(`tencent.unmoved.${part}`)]);
  const option = group.text('ApplyJoinOption') ?? '';
  if (hasIdleOption(group)) lost.push(['join_policy', say('checks.lost.ignoredOption', { type: 'Community', option })]);
  return lost;
}

/** The tags that have a value, in one user's item of a `portrait_get` reply. */
function tagsOf(user: JsonObject): Map<string, string> {
  const items = objectsIn(user.get('ProfileItem'));
  const tags = items.map((item): [string, string] => [item.text('Tag') ?? '', item.text('Value') ?? '']);
  return new Map(tags.filter(([, value]) => value !== ''));
}

function lostOfProfile(user: JsonObject): [Lost, Message][] {
  const read: string[] = Object.values(TENCENT_PROFILE_TAGS);
  const others = [...tagsOf(user).keys()].filter((tag) => !read.includes(tag));
  return others.map((tag) => ['profile_tags', say('tencent.tagUnmoved', { tag })]);
}

const listState: Compute = (group) => {
  const list = group.get('MemberList');
  const isShort = list instanceof JsonArray && !list.drained && list.values.length < Number(group.text('MemberNum'));
  return isShort ? 'incomplete' : undefined;
};

export const TENCENT: JsonDialect = {
  name: 'Tencent',
  words: TENCENT_WORDS,
  envelope: ['ActionStatus'],
  shapes: [
    {
      kind: 'member',
      when: ['Member_Account'],
      fields: {
        role: ['Role', (member) => (member.get('Role') === 'NotMember' ? undefined : member.get('Role'))],
        deleted: ['Role', (member) => member.get('Role') === 'NotMember' || undefined],
      },
    },
    {
      kind: 'group',
      when: ['GroupId Owner_Account', 'GroupId ApplyJoinOption', 'GroupId Type Name'],
      inside: ['GroupId Type', 'GroupId Name'],
      fields: {
        join_policy: ['ApplyJoinOption', (group) => (hasIdleOption(group) ? undefined : group.get('ApplyJoinOption'))],
        member_count: 'MemberNum',
        member_list: ['MemberNum', listState],
        members: 'MemberList',
      },
      lostIn: lostOfGroup,
    },
    { kind: 'user', when: ['UserID Nick', 'UserID FaceUrl'], fields: {} },
    {
      kind: 'user',
      when: ['To_Account ProfileItem'],
      fields: {
        user_id: 'To_Account',
        user_name: ['ProfileItem', (user) => tagsOf(user).get(TENCENT_PROFILE_TAGS.user_name)],
        user_avatar: ['ProfileItem', (user) => tagsOf(user).get(TENCENT_PROFILE_TAGS.user_avatar)],
      },
      lostIn: lostOfProfile,
    },
  ],
};
