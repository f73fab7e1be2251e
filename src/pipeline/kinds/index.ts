import { AccountKind } from './accounts.js';
import { ContactsKind } from './contacts.js';
import type { Kind, Setting } from './kind.js';

/** The kinds of record beside groups. Each may depend on those before it. */
export function kindsFor(setting: Setting): Kind[] {
  return [new AccountKind(setting), new ContactsKind(setting)];
}
