import { z } from 'zod';
import { applyBatch, unordered } from '../core/batch.js';
import { Refusal } from '../core/service.js';
import { read, type TencentContext, write } from './settings.js';

const ALPHABETS = { printable: /^[\x20-\x7e]{1,32}$/, word: /^[\w-]{1,32}$/ };
export const PROFILE_BYTES = 500;

const account = z.strictObject({ UserID: z.string(), Nick: z.string().optional(), FaceUrl: z.string().optional() });
type Account = z.infer<typeof account>;

const batchOf = <T>(item: z.ZodType<T>): z.ZodType<T[]> => z.array(item).min(1).max(100);

function fault({ settings }: TencentContext, { UserID, Nick = '', FaceUrl = '' }: Account): Refusal | undefined {
  if (!ALPHABETS[settings.accountAlphabet].test(UserID)) return new Refusal(70402, 'UserID is not valid');
  if (Buffer.byteLength(Nick) > PROFILE_BYTES || Buffer.byteLength(FaceUrl) > PROFILE_BYTES) {
    return new Refusal(40601, `a profile value is over ${PROFILE_BYTES} bytes`);
  }
  return undefined;
}

function requireRoom({ state, settings }: TencentContext, accounts: Account[]): void {
  const added = new Set(accounts.map(({ UserID }) => UserID).filter((id) => !state.users.has(id))).size;
  if (added > 0 && state.users.size + added > settings.accountCap) {
    throw new Refusal(70398, 'the plan allows no more accounts');
  }
}

function save({ state, settings }: TencentContext, { UserID, Nick, FaceUrl }: Account): void {
  state.change('user', settings.foldCase ? state.spelling(UserID) : UserID, { name: Nick, avatar: FaceUrl });
}

export const accountOperations = {
  account_import: write(account, (context, input) => {
    const refusal = fault(context, input);
    if (refusal) throw refusal;
    requireRoom(context, [input]);
    if (context.settings.reimportOverwrites || !context.state.users.has(input.UserID)) save(context, input);
  }),

  multiaccount_import: write(
    z
      .strictObject({ Accounts: batchOf(z.string()).optional(), AccountList: batchOf(account).optional() })
      .refine((input) => !input.Accounts !== !input.AccountList, 'send exactly one of Accounts and AccountList'),
    (context, { Accounts = [], AccountList }) => {
      if (AccountList && context.settings.accountForms === 'old') throw new Refusal(70402, 'Accounts is required');
      const accounts = AccountList ?? Accounts.map((UserID) => ({ UserID }));
      requireRoom(context, accounts);
      const failed = applyBatch(accounts, {
        mode: 'skip',
        check: (item) => fault(context, item),
        apply: (item) => save(context, item),
      });
      return { FailAccounts: unordered(failed).map(({ UserID }) => UserID) };
    },
  ),

  // Imitates deleting an account in the console.
  account_delete: write(z.strictObject({ UserID: z.string() }), ({ state, direct }, { UserID }) => {
    if (!direct) throw new Refusal(10003, 'no such command');
    for (const group of [...state.groupsOf(UserID)]) state.change('leave', group.id, UserID);
    state.change('delete-user', UserID);
  }),

  account_check: read(
    z.strictObject({ CheckItem: batchOf(z.strictObject({ UserID: z.string() })) }),
    ({ state }, { CheckItem }) => ({
      ResultItem: unordered(CheckItem).map(({ UserID }) => ({
        UserID,
        ResultCode: 0,
        ResultInfo: '',
        AccountStatus: state.users.has(UserID) ? 'Imported' : 'NotImported',
      })),
    }),
  ),
};
