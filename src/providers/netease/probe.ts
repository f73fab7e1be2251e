import { say } from '../../lang/say.js';
import type { VendorError } from '../../model/calls.js';
import { type Aspect, type Prober, refusalOf } from '../probe.js';
import { controlTeam, mayMeanMissing, NOBODY, namesMissing, saysMissing } from './absence.js';
import { assumptionsOf } from './assumptions.js';
import { capabilities } from './capabilities.js';
import type { NeteaseClient } from './client.js';
import { contactProberOf } from './contact-assumptions.js';
import { readProfiles } from './queries.js';

const CALLS = { add: 'team/add', remove: 'team/kick', roles: 'team/addManager' } as const;
const TEXTS = [
  'group_name',
  'introduction',
  'announcement',
  'group_avatar',
  'group_server_custom',
  'name_card',
  'member_custom',
] as const;

function blame({ details: { said = '' } }: VendorError): Aspect {
  if (/curtime/i.test(said)) return 'clock';
  return /region/i.test(said) ? 'region' : 'credentials';
}

export function proberOf(client: NeteaseClient): Prober {
  const { text, batch } = capabilities.limits;
  let hasCheckedTeams = false;
  const sendBatch: Prober['sendBatch'] = async ({ id: tid, values: { owner } }, name, members) => {
    await client.call(CALLS[name], { tid, owner, members, ...(name === 'add' && { magree: 0, msg: 'probe' }) });
    return true;
  };
  return {
    now: () => client.http.now(),
    async hello() {
      const refusal = await refusalOf(client.call('user/getUinfos', { accids: [NOBODY] }));
      if (refusal && !mayMeanMissing(refusal)) throw refusal;
      // The team read has a low rate limit, so it is made only once.
      if (hasCheckedTeams) return;
      // Team calls may be forbidden while account calls work, and 414 may mean an unknown account or bad credentials.
      const teamRefusal = await refusalOf(controlTeam(client));
      const isAnswer = teamRefusal?.reaction === 'absent' || saysMissing(teamRefusal, 'team', '1');
      const isRead = !refusal || namesMissing(refusal, NOBODY);
      if (teamRefusal && !(isAnswer && isRead)) throw isRead ? teamRefusal : refusal;
      hasCheckedTeams = true;
    },
    blame,
    lacks: { 'admin rights': say('netease.everyRight') },
    existing: async (accounts) => [...(await readProfiles(client, accounts)).keys()],
    kind: 'advanced',
    texts: Object.fromEntries(TEXTS.map((field) => [field, [text[field]]])),
    capacities: { membersPerGroup: [200, 500, 2000, 5000] },
    batches: { add: [batch.add], remove: [batch.remove], roles: [batch.roles] },
    isCrowded: ({ details }) => details.code === 806,
    sendBatch,
    assumptions: assumptionsOf(client, sendBatch),
    contacts: contactProberOf(client),
  };
}
