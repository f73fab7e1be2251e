import { say } from '../../lang/say.js';
import type { Capabilities, ContactRules } from '../../model/capabilities.js';
import type { Step } from '../../model/target.js';

const CALL_OF_STEP = {
  add: 'team/add',
  promote: 'team/addManager',
  demote: 'team/removeManager',
  remove: 'team/kick',
  transfer: 'team/changeOwner',
  dissolve: 'team/remove',
} as const;

const CALL_OF_FIELD: Record<string, string> = {
  name_card: 'team/updateTeamNick',
  member_custom: 'team/updateTeamNick',
  muted_until: 'team/muteTlist',
  notify: 'team/muteTeam',
  mute_all: 'team/muteTlistAll',
};

export function callsFor(step: Step): string[] {
  return 'values' in step
    ? [...new Set(Object.keys(step.values).map((field) => CALL_OF_FIELD[field] ?? 'team/update'))]
    : [CALL_OF_STEP[step.op]];
}

export const contacts = {
  mutual: true,
  addCarries: [],
  batch: { add: 1, edit: 1, remove: 1, page: Infinity, checks: 20 },
  calls: {
    friend: { add: 'friend/add', edit: 'friend/update', remove: 'friend/delete', read: 'friend/get' },
    block: { add: 'user/setSpecialRelation', remove: 'user/setSpecialRelation', read: 'user/listBlackAndMuteList' },
  },
} as const satisfies ContactRules;

export const capabilities: Capabilities = {
  title: say('netease.title'),
  limits: {
    text: {
      user_name: 64,
      user_avatar: 1024,
      user_custom: 1024,
      group_name: 64,
      introduction: 512,
      announcement: 1024,
      group_avatar: 1024,
      group_server_custom: 1024,
      name_card: 32,
      member_custom: 1024,
      remark: 128,
    },
    batch: { accounts: 1, accountReads: 200, create: 199, add: 200, roles: 10, remove: 200 },
    // The total stays below the documented 100, as going over it blocks the app for ten seconds.
    rate: { default: 50, total: 95, 'team/query': 0.5 },
    count: {
      membersPerGroup: 200,
      membersPerLargeGroup: 200,
      groupsPerUser: 5000,
      groupsPerOwner: 100,
      groupsPerDay: Infinity,
      friendsPerUser: 3000,
      blocksPerUser: 3000,
    },
    seconds: { pause: 11, quota: 15, timeout: 10, retry: 25, settle: 3 },
  },
  textUnit: 'characters',
  byteFields: ['user_avatar', 'member_custom'],
  userIds: {
    accepted: /^[\w@.-]{1,32}$/,
    rule: say('netease.userIdRule'),
    lowerCased: true,
  },
  needsOwner: true,
  fields: {
    user_name: 'read',
    user_avatar: 'read',
    user_custom: 'read',
    group_name: 'read',
    owner: 'read',
    introduction: 'read',
    announcement: 'read',
    group_avatar: 'read',
    max_members: 'read',
    join_policy: 'read',
    invite_policy: 'read',
    mute_all: 'read',
    group_server_custom: 'read',
    invitee_consent: 'read',
    update_policy: 'read',
    custom_policy: 'read',
    role: 'read',
    name_card: 'read',
    muted_until: 'read',
    notify: 'unread',
    member_custom: 'read',
    remark: 'read',
  },
  nearest: {
    invite_policy: { approval: 'admins', none: 'admins' },
    notify: { admins: 'none', mentions: 'none', discard: 'none' },
  },
  fallbacks: { group_server_custom: 'group_custom' },
  timedMutes: false,
  canClearText: true,
  kinds: {
    advanced: {
      type: 'advanced',
      admins: true,
      lacks: [],
      defaults: { invite_policy: 'admins', invitee_consent: 'needed' },
    },
  },
  kindsFor: () => ['advanced'],
  capacity: { assumed: 200, steps: [] },
  batchSteps: [],
  createCarries: [
    'group_name',
    'owner',
    'introduction',
    'announcement',
    'group_avatar',
    'max_members',
    'join_policy',
    'invite_policy',
    'group_server_custom',
    'invitee_consent',
    'update_policy',
    'custom_policy',
  ],
  addCarriesRole: false,
  accountsOverwrite: false,
  provedByMembership: false,
  rereadsAfterFailure: true,
  silentDrops: { kinds: ['advanced'], shownBy: 'team/queryDetail' },
  transferMayEvict: false,
  transferDemotes: true,
  transferMayUnmute: true,
  parallelWrites: false,
  readPack: { groups: 1, bytes: Infinity, largestListed: Infinity },
  calls: {
    signIn: [],
    readAccounts: 'user/getUinfos',
    readProfiles: 'user/getUinfos',
    createAccounts: 'user/create',
    updateAccount: 'user/updateUinfo',
    listJoined: 'team/joinTeams',
    createGroup: 'team/create',
    forStep: callsFor,
    forRead: (queries) => queries.map(() => 'team/queryDetail'),
  },
  contacts,
  notifies: {
    'team/create': say('netease.notifies.create'),
    'team/add': say('netease.notifies.add'),
    'team/update': say('netease.notifies.edit'),
    'team/addManager': say('netease.notifies.promote'),
    'team/removeManager': say('netease.notifies.demote'),
    'team/changeOwner': say('netease.notifies.transfer'),
    'team/muteTlist': say('netease.notifies.mute'),
    'team/muteTlistAll': say('netease.notifies.muteAll'),
    'team/kick': say('netease.notifies.remove'),
    'team/remove': say('netease.notifies.dissolve'),
    'friend/add': say('netease.notifies.befriend'),
    'friend/delete': say('netease.notifies.unfriend'),
  },
};
