import { say } from '../../lang/say.js';
import type { GroupValues } from '../../model/records.js';
import { IFLYTEK_WORDS, toModel } from '../../model/vocabulary.js';
import { crawl, LiveRecords } from '../live.js';
import type { LiveSource } from '../provider.js';
import { shown } from '../reply.js';
import type { IflytekClient } from './client.js';
import { groupsOf, readGroup, searchForOwner } from './queries.js';

export async function readApp(client: IflytekClient, source: LiveSource): Promise<void> {
  const records = new LiveRecords(source, 'iflytek');
  const statedSizes = new Map<string, number | undefined>();
  const startingUsers = await crawl(records, {
    needsReader: true,
    async groupsOf(user) {
      const groups = await groupsOf(client, user);
      for (const { id, size } of groups ?? []) statedSizes.set(id, size);
      return groups;
    },
    reread: (id, readers) => readGroup(client, id, readers),
    async read(id, readers) {
      const state = await readGroup(client, id, readers.length > 0 ? readers : await searchForOwner(client, id));
      if (!state) return [];
      const { kind, members } = state;
      const values = shown<GroupValues>({
        ...state.values,
        group_type: toModel(IFLYTEK_WORDS, 'group_type', kind),
        join_policy: toModel(IFLYTEK_WORDS, 'join_policy', kind),
        // This is the vendor's cap, which is the same for every group.
        max_members: undefined,
      });
      // Whether the count includes the owner is not stated.
      const stated = statedSizes.get(id) ?? members.size;
      records.group(
        { id, values, members },
        Math.abs(stated - members.size) > 1 ? say('iflytek.miscounted', { stated, listed: members.size }) : undefined,
      );
      return members.keys();
    },
  });
  for (const user of startingUsers) source.sink.user(user, {}, records.at);
  source.notice(say('iflytek.noProfiles'));
  records.finish([
    'group_id',
    'user_id',
    'role',
    'group_name',
    'group_type',
    'join_policy',
    'owner',
    'announcement',
    'introduction',
  ]);
}
