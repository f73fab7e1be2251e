import { say } from '../../lang/say.js';
import type { Capabilities } from '../../model/capabilities.js';

export const CALL_OF_STEP = {
  add: 'group/add',
  promote: 'group/appointmgr',
  demote: 'group/revokemgr',
  remove: 'group/kick',
  transfer: 'group/transfer',
  'edit-member': '',
  'edit-group': 'group/edit',
  dissolve: 'group/remove',
} as const;

/** The group kind in which `add` only invites. */
export const BY_INVITATION = '1';

export const capabilities: Capabilities = {
  title: say('iflytek.title'),
  // The vendor documents no rate, batch size or text length.
  limits: {
    text: {},
    batch: { accounts: 1, accountReads: 1, create: 0, add: 50, roles: 50, remove: 50 },
    rate: { default: 20, total: Infinity },
    count: {
      membersPerGroup: 200,
      membersPerLargeGroup: 200,
      groupsPerUser: Infinity,
      groupsPerOwner: Infinity,
      groupsPerDay: Infinity,
    },
    seconds: { pause: 0, quota: 15, timeout: 10, retry: 25, settle: 3 },
  },
  textUnit: 'characters',
  byteFields: [],
  userIds: {
    accepted: /^[^\p{Cc}]+$/u,
    usual: /^[\x20-\x7e]+$/,
    rule: say('iflytek.userIdRule'),
    lowerCased: false,
  },
  needsOwner: true,
  fields: {
    user_name: 'unread',
    user_avatar: 'unread',
    user_custom: 'unread',
    group_name: 'read',
    group_type: 'read',
    owner: 'read',
    introduction: 'read',
    announcement: 'read',
    group_avatar: 'unread',
    group_custom: 'unread',
    role: 'read',
  },
  nearest: {},
  fallbacks: { group_custom: 'group_server_custom' },
  timedMutes: false,
  canClearText: false,
  kinds: {
    0: {
      type: 'discussion',
      admins: false,
      lacks: [],
      joinPolicy: 'closed',
      defaults: { invite_policy: 'all', invitee_consent: 'none' },
    },
    1: {
      type: 'advanced',
      admins: true,
      lacks: [],
      joinPolicy: 'approval',
      defaults: { invite_policy: 'approval', invitee_consent: 'needed' },
      notice: say('iflytek.invitationNotice'),
    },
  },
  kindsFor: (_type, policy) => (policy === 'approval' || policy === 'open' ? ['1'] : ['0', '1']),
  capacity: { assumed: 200, steps: [] },
  batchSteps: [],
  createCarries: ['group_name', 'owner'],
  addCarriesRole: false,
  accountsOverwrite: false,
  provedByMembership: false,
  rereadsAfterFailure: true,
  silentDrops: { kinds: ['0'], shownBy: 'group/getinfo' },
  transferMayEvict: true,
  transferDemotes: false,
  transferMayUnmute: false,
  parallelWrites: false,
  readPack: { groups: 1, bytes: Infinity, largestListed: Infinity },
  calls: {
    signIn: ['getToken'],
    createAccounts: 'user/import',
    updateAccount: 'user/update',
    listJoined: 'group/getlist',
    createGroup: 'group/create',
    forStep: (step, kind) =>
      step.op === 'add' && kind === BY_INVITATION
        ? ['group/add', ...step.members.map(() => 'group/verify'), 'group/getinfo']
        : [CALL_OF_STEP[step.op]],
    forRead: (queries) =>
      queries.flatMap(({ expectedGone }) => (expectedGone ? ['group/getinfo', 'group/getlist'] : ['group/getinfo'])),
  },
  notifies: {
    'group/add': say('iflytek.notifies.add'),
    'group/verify': say('iflytek.notifies.accept'),
    'group/appointmgr': say('iflytek.notifies.promote'),
    'group/revokemgr': say('iflytek.notifies.demote'),
    'group/kick': say('iflytek.notifies.remove'),
    'group/transfer': say('iflytek.notifies.transfer'),
    'group/remove': say('iflytek.notifies.dissolve'),
  },
};
