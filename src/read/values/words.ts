// Folds (normalises) words and names for comparison, and lists the words that people write for field values.

import type { Field, RecordKind } from '../../model/records.js';
import { NETEASE_WORDS, TENCENT_WORDS } from '../../model/vocabulary.js';
import { memoize } from './memoize.js';

const YES = "true t yes y 1 0x01 b'1' on 是 真 对 √ ✓ 开 开启";
const NO = "false f no n 0 0x00 b'0' off 否 假 不是 × 关 关闭";
const WHO_MAY = {
  admins: 'admins admin managers adminonly adminsonly 管理员 仅管理员 群主和管理员',
  all: 'all everyone anyone members 所有人 全员 全部',
};

/** For each field with a closed set of values: the value, and the folded words that people write for it. */
const WORDS: Partial<Record<Field, Record<string, string>>> = {
  role: {
    owner:
      'owner groupowner teamowner channelowner roomowner creator founder 群主 所有者 拥有者 创建者 创建人 群创建者 擁有者',
    admin:
      'admin admins administrator groupadmin channeladmin roomadmin channelmoderator manager moderator mod 管理员 群管理员 群管理 群管 管理 副群主 管理員',
    member: `member members groupmember channelmember channeluser roommember normal normalmember ordinary regular common user participant
      成员 群成员 群员 普通 普通成员 普通群员 普通群成员 普通用户 一般成员 用户 组员 成員 群員 普通成員`,
  },
  group_type: {
    private: 'private privategroup secret 私有 私有群 私密 私密群 私人 工作群 好友工作群',
    public: 'public publicgroup 公开 公开群 公共 公共群 陌生人社交群',
    chatroom: 'chatroom 聊天室 会议群 临时会议群',
    community: 'community 社群 社区',
    avchatroom: 'avchatroom 直播群 音视频聊天室',
    bchatroom: 'bchatroom 在线成员广播大群',
    discussion: 'discussion 讨论组 普通群',
    advanced: 'advanced 高级群',
    super: 'super superteam supergroup 超大群',
  },
  join_policy: {
    open: 'open free anyone public 自由加入 允许任何人 允许任何人加入 允许任何人加群 无需验证 不需要验证 无需审批 开放 公开',
    approval:
      'approval needapproval approvalrequired apply request verify 需要验证 需验证 需要审批 需审批 需要审核 需审核 审批 审核 验证',
    closed:
      'closed inviteonly private disabled forbidden 禁止加入 禁止加群 禁止申请 不允许加入 不允许任何人 不允许任何人加入 不允许任何人加群 仅邀请 仅限邀请',
  },
  invite_policy: {
    ...WHO_MAY,
    approval: 'approval needapproval 需要验证 需要审批 需审批 需要审核',
    none: 'none nobody disabled 禁止邀请 禁止',
  },
  mute_all: {
    none: `none ${NO} 未禁言 不禁言 无`,
    members: `members ${YES} 禁言 全员禁言 普通成员`,
    all: 'all everyone 所有人',
  },
  notify: {
    all: `all always ${YES} 全部 提醒 接收并提醒`,
    none: `none never muted ${NO} 免打扰 不提醒 接收不提醒 接收但不提醒`,
    admins: 'admins 仅管理员',
    mentions: 'mentions mention 仅@我',
    discard: 'discard 屏蔽 不接收 拒收',
  },
  invitee_consent: { needed: 'needed required 需要 需要同意', none: 'none notneeded 不需要 无需同意' },
  update_policy: WHO_MAY,
  custom_policy: WHO_MAY,
  support_topic: { on: `on ${YES}`, off: `off ${NO}` },
};

/** Drops case, width and spacing; `1.0` and `1.00E+00` are `1`. */
export function foldWord(word: string): string {
  const folded = word.slice(0, 200).normalize('NFKC').trim().toLowerCase();
  if (/^\d(?:\.\d+)?e\+0?[0-2]$/.test(folded)) return String(Number(folded));
  // Keep the minus sign: it means the start of time, not the end.
  if (/^[+-]inf(?:inity)?$/.test(folded)) return folded.startsWith('-') ? '-infinity' : 'infinity';
  return /^-?\d+(?:\.0+)?$/.test(folded) ? folded.replace(/\..*/, '') : folded.replace(/[\s_-]/g, '') || folded;
}

const TRADITIONAL = '號稱戶員組時間帳賬暱創類頭像簡紹權別數編碼進讀訊擴內冊體態證請狀離開刪審絕凍結標記誌職務級過拒';
const SIMPLIFIED = '号称户员组时间帐账昵创类头像简绍权别数编码进读讯扩内册体态证请状离开删审绝冻结标记志职务级过拒';

/** Drops case, width, spacing and punctuation, and writes common traditional characters as simplified ones. */
export const foldName = memoize((name: string): string =>
  name
    .slice(0, 200)
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '')
    .replace(/\p{Script=Han}/gu, (character) => SIMPLIFIED[TRADITIONAL.indexOf(character)] ?? character),
);

export function isAmong(name: string, names: readonly string[] | undefined): boolean {
  const folded = foldName(name);
  return names?.some((other) => other === name || (folded !== '' && foldName(other) === folded)) ?? false;
}

/** Inverts a table from meanings to words into a map from words to meanings. */
export function byWord<K extends string>(table: Partial<Record<K, string>>): ReadonlyMap<string, K> {
  const entries = Object.entries(table) as [K, string][];
  return new Map(entries.flatMap(([meaning, words]) => words.split(/\s+/).map((word) => [word, meaning] as const)));
}

function dictionary(field: Field): Map<string, string> {
  // Accept a vendor's words in any source, but not its numbers, and not NetEase's "normal", which mutes a team.
  const vendors = [...(TENCENT_WORDS[field] ?? []), ...(NETEASE_WORDS[field] ?? [])].flatMap(([word, value]) =>
    typeof word === 'number' || (field === 'mute_all' && word === 'normal') ? [] : [[foldWord(word), value] as const],
  );
  return new Map([...vendors, ...byWord(WORDS[field] ?? {})]);
}

const DICTIONARIES = new Map((Object.keys(WORDS) as Field[]).map((field) => [field, dictionary(field)]));

export function commonWord(field: Field, word: string): string | undefined {
  return DICTIONARIES.get(field)?.get(foldWord(word));
}

/** The model's values for a field, if they are a closed set. */
export function choicesOf(field: Field): string[] | undefined {
  const words = WORDS[field];
  return words && Object.keys(words);
}

function lookUp<T>(...meanings: [T, string][]): (word: string) => T | undefined {
  const known = new Map(meanings.flatMap(([value, words]) => words.split(' ').map((word) => [word, value] as const)));
  return (word) => known.get(word) ?? known.get(foldWord(word));
}

export const readBoolean = lookUp([true, YES], [false, NO]);
export const isBoolean = (word: string): boolean => readBoolean(word) !== undefined;

/** True means muted without end. */
export const readMuteWord = lookUp(
  [true, `${YES} -1 forever permanent permanently infinity muted 永久 永久禁言 禁言 禁言中 已禁言`],
  [false, `${NO} -infinity unmuted normal 未禁言 正常`],
);

export const readVisibility = lookUp<'private' | 'public'>(
  ['private', 'private secret hidden closed inviteonly 私有 私密 不公开 私有群'],
  ['public', 'public open visible 公开 公共 公开群'],
);

export const recordKindOf = lookUp<RecordKind>(
  ['user', 'user 用户'],
  ['group', 'group 群 群组'],
  ['member', 'member membership 成员 群成员'],
);
