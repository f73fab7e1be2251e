import type { Field } from './records.js';

/**
 * Maps a vendor's values to the model's, for dumps, live reads and writes. Where several have the same meaning, the
 * first is the one that is sent.
 */
export type Vocabulary = Partial<Record<Field, readonly (readonly [vendor: string | number, model: string])[]>>;

const WHO_MAY = [
  [0, 'admins'],
  [1, 'all'],
  ['manager', 'admins'],
  ['all', 'all'],
] as const;

export const TENCENT_WORDS: Vocabulary = {
  group_type: [
    ['Private', 'private'],
    ['Work', 'private'],
    ['Public', 'public'],
    ['ChatRoom', 'chatroom'],
    ['Meeting', 'chatroom'],
    ['Community', 'community'],
    ['AVChatRoom', 'avchatroom'],
    ['BChatRoom', 'bchatroom'],
  ],
  role: [
    ['Owner', 'owner'],
    ['Admin', 'admin'],
    ['Member', 'member'],
  ],
  join_policy: [
    ['FreeAccess', 'open'],
    ['NeedPermission', 'approval'],
    ['DisableApply', 'closed'],
  ],
  invite_policy: [
    ['FreeAccess', 'all'],
    ['NeedPermission', 'approval'],
    ['DisableInvite', 'none'],
  ],
  mute_all: [
    ['Off', 'none'],
    ['On', 'members'],
  ],
  support_topic: [
    [0, 'off'],
    [1, 'on'],
  ],
  notify: [
    ['AcceptAndNotify', 'all'],
    ['AcceptNotNotify', 'none'],
    ['AcceptNotNotifyExceptAt', 'mentions'],
    ['Discard', 'discard'],
  ],
};

export const TENCENT_PROFILE_TAGS = { user_name: 'Tag_Profile_IM_Nick', user_avatar: 'Tag_Profile_IM_Image' } as const;

/** What Tencent shows in place of an account that it cannot resolve. It is not a user in any source. */
export const UNRESOLVED_ACCOUNT = '@TLS#NOT_FOUND';

/** Whether an owner's id means "nobody". A database writes 0 for that. */
export function isNobody(owner: string | undefined): boolean {
  return owner === '0' || owner === '-1' || owner === UNRESOLVED_ACCOUNT;
}

export const IFLYTEK_WORDS: Vocabulary = {
  group_type: [
    [0, 'discussion'],
    [1, 'advanced'],
  ],
  // The type is the policy: only type 1 takes applications.
  join_policy: [
    [0, 'closed'],
    [1, 'approval'],
  ],
};

export const NETEASE_WORDS: Vocabulary = {
  group_type: [
    [0, 'discussion'],
    [1, 'advanced'],
    [2, 'super'],
    ['normal', 'discussion'],
    ['advanced', 'advanced'],
  ],
  role: [
    [0, 'member'],
    [1, 'owner'],
    [2, 'admin'],
    ['normal', 'member'],
    ['owner', 'owner'],
    ['manager', 'admin'],
  ],
  join_policy: [
    [0, 'open'],
    [1, 'approval'],
    [2, 'closed'],
    ['noVerify', 'open'],
    ['needVerify', 'approval'],
    ['rejectAll', 'closed'],
  ],
  invitee_consent: [
    [0, 'needed'],
    [1, 'none'],
    ['needVerify', 'needed'],
    ['noVerify', 'none'],
  ],
  invite_policy: WHO_MAY,
  update_policy: WHO_MAY,
  custom_policy: WHO_MAY,
  mute_all: [
    [0, 'none'],
    [1, 'members'],
    [3, 'all'],
    [2, 'all'],
    ['none', 'none'],
    ['normal', 'members'],
    ['all', 'all'],
  ],
  notify: [
    [0, 'all'],
    [1, 'none'],
    [2, 'admins'],
  ],
};

export function toModel(words: Vocabulary, field: Field, word: unknown): string | undefined {
  const text = String(word);
  return words[field]?.find(([vendor]) => String(vendor) === text)?.[1];
}

export function toVendor(words: Vocabulary, field: Field, value: unknown): string | number | undefined {
  return words[field]?.find(([, model]) => model === value)?.[0];
}
