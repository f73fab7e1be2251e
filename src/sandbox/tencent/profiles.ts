import { z } from 'zod';
import { unordered } from '../core/batch.js';
import { Refusal } from '../core/service.js';
import type { Body, UserContents } from '../types.js';
import { PROFILE_BYTES } from './accounts.js';
import { read, type TencentContext, write } from './settings.js';

export const PROFILE_FIELDS = new Map<string, keyof UserContents>([
  ['Tag_Profile_IM_Nick', 'name'],
  ['Tag_Profile_IM_Image', 'avatar'],
]);
const NO_ACCOUNT = 40003;

function fieldOf(tag: string): keyof UserContents {
  const field = PROFILE_FIELDS.get(tag);
  if (!field) throw new Refusal(40009, `no such tag: ${tag}`);
  return field;
}

function profileItem({ state, settings }: TencentContext, account: string, tags: string[]): Body {
  const user = state.users.get(account);
  if (!user) return { To_Account: account, ResultCode: NO_ACCOUNT, ResultInfo: 'no such account' };
  const items = unordered(tags)
    .map((Tag) => ({ Tag, Value: user[fieldOf(Tag)] }))
    .filter(({ Value }) => Value !== '' || settings.unsetTags === 'empty');
  return { To_Account: account, ProfileItem: items.length > 0 ? items : undefined, ResultCode: 0, ResultInfo: '' };
}

export const profileOperations = {
  portrait_get: read(
    z.strictObject({ To_Account: z.array(z.string()).min(1).max(100), TagList: z.array(z.string()).min(1) }),
    (context, { To_Account, TagList }) => {
      for (const tag of TagList) fieldOf(tag);
      const unknown = To_Account.filter((account) => !context.state.users.has(account));
      if (unknown.length > 0 && context.settings.unknownProfiles === 'call') {
        throw new Refusal(NO_ACCOUNT, 'an account does not exist');
      }
      return {
        UserProfileItem: unordered(To_Account).map((account) => profileItem(context, account, TagList)),
        Fail_Account: unknown.length > 0 ? unknown : undefined,
      };
    },
  ),

  portrait_set: write(
    z.strictObject({
      From_Account: z.string(),
      ProfileItem: z.array(z.strictObject({ Tag: z.string(), Value: z.union([z.string(), z.number()]) })).min(1),
    }),
    (context, { From_Account, ProfileItem }) => {
      const { state } = context;
      if (!state.users.has(From_Account)) throw new Refusal(NO_ACCOUNT, 'no such account');
      const patch: Partial<UserContents> = {};
      for (const { Tag, Value } of ProfileItem) {
        const field = fieldOf(Tag);
        if (typeof Value !== 'string') throw new Refusal(40610, `${Tag} takes a string`);
        if (Buffer.byteLength(Value) > PROFILE_BYTES) throw new Refusal(40601, `${Tag} is over ${PROFILE_BYTES} bytes`);
        patch[field] = Value;
      }
      state.change('user', From_Account, patch);
      context.notified = true;
    },
  ),
};
