import { JsonArray } from '../../../containers/json/tree.js';
import type { Compute, JsonDialect } from './dialect.js';

/** An export marks private channels only by the file that they are in. */
const channelType: Compute = (channel, file) => {
  const flagged = ['is_private', 'is_mpim', 'is_group'].some((key) => channel.get(key) === true);
  const filed = !channel.has('is_private') && /(?:^|[\\/])(?:groups|mpims|dms)[^\\/]*$/i.test(file);
  if (flagged || filed || /^[GD]/.test(channel.text('id') ?? '')) return 'private';
  // If the file has any other name, nothing shows that the channel is public.
  return channel.has('is_private') || /channels[^\\/]*$/i.test(file) ? 'public' : undefined;
};

/** A creator who has left must not be brought back as the owner. */
const owner: Compute = (channel) => {
  const members = channel.get('members');
  const creator = channel.get('creator') ?? null;
  return members instanceof JsonArray && !members.drained && !members.values.includes(creator) ? undefined : creator;
};

export const SLACK: JsonDialect = {
  name: 'Slack',
  shapes: [
    {
      kind: 'group',
      when: [
        'id name topic.value',
        'id name purpose.value',
        'id name is_general',
        'id name is_archived created creator',
      ],
      fields: {
        group_id: 'id',
        group_type: ['is_private, id', channelType],
        owner: ['creator', owner],
        introduction: 'purpose.value',
        announcement: 'topic.value',
        stale: ['is_archived', (channel) => (channel.get('is_archived') === true ? 'is archived' : undefined)],
      },
      unused: 'topic purpose',
    },
    {
      kind: 'user',
      when: ['id profile.real_name', 'id name is_bot'],
      fields: {
        user_id: 'id',
        user_name: [
          'profile.real_name, real_name, name',
          (user) => user.text('profile.real_name') || user.text('real_name') || user.text('name'),
        ],
        deactivated: 'deleted',
        user_avatar: 'profile.image_original|profile.image_192|profile.image_72',
      },
      // The team is the workspace, and these roles apply to all of it. A deactivated user stays in their channels.
      unused: 'team_id team profile.team is_admin is_owner is_primary_owner',
    },
  ],
};
