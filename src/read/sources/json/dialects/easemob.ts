import { JsonArray } from '../../../containers/json/tree.js';
import type { Compute, JsonDialect } from './dialect.js';

const joinPolicy: Compute = (group) => {
  if (group.text('public') !== 'true') return group.has('public') ? 'closed' : undefined;
  return group.text('membersonly') === 'false' ? 'open' : 'approval';
};

const invitePolicy: Compute = (group) => {
  if (!group.has('allowinvites')) return undefined;
  return group.text('allowinvites') === 'true' ? 'all' : 'admins';
};

export const EASEMOB: JsonDialect = {
  name: 'Easemob',
  envelope: ['action uri', 'action application', 'organization applicationName'],
  groupOf: (reply) => /\/chat(?:groups|rooms)\/(\d+)\/(?:users|admin|mute)\b/.exec(reply.text('uri') ?? '')?.[1],
  listedBy: (reply) => (/\/admin\b/.test(reply.text('uri') ?? '') ? { role: 'admin' } : undefined),
  shapes: [
    {
      kind: 'group',
      when: ['groupid groupname affiliations', 'id membersonly', 'id affiliations_count', 'id affiliations maxusers'],
      inside: ['groupid groupname', 'id name'],
      fields: {
        group_id: 'groupid|id',
        // The list call puts the organisation and the app before the account.
        owner: ['owner', (group) => group.text('owner')?.replace(/^[^#]+#[^_]+_/, '')],
        join_policy: ['public, membersonly', joinPolicy],
        invite_policy: ['allowinvites', invitePolicy],
        // A count in the list call, the members in the detail call.
        members: [
          'affiliations',
          (group) => (group.get('affiliations') instanceof JsonArray ? group.get('affiliations') : undefined),
        ],
        member_count: 'affiliations_count',
      },
      unused: 'type',
    },
    { kind: 'member', when: [], inside: ['member'], fields: { user_id: 'member' } },
    { kind: 'member', when: [], inside: ['user expire'], fields: { user_id: 'user', muted_until: 'expire' } },
    { kind: 'member', when: [], inside: ['owner'], fields: { user_id: 'owner', role: ['owner', () => 'owner'] } },
  ],
};
