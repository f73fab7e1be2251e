import { say } from '../../lang/say.js';
import type { CallCosts, Capabilities, ContactRules, HistoryRules } from '../../model/capabilities.js';
import type { GroupQuery } from '../../model/target.js';
import { bodyOf, canonicalBody, checkBody, withMediaAsLinks } from './message-body.js';

export const MEMBERS_PER_PAGE = 100;
export const MEMBERS_PER_QUERY = 50;
/** The most members to list in one reply. It holds 1 MB, and a member with all its texts takes about 700 bytes. */
const LARGEST_LISTED = 1400;

/** Whether a group's members can be read in the same call as its profile. */
export function isListed({ whole, size }: GroupQuery): boolean {
  return whole && size <= LARGEST_LISTED;
}

export function needsProfile({ whole, values, members }: GroupQuery): boolean {
  return whole || members.length === 0 || Object.keys(values).length > 0;
}

function repeat(call: string, times: number): string[] {
  return Array<string>(Math.ceil(times)).fill(call);
}

const CALL_OF_STEP = {
  add: 'import_group_member',
  promote: 'modify_group_member_info',
  demote: 'modify_group_member_info',
  'edit-member': 'modify_group_member_info',
  remove: 'delete_group_member',
  transfer: 'change_group_owner',
  'edit-group': 'modify_group_base_info',
  dissolve: 'destroy_group',
} as const;

const calls: CallCosts = {
  signIn: [],
  readAccounts: 'account_check',
  createAccounts: 'multiaccount_import',
  readProfiles: 'portrait_get',
  updateAccount: 'portrait_set',
  createGroup: 'import_group',
  forStep: (step) => [CALL_OF_STEP[step.op]],
  forRead: (queries) => [
    ...(queries.some(isListed) ? ['get_group_info'] : []),
    ...(queries.some((query) => needsProfile(query) && !isListed(query)) ? ['get_group_info'] : []),
    ...queries.flatMap((query) => {
      if (isListed(query)) return [];
      return query.whole
        ? repeat('get_group_member_info', query.size / MEMBERS_PER_PAGE)
        : repeat('get_specified_group_member_info', query.members.length / MEMBERS_PER_QUERY);
    }),
  ],
  isSilent: (step) =>
    (step.op === 'edit-member' && step.values.muted_until === undefined) ||
    (step.op === 'edit-group' &&
      !Object.keys(step.values).some((field) =>
        /^(group_name|introduction|announcement|group_avatar|mute_all)$/.test(field),
      )),
};

const GROUP_CALLS = [
  ...Object.values(CALL_OF_STEP),
  'import_group',
  'get_group_info',
  'get_group_member_info',
  'get_specified_group_member_info',
  'get_role_in_group',
];

export const contacts = {
  mutual: false,
  addCarries: ['remark', 'friend_group', 'added_at'],
  mostFolders: 32,
  batch: { add: 1000, edit: 100, remove: 1000, page: 100, checks: 1000 },
  calls: {
    friend: {
      add: 'friend_import',
      edit: 'friend_update',
      remove: 'friend_delete',
      read: 'friend_get',
      check: 'friend_check',
    },
    block: { add: 'black_list_add', remove: 'black_list_delete', read: 'black_list_get', check: 'black_list_check' },
  },
} as const satisfies ContactRules;

const CONTACT_CALLS = Object.values(contacts.calls).flatMap(Object.values);

export const history: HistoryRules = {
  batch: { append: 7, readGroup: 20, readDirect: 30, hideDirect: 30 },
  calls: {
    append: 'import_group_msg',
    readGroup: 'group_msg_get_simple',
    setUnread: 'set_unread_msg_num',
    sendDirect: 'importmsg',
    readDirect: 'admin_getroammsg',
    hideDirect: 'delete_c2c_msg_ramble',
  },
  directOverheadBytes: 150,
  bodyOf,
  checkBody,
  withMediaAsLinks,
  canonicalBody,
  earlierHistorySwitch: say('tencent.earlierHistorySwitch'),
};

