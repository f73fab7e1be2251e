import { AccountKind } from './accounts.js';
import { ContactsKind } from './contacts.js';
import { HistoryKind } from './history.js';
import type { Kind, KindDeps } from './kind.js';

/** The kinds of record other than groups. Each may depend on those before it. */
export function kindsFor(deps: KindDeps): Kind[] {
  const { history } = deps.target.capabilities;
  // History comes before the blocks, as a message from a blocked user may be silently dropped.
  return [new AccountKind(deps), ...(history ? [new HistoryKind(deps, history)] : []), new ContactsKind(deps)];
}
