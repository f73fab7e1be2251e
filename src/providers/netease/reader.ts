import { say } from '../../lang/say.js';
import { isVendorError } from '../../model/calls.js';
import { FIELDS, type Field, type MemberValues, USER_FIELDS } from '../../model/records.js';
import { crawl, LiveRecords } from '../live.js';
import { readContacts } from '../live-contacts.js';
import type { LiveSource } from '../provider.js';
import { itemsOf, textOf } from '../reply.js';
import { capabilities } from './capabilities.js';
import type { NeteaseClient } from './client.js';
import { NeteaseContacts } from './contacts.js';
import { readProfiles, readTeam, teamsOf } from './queries.js';

type QuietTeams = Map<string, MemberValues['notify']>;

/** The teams in which an account's notification setting is not the default. This takes one call per account. */
async function quietTeamsOf(client: NeteaseClient, accid: string): Promise<QuietTeams> {
  const { data } = await client.call('team/listMemberInfo', { accid }, { expect: 'data' });
  const rows = itemsOf(data).filter((row) => row.pushEnable === false);
  return new Map(
    rows.map(({ tid, managerPushEnable }) => [textOf(tid), managerPushEnable === true ? 'admins' : 'none']),
  );
}

export async function readApp(client: NeteaseClient, source: LiveSource): Promise<void> {
  const records = new LiveRecords(source, 'netease');
  const accounts = new Map<string, Promise<QuietTeams | undefined>>();
  /** A field that could not be read for everyone is left out for all, so that a sync does not clear it. */
  const unstated = new Set<Field>(['unread']);
  const settingsOf = (accid: string): Promise<QuietTeams | undefined> => {
    const reading =
      accounts.get(accid) ??
      quietTeamsOf(client, accid).catch((error: unknown) => {
        if (!isVendorError(error)) throw error;
        source.notice(say('netease.settingsUnread'));
        unstated.add('notify');
        return undefined;
      });
    accounts.set(accid, reading);
    return reading;
  };

  const startingUsers = await crawl(records, {
    needsReader: false,
    groupsOf: (user) => teamsOf(client, user),
    reread: (id, readers) => readTeam(client, id, readers),
    async read(id, readers) {
      const team = await readTeam(client, id, readers);
      if (!team) return [];
      const { members, statedSize = members.size } = team;
      await source.each(members, async ([accid, values]) => {
        const notify = (await settingsOf(accid))?.get(id);
        if (notify) values.notify = notify;
      });
      // Whether the count includes the owner is unclear.
      const agrees = statedSize === members.size || statedSize === members.size - 1;
      const values = { ...team.values, group_type: 'advanced' } as const;
      records.group(
        { id, values, members },
        agrees ? undefined : say('netease.miscounted', { stated: statedSize, listed: members.size }),
      );
      return members.keys();
    },
  });
  const everyone = new Set([...accounts.keys(), ...startingUsers.map((accid) => accid.toLowerCase())]);
  for (const accid of await readContacts(records, new NeteaseContacts(client), everyone, 'mutual')) everyone.add(accid);
  const hasProfiles = await records.profiles(
    everyone,
    capabilities.limits.batch.accountReads,
    (accids) => readProfiles(client, accids),
    true,
  );
  if (!hasProfiles) for (const field of USER_FIELDS) unstated.add(field);
  source.notice(say('netease.noSuperTeams'));
  records.finish(
    FIELDS.filter((field) => !unstated.has(field)),
    ['friend_id', 'remark', 'added_at', 'blocked_id'],
  );
}
