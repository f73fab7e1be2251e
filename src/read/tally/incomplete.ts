import type { Message } from '../../model/message.js';
import type { Origin, SourceSink } from '../../model/source.js';

/** A marker among the groups of a list: there were too many to keep, so the list applies to all. */
export const EVERY_GROUP = '\0';

/** Warns that a part of a list is missing, so that nobody is removed from its groups. */
export function reportIncomplete(
  sink: SourceSink,
  groups: ReadonlySet<string>,
  at: Origin,
  message: Message,
  group_id?: string,
): void {
  sink.finding({ code: 'partial-list', severity: 'warning', ...at, group_id, message });
  for (const group of groups) {
    if (group === EVERY_GROUP) sink.lacksRows?.();
    else if (group) sink.group(group, {}, at, { list: 'incomplete', implied: true });
  }
}
