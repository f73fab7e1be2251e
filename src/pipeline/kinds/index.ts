import { AccountKind } from './accounts.js';
import { ContactsKind } from './contacts.js';
import { HistoryKind } from './history.js';
import type { Kind, Setting } from './kind.js';

/** The kinds of record other than groups. Each may depend on those before it. */
export function kindsFor(setting: Setting): Kind[] {
  const { history } = setting.target.capabilities;
  // History comes before the blocks, as a message from a blocked user may be silently dropped.
  return [new AccountKind(setting), ...(history ? [new HistoryKind(setting, history)] : []), new ContactsKind(setting)];
}
