import { isVendorError } from '../../model/calls.js';
import type { UserField, UserValues } from '../../model/records.js';
import type { Account } from '../../model/target.js';
import { fieldsOf, foldCase } from '../../model/values.js';
import { TENCENT_PROFILE_TAGS } from '../../model/vocabulary.js';
import { idsOf, itemsOf, numberOf, type Reply, textOf, unanswered } from '../reply.js';
import type { TencentClient } from './client.js';

export const PROFILE_TAGS: Partial<Record<UserField, string>> = TENCENT_PROFILE_TAGS;

export async function existingAccounts(client: TencentClient, ids: string[]): Promise<string[]> {
  const CheckItem = ids.map((UserID) => ({ UserID }));
  const reply = await client.call('account_check', { CheckItem }, { expect: 'ResultItem' });
  const statuses = new Map<string, unknown>();
  for (const { UserID, AccountStatus, ResultCode, ResultInfo } of itemsOf(reply.ResultItem)) {
    // An account that could not be checked may exist, and importing it would overwrite its profile.
    const error = client.errorIn('account_check', { ErrorCode: ResultCode, ErrorInfo: ResultInfo });
    if (error) throw error;
    statuses.set(textOf(UserID), AccountStatus);
  }
  return ids.filter((id) => {
    const status = statuses.get(id) ?? statuses.get(foldCase(id));
    if (status !== 'Imported' && status !== 'NotImported') throw unanswered('status', id);
    return status === 'Imported';
  });
}

/** A tag that is not set may be left out. */
function profileIn({ ProfileItem }: Reply): UserValues {
  const values = new Map(itemsOf(ProfileItem).map(({ Tag, Value }) => [Tag, textOf(Value)]));
  return Object.fromEntries(Object.entries(PROFILE_TAGS).map(([field, tag]) => [field, values.get(tag) ?? '']));
}

/** Leaves out the accounts whose own item failed. */
async function askForProfiles(client: TencentClient, ids: string[]): Promise<Map<string, UserValues>> {
  const body = { To_Account: ids, TagList: Object.values(PROFILE_TAGS) };
  const reply = await client.call('portrait_get', body);
  const failed = idsOf(reply.Fail_Account);
  const items = itemsOf(reply.UserProfileItem).filter(
    ({ To_Account, ResultCode }) => !numberOf(ResultCode) && !failed.includes(textOf(To_Account)),
  );
  return new Map(items.map((item) => [textOf(item.To_Account), profileIn(item)]));
}

/** An unknown account may fail its own item or the whole call, so only `account_check` says that one is missing. */
export async function readProfiles(client: TencentClient, ids: string[]): Promise<Map<string, UserValues>> {
  const profiles = await askForProfiles(client, ids).catch((error: unknown) => {
    if (!isVendorError(error, 'refused') || error.details.exhausted) throw error;
    return new Map<string, UserValues>();
  });
  const unclear = ids.filter((id) => !profiles.has(id));
  const existing = unclear.length > 0 ? await existingAccounts(client, unclear) : [];
  if (existing.length > 0) for (const [id, values] of await askForProfiles(client, existing)) profiles.set(id, values);
  const unread = existing.find((id) => !profiles.has(id));
  if (unread !== undefined) throw unanswered('profile', unread);
  return profiles;
}

export async function editProfile(client: TencentClient, { id, values }: Account): Promise<void> {
  const ProfileItem = fieldsOf(values).map((field) => ({ Tag: PROFILE_TAGS[field], Value: values[field] }));
  await client.call('portrait_set', { From_Account: id, ProfileItem });
}
