import { say } from '../lang/say.js';
import type { Ledger } from '../model/ledger.js';
import type { Field } from '../model/records.js';

/** Far more than a console accepts. Without a limit, data keyed by ids would fill the memory and the screen. */
const MOST_LISTED = 100;

/** Collects the keys of custom data by field, for a target where each key must be declared in the console. */
export class CustomKeys {
  private readonly byField = new Map<Field, Set<string>>();

  add(field: Field, key: string): void {
    const keys = this.byField.get(field) ?? new Set<string>();
    this.byField.set(field, keys);
    if (keys.size <= MOST_LISTED) keys.add(key);
  }

  report(ledger: Ledger): void {
    for (const [field, found] of this.byField) {
      const keys = [...found].sort().slice(0, MOST_LISTED);
      ledger.notice(say('checks.custom.keysMustExist', { field, keys, hasMore: found.size > keys.length }));
    }
  }
}
