import { z } from 'zod';
import { type Context, operationsFor } from '../core/service.js';
import { choice, commonSettings, flag, limit, list, numeric } from '../core/settings.js';

export const customKey = z.string().regex(/^\w{1,16}$/, 'a key is 1 to 16 letters, digits or underscores');

export const tencentSettings = commonSettings.extend({
  batchLimit: limit(500),
  addBatchLimit: limit(20),
  pageLimit: limit(200),
  groupPageSize: numeric(z.number().int().min(1)).default(10_000),
  replyLimitBytes: limit(1 << 20),
  memberCap: limit(6000),
  communityCap: limit(100_000),
  communities: flag(true),
  groupsPerUser: limit(5000),
  accountCap: limit(),
  groupCap: limit(),
  dailyGroupQuota: limit(10_000),
  textLimits: choice('small', 'large'),
  groupKeys: list(customKey).optional(),
  memberKeys: list(customKey).optional(),
  regionMismatch: flag(false),

  undeclaredKey: choice('refuse', 'drop'),
  unsetKeys: choice('absent', 'empty'),
  memberFailure: choice('skip', 'batch', 'partial'),
  badJoinTime: choice('skip', 'batch'),
  takenIdCode: choice(10021, 10025),
  missingGroupCode: choice(10010, 10015),
  ownerJoinTime: choice('creation', 'call'),
  oldOwnerRole: choice('member', 'admin'),
  nonMembers: choice('omit', 'fail', 'no-role'),
  muteNames: choice('new', 'old'),
  typeNames: choice('old', 'new'),
  joinOption: choice('kept', 'public-only'),
  accountAlphabet: choice('printable', 'word'),
  foldCase: flag(false),
  reimportOverwrites: flag(true),
  unknownProfiles: choice('item', 'call'),
  unsetTags: choice('empty', 'absent'),
  noticesMoveLastMsgTime: flag(true),
  importCountsTowardQuota: flag(true),
  overlappingPages: flag(false),
  silentDeleteNotifies: flag(false),
  omitErrorInfo: flag(false),
});

export type TencentSettings = z.infer<typeof tencentSettings>;
export type TencentContext = Context<TencentSettings>;
export const { read, write } = operationsFor<TencentSettings>();

export const TENCENT_MODES: Partial<TencentSettings>[] = [
  { batchLimit: 300 },
  { batchLimit: 100 },
  { batchLimit: 20 },
  { pageLimit: 100 },
  { unsetKeys: 'empty' },
  { memberFailure: 'batch' },
  { memberFailure: 'partial' },
  { badJoinTime: 'batch' },
  { takenIdCode: 10025 },
  { missingGroupCode: 10015 },
  { ownerJoinTime: 'call' },
  { oldOwnerRole: 'admin' },
  { nonMembers: 'fail' },
  { nonMembers: 'no-role' },
  { muteNames: 'old' },
  { typeNames: 'new' },
  { joinOption: 'public-only' },
  { accountAlphabet: 'word' },
  { foldCase: true },
  { reimportOverwrites: false },
  { unknownProfiles: 'call' },
  { unsetTags: 'absent' },
  { noticesMoveLastMsgTime: false },
  { overlappingPages: true },
  { silentDeleteNotifies: true },
  { omitErrorInfo: true },
];
