import { z } from 'zod';
import { type CallContext, operationsFor } from '../core/service.js';
import { choice, commonSettings, flag, limit, list, numeric, pageSize } from '../core/settings.js';

export const neteaseSettings = commonSettings.extend({
  memberCap: limit(200),
  teamsPerOwner: limit(100),
  groupsPerUser: limit(5000),
  adminCap: limit(),
  queryBatchLimit: limit(10),
  queriesPerMinute: limit(30),
  teamCallsPerMinute: limit(6000),
  penaltySeconds: numeric(z.number().min(0)).default(10),
  quietTeams: flag(false),
  regionMismatch: flag(false),
  badHeader: flag(false),
  bannedAccounts: list(z.string()).default([]),

  missingWords: choice('plain', 'vague'),
  teamErrors: choice('specific', 414, 403),
  tooLongCode: choice(414, 405),
  leftOutCode: choice(200, 813),
  unknownAccounts: choice('omit', 'fail'),
  memberFailure: choice('batch', 'partial', 'skip'),
  emptyMembers: flag(true),
  requestId: choice('ignore', 'replay', 'refuse'),
  createdTid: choice('text', 'number'),
  membersIncludeOwner: flag(false),
  membersIncludeAdmins: flag(false),
  sizeCountsOwner: flag(true),
  detailHasSize: flag(true),
  emptyValues: choice('empty', 'null', 'absent'),
  lengthUnit: choice('utf16', 'characters'),
  memberCustomUnit: choice('bytes', 'characters'),

  friendCap: limit(3000),
  blockCap: limit(3000),
  friendListLimit: limit(3000),
  contactPageSize: pageSize(100),
  repeatedAdd: choice('notify', 'refuse'),
  addAcrossBlock: choice('succeed', 'refuse'),
  contactRefusalCode: choice(414, 403, 419),
  nonFriendReply: choice(414, 404, 200),
  repeatedUndo: choice(200, 414),
  blockKeepsFriends: flag(true),
  emptyContactLists: choice('absent', 'empty'),
  formerFriends: choice('absent', 'listed'),
});

export type NeteaseSettings = z.infer<typeof neteaseSettings>;
export type NeteaseContext = CallContext<NeteaseSettings>;
export const { read, write } = operationsFor<NeteaseSettings>();

export const NETEASE_MODES: Partial<NeteaseSettings>[] = [
  { teamErrors: 414 },
  { teamErrors: 403 },
  { teamErrors: 414, missingWords: 'vague' },
  { tooLongCode: 405 },
  { leftOutCode: 813 },
  { unknownAccounts: 'fail' },
  { memberFailure: 'partial' },
  { memberFailure: 'skip' },
  { requestId: 'replay' },
  { requestId: 'refuse' },
  { createdTid: 'number' },
  { membersIncludeOwner: true, membersIncludeAdmins: true },
  { sizeCountsOwner: false },
  { detailHasSize: false },
  { emptyValues: 'null' },
  { emptyValues: 'absent' },
  { lengthUnit: 'characters', memberCustomUnit: 'characters' },
];

export const NETEASE_CONTACT_MODES: Partial<NeteaseSettings>[] = [
  { repeatedAdd: 'refuse' },
  { addAcrossBlock: 'refuse' },
  { contactRefusalCode: 403 },
  { contactRefusalCode: 419 },
  { nonFriendReply: 404 },
  { nonFriendReply: 200 },
  { repeatedUndo: 414 },
  { blockKeepsFriends: false },
  { emptyContactLists: 'empty' },
  { formerFriends: 'listed' },
  { contactPageSize: 30 },
];
