import { say } from '../lang/say.js';
import { CONTACT_KINDS, type Friendship } from '../model/contacts.js';
import type { ContactTarget } from '../model/target.js';
import type { LiveRecords } from './live.js';

/**
 * Under `--with`, reads the lists of some users, and of everyone on those lists, as no vendor lists them for a whole
 * app. Returns the users who have a contact.
 */
export async function readContacts(
  records: LiveRecords,
  lists: ContactTarget,
  startingUsers: Iterable<string>,
  friendship: Friendship,
): Promise<Set<string>> {
  const { source, title } = records;
  const { sink, groups } = source;
  const found = new Set<string>();
  if (!sink.contact) return found;
  const seen = new Set([...startingUsers, ...(groups ? [] : source.knownUsers())]);
  const next = [...seen];
  const readLists = async (user: string): Promise<void> => {
    for (const kind of CONTACT_KINDS) {
      const list = await lists.read(kind, user);
      if (!list && source.users?.includes(user)) records.notFound(user);
      if (!list) return;
      for (const [other, { values }] of list) {
        records.contact(kind, user, other, values, friendship);
        if (groups) continue;
        found.add(user).add(other);
        if (!seen.has(other)) next.push(other);
        seen.add(other);
      }
    }
  };
  while (next.length > 0) {
    await source.each(next.splice(0), async (user) => {
      const isRead = await records.attempt(
        (reason) => say('contacts.listUnread', { user, reason }),
        () => readLists(user),
      );
      if (!isRead) sink.lacksBlocksOf?.(user);
    });
  }
  if (!groups) source.notice(say('contacts.foundThroughPeople', { title }));
  return found;
}
