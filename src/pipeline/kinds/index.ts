import { AccountKind } from './accounts.js';
import { ContactsKind } from './contacts.js';
import { HistoryKind } from './history.js';
import type { Kind, Setting } from './kind.js';

/** The kinds of record beside groups. Each may depend on those before it. */
export function kindsFor(setting: Setting): Kind[] {
  const { history } = setting.target.capabilities;
  // History comes before the blocks, as a message from someone who is blocked may be dropped in silence.
  return [new AccountKind(setting), ...(history ? [new HistoryKind(setting, history)] : []), new ContactsKind(setting)];
}
