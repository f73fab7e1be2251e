import { z } from 'zod';
import { unordered } from '../core/batch.js';
import type { Lists } from '../core/contacts.js';
import { Refusal } from '../core/service.js';
import type { Body } from '../types.js';
import { listed } from './contact-rules.js';
import { accid, shown, text } from './rules.js';
import { type NeteaseContext, read } from './settings.js';

/** The calls of server API v2, by path. Each is a GET, with its input in the query. */
export const V2_NAMES = new Map([
  ['/im/v2.1/friends', 'v2/friends'],
  ['/im/v2/block_contacts', 'v2/block_contacts'],
]);

const MAX_LIMIT = 100;
// Includes characters that a client must escape in a query.
const TOKEN_PREFIX = 'next+/=';

const pageRequest = z.strictObject({
  account_id: accid,
  page_token: text,
  limit: z.coerce.number().int().min(1).max(MAX_LIMIT).default(MAX_LIMIT),
});

export function isV2(name: string): boolean {
  return name.startsWith('v2/');
}

function startOf(token: string | undefined): number {
  if (!token) return 0;
  const digits = token.slice(TOKEN_PREFIX.length);
  if (!token.startsWith(TOKEN_PREFIX) || !/^\d+$/.test(digits)) throw new Refusal(414, 'page_token is not valid');
  return Number(digits);
}

function page<T>(
  context: NeteaseContext,
  lists: Lists<T>,
  { account_id: owner, page_token, limit }: z.infer<typeof pageRequest>,
  show: (row: [id: string, value: T]) => unknown,
): Body {
  if (!context.state.users.has(owner)) throw new Refusal(102404, 'account not exist');
  const rows = unordered([...lists.of(owner)]);
  const start = startOf(page_token);
  const end = start + Math.min(limit, context.settings.contactPageSize);
  const has_more = end < rows.length;
  const items = listed(context, rows.slice(start, end).map(show));
  return { items, has_more, next_token: has_more ? TOKEN_PREFIX + end : undefined };
}

export const v2Reads = {
  'v2/friends': read(pageRequest, (context, request) => {
    const { state, settings } = context;
    const data = page(context, state.contacts.friends, request, ([id, { remark, custom }]) => ({
      friend_account_id: id,
      alias: shown(settings, remark),
      extension: shown(settings, custom.ex ?? ''),
      customer_extension: shown(settings, custom.serverex ?? ''),
    }));
    return { msg: 'success', data: { ...data, total: state.contacts.friends.of(request.account_id).size } };
  }),

  'v2/block_contacts': read(pageRequest, (context, request) => ({
    msg: 'success',
    data: page(context, context.state.contacts.blocks, request, ([id]) => id),
  })),
};
