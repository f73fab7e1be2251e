// Imports accounts. `multiaccount_import` has two forms: `AccountList` carries profiles, and older servers know only
// `Accounts`, a list of ids. On those, an account with a profile takes an `account_import` call of its own.

import { say } from '../../lang/say.js';
import { isVendorError, type VendorError } from '../../model/calls.js';
import type { Account, ItemResults } from '../../model/target.js';
import { idsOf, type Reply } from '../reply.js';
import type { TencentClient } from './client.js';

function hasProfile({ values }: Account): boolean {
  return Object.keys(values).length > 0;
}

function itemOf({ id, values }: Account): Reply {
  return { UserID: id, Nick: values.user_name, FaceUrl: values.user_avatar };
}

/** Returns a real refusal, and throws any other error. A fault that used up its retries says nothing about the form. */
function asRefusal(error: unknown): VendorError {
  if (isVendorError(error, 'refused') && !error.details.exhausted) return error;
  throw error;
}

export class AccountImporter {
  /** The form that this server accepts. It is detected once per run. */
  private form?: 'AccountList' | 'Accounts';
  /** The batch that is detecting the form. The others wait for it. */
  private trial?: Promise<unknown>;

  constructor(private readonly client: TencentClient) {}

  async import(accounts: Account[]): Promise<ItemResults> {
    const sample = accounts.find(hasProfile);
    if (!sample) return this.sendIds(accounts);
    while (this.trial) await this.trial;
    if (this.form) return this.form === 'AccountList' ? this.sendList(accounts) : this.sendInOldForm(accounts);

    const detecting = this.detectForm(accounts, sample).finally(() => {
      this.trial = undefined;
    });
    this.trial = detecting.catch(() => {});
    const { results, unsent } = await detecting;
    return new Map([...results, ...(await this.import(unsent))]);
  }

  /**
   * An unknown form and a bad account are refused with the same code, so one account is then tried alone. The server
   * lacks the new form only if that account is refused in a list and accepted by `account_import`.
   */
  private async detectForm(accounts: Account[], sample: Account): Promise<{ results: ItemResults; unsent: Account[] }> {
    const whole = await this.sendList(accounts).catch(asRefusal);
    if (!isVendorError(whole)) return { results: whole, unsent: [] };
    const unsent = accounts.filter((account) => account !== sample);
    const alone = unsent.length > 0 ? await this.sendList([sample]).catch(asRefusal) : whole;
    // The form is known, so another account is at fault. The engine halves the batch to find it.
    if (!isVendorError(alone)) throw whole;
    const results = await this.sendEach([sample]);
    if (results.size === 0) this.form = 'Accounts';
    return { results, unsent };
  }

  private async sendList(accounts: Account[]): Promise<ItemResults> {
    const results = await this.sendBatch({ AccountList: accounts.map(itemOf) });
    this.form = 'AccountList';
    return results;
  }

  /** The ids go first: if that call is refused, the engine halves the batch before any profile has cost a call. */
  private async sendInOldForm(accounts: Account[]): Promise<ItemResults> {
    const bare = await this.sendIds(accounts.filter((account) => !hasProfile(account)));
    return new Map([...bare, ...(await this.sendEach(accounts.filter(hasProfile)))]);
  }

  private async sendIds(accounts: Account[]): Promise<ItemResults> {
    return accounts.length > 0 ? this.sendBatch({ Accounts: accounts.map(({ id }) => id) }) : new Map();
  }

  private async sendBatch(body: Reply): Promise<ItemResults> {
    const { FailAccounts } = await this.client.call('multiaccount_import', body);
    return new Map(
      idsOf(FailAccounts).map((id) => [id, { outcome: 'refused', reason: say('tencent.accountRefused') }]),
    );
  }

  /** The gateway paces these calls, so they can all be asked for at once. */
  private async sendEach(accounts: Account[]): Promise<ItemResults> {
    const results: ItemResults = new Map();
    const send = async (account: Account): Promise<void> => {
      try {
        await this.client.call('account_import', itemOf(account));
      } catch (error) {
        if (!isVendorError(error, 'refused')) throw error;
        results.set(account.id, { outcome: 'refused', reason: error.reason });
      }
    };
    await Promise.all(accounts.map(send));
    return results;
  }
}
