// Gives a question the answer that the evidence points to, if any.

import { say } from '../../lang/say.js';
import type { Message } from '../../model/message.js';
import type { Answer } from '../../model/questions.js';
import type { JudgedTable } from '../infer/tables/judge-table.js';
import type { Asked } from '../questions/open-question.js';
import { proposeGone, proposeRoles } from './propose-codes.js';
import { proposeIds, proposeKey } from './propose-ids.js';
import type { Facts } from './sampled-groups.js';

export function withProposal(
  asked: Asked,
  facts: Facts,
  { found, chosen }: Record<'found' | 'chosen', readonly JudgedTable[]>,
): Asked {
  const { subject, table } = asked;
  const column = 'column' in subject ? table?.columns.find(({ name }) => name === subject.column) : undefined;
  const proposing = (answer: Answer, evidence: Message): Asked => ({
    ...asked,
    proposed: { answer, evidence, isAdvised: true },
  });
  switch (subject.about) {
    case 'presence':
      return { ...asked, proposed: proposeGone(subject, column, found) };
    case 'rank': {
      const mapping = facts.reports
        .flatMap(({ columns }) => columns.tables)
        .find(({ profile }) => profile === table)?.mapping;
      return { ...asked, proposed: proposeRoles(subject, column, found, { ...facts, mapping }) };
    }
    case 'direct':
      return subject.likelyDirect.length > 0
        ? proposing({ direct: { [subject.column]: subject.likelyDirect } }, say('questions.evidence.words'))
        : asked;
    case 'rows':
      return proposing({ where: { [subject.column]: subject.likelyKept } }, say('questions.evidence.words'));
    case 'ids':
      return table ? { ...asked, ...proposeIds(subject, table, chosen, found) } : asked;
    case 'pair': {
      // Only a table that is named for contacts is more likely than not to hold friends.
      const named = Object.entries(subject.likely).map(([field, name]) => [field, `${subject.table}.${name}`]);
      return named.length > 0 && subject.kind === 'friend' && /contacts?$|联系人/i.test(subject.table)
        ? proposing({ map: Object.fromEntries(named) }, say('contactTables.pairEvidence'))
        : asked;
    }
    case 'messageCodes':
      return subject.open.every((code) => subject.likely[code])
        ? proposing(
            { values: { [subject.column]: subject.likely } },
            say(`messageTables.evidence.${subject.tells === 'route' ? 'route' : 'type'}`),
          )
        : asked;
    case 'place':
      return subject.likely
        ? proposing(
            { map: { [subject.likely]: `${subject.table}.${subject.place}` } },
            say(subject.likely === 'group_id' ? 'messageTables.evidence.place' : 'messageTables.evidence.people'),
          )
        : asked;
    case 'key':
      return table ? { ...asked, proposed: proposeKey(subject, table, chosen) } : asked;
    case 'tables':
      if (subject.isFile) return proposing({ ignore: subject.candidates }, say('questions.evidence.tableName'));
      return subject.likely.length > 0
        ? proposing({ table: [...subject.likely, ...subject.settled] }, say('questions.evidence.tables'))
        : asked;
    default:
      return asked;
  }
}
