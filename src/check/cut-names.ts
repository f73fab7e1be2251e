import { say } from '../lang/say.js';
import { detached } from '../model/values.js';
import { type CheckContext, flag } from './context.js';
import type { MergedGroup } from './merge-group.js';
import { roomLeft } from './text.js';

/** A cut name ends about a character and a space before the limit, so a name with more room cannot equal one. */
const MOST_ROOM = 8;

/** Finds groups whose names become equal when `--fix text` cuts them. It stores only names near or over the limit. */
export class CutNames {
  private readonly firstByName = new Map<string, { key: string; given: string }>();

  /** `name` is what the target will hold. */
  check({ capabilities, fixes, ledger }: CheckContext, group: MergedGroup, name: string): void {
    // A group with no name is named by its id.
    const given = group.values.group_name || group.groupKey;
    if (!fixes.has('text') || roomLeft(capabilities, 'group_name', given) > MOST_ROOM) return;
    const first = this.firstByName.get(name);
    if (!first) this.firstByName.set(detached(name), { key: detached(group.groupKey), given: detached(given) });
    else if (first.given !== given) {
      const message = say('checks.text.madeEqual', { group: group.groupKey, other: first.key, name });
      flag(ledger, group, 'warning', { code: 'names-made-equal', message, field: 'group_name', value: given });
    }
  }
}
