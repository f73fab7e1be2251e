import type { JsonObject } from '../../containers/json/tree.js';

/** A status key, the values that mean success, and the keys that may explain a failure. */
type Status = readonly [key: string, good: string[], explanations: string[]];

/** The status of one user in Tencent's reply of profiles. A failed item would be read as a user with no name. */
const PROFILE_STATUS: Status = ['ResultCode', ['0'], ['ResultInfo']];

const STATUSES: readonly Status[] = [
  ['ErrorCode', ['0'], ['ErrorInfo', 'ActionStatus']],
  ['errCode', ['0'], ['errMsg']],
  ['errcode', ['0'], ['errmsg']],
  ['ret', ['0'], ['detail', 'sid']],
  ['code', ['0', '200'], ['desc', 'msg', 'errorMessage', 'message']],
  ['ok', ['true'], ['error']],
  ['error', [''], ['error_description']],
];

/** What went wrong, if the object is an API's failure reply. */
export function failureOf(reply: JsonObject, isRecord: boolean): string | undefined {
  const statuses = isRecord ? STATUSES.slice(0, 1) : STATUSES;
  for (const [key, good, explanations] of reply.has('To_Account') ? [PROFILE_STATUS] : statuses) {
    const status = reply.text(key);
    if (status === undefined || good.includes(status)) continue;
    // Many systems have their own code for success, so the code is ignored if the reply has data.
    const bare = key === 'ErrorCode' || reply.values.every((value) => typeof value !== 'object' || value === null);
    const explanation = explanations.map((name) => reply.text(name)).find(Boolean);
    const isStatus =
      key === 'ErrorCode' || key === 'ResultCode' || explanation !== undefined || reply.keys.length === 1;
    if (bare && isStatus) return `${key} ${status}${explanation ? `, ${explanation.slice(0, 200)}` : ''}`;
  }
  return undefined;
}