export const capabilities: Capabilities = {
  title: say('tencent.title'),
  limits: {
    text: {
      user_name: 500,
      user_avatar: 500,
      group_name: 30,
      introduction: 240,
      announcement: 300,
      group_avatar: 100,
      group_custom: 512,
      name_card: 50,
      member_custom: 64,
      remark: 96,
      friend_group: 30,
      body: 12_000,
    },
    batch: { accounts: 100, accountReads: 100, create: 0, add: 500, roles: 1, remove: 100 },
    rate: {
      default: 100,
      total: Infinity,
      ...Object.fromEntries(
        [...GROUP_CALLS, ...CONTACT_CALLS, ...Object.values(history.calls)].map((call) => [call, 200]),
      ),
      import_group_member: 100,
      account_import: 200,
      multiaccount_import: 100,
      account_check: 100,
      portrait_get: 200,
      portrait_set: 200,
      get_appid_group_list: 1,
      groupMessages: 40,
    },
    count: {
      membersPerGroup: 6000,
      membersPerLargeGroup: 100_000,
      groupsPerUser: 500,
      groupsPerOwner: Infinity,
      groupsPerDay: 10_000,
      friendsPerUser: 3000,
      blocksPerUser: 1000,
    },
    seconds: { pause: 0, quota: 15, timeout: 10, retry: 25, settle: 0 },
  },
  textUnit: 'bytes',
  byteFields: [],
  userIds: {
    accepted: /^[\x20-\x7e]{1,32}$/,
    usual: /^[\w-]+$/,
    rule: say('tencent.userIdRule'),
    lowerCased: false,
  },
  groupIds: {
    accepted: /^(?!@TGS#)[\x20-\x7e]{1,48}$/,
    rule: say('tencent.groupIdRule'),
    prefixed: {
      accepted: /^@TGS#_(?!@TGS#)[\x20-\x7e]{1,42}$/,
      rule: say('tencent.communityIdRule'),
    },
  },
  needsOwner: false,
  fields: {
    user_name: 'read',
    user_avatar: 'read',
    group_name: 'read',
    group_type: 'read',
    owner: 'read',
    created_at: 'read',
    introduction: 'read',
    announcement: 'read',
    group_avatar: 'read',
    max_members: 'read',
    join_policy: 'read',
    invite_policy: 'read',
    mute_all: 'read',
    group_custom: 'read',
    support_topic: 'unread',
    role: 'read',
    join_time: 'read',
    name_card: 'read',
    muted_until: 'read',
    notify: 'read',
    unread: 'unread',
    member_custom: 'read',
    remark: 'read',
    friend_group: 'read',
    added_at: 'read',
  },
  nearest: { invite_policy: { admins: 'none' }, mute_all: { all: 'members' }, notify: { admins: 'none' } },
  fallbacks: { group_custom: 'group_server_custom' },
  customKeys: { pattern: /^\w{1,16}$/, most: { group_custom: 10, member_custom: 5 } },
  timedMutes: true,
  canClearText: true,
  kinds: {
    Private: {
      type: 'private',
      admins: false,
      lacks: ['muted_until', 'support_topic'],
      joinPolicy: 'closed',
      defaults: { invite_policy: 'all', invitee_consent: 'none' },
      notice: say('tencent.privateNotice'),
    },
    Public: {
      type: 'public',
      admins: true,
      lacks: ['support_topic'],
      defaults: { invite_policy: 'none', invitee_consent: 'none' },
    },
    ChatRoom: {
      type: 'chatroom',
      admins: true,
      lacks: ['unread', 'support_topic'],
      defaults: { invite_policy: 'none', notify: 'none' },
      looseJoinPolicy: true,
      showsEarlierHistory: true,
    },
    Community: {
      type: 'community',
      admins: true,
      lacks: [],
      joinPolicy: 'open',
      defaults: { invite_policy: 'all', invitee_consent: 'none' },
      large: true,
      idPrefix: '@TGS#_',
      notice: say('tencent.communityNotice'),
    },
  },
  kindsFor(type) {
    if (type === 'avchatroom' || type === 'bchatroom') return [];
    if (type === 'private' || type === 'discussion') return ['Private'];
    // A group without a type may get an admin later, and a closed Public group admits no outsiders either.
    return [type === 'chatroom' ? 'ChatRoom' : type === 'community' ? 'Community' : 'Public'];
  },
  capacity: { assumed: 2000, steps: [5000, 6000] },
  batchSteps: [500, 300, 100, 20],
  createCarries: [
    'group_name',
    'owner',
    'created_at',
    'introduction',
    'announcement',
    'group_avatar',
    'max_members',
    'join_policy',
    'support_topic',
  ],
  addCarriesRole: true,
  accountsOverwrite: true,
  provedByMembership: true,
  rereadsAfterFailure: false,
  transferMayEvict: false,
  transferDemotes: false,
  transferMayUnmute: false,
  parallelWrites: true,
  readPack: { groups: 50, bytes: 800_000, largestListed: LARGEST_LISTED },
  calls,
  contacts,
  history,
  notifies: {
    portrait_set: say('tencent.notifies.editProfile'),
    modify_group_base_info: say('tencent.notifies.edit'),
    modify_group_member_info: say('tencent.notifies.editMember'),
    change_group_owner: say('tencent.notifies.transfer'),
    delete_group_member: say('tencent.notifies.remove'),
    destroy_group: say('tencent.notifies.dissolve'),
    friend_delete: say('tencent.notifies.unfriend'),
    black_list_add: say('tencent.notifies.block'),
  },
};
