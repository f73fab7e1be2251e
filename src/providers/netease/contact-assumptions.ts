// The unclear points of docs/vendors/netease.md that concern friends and blocks.

import { say } from '../../lang/say.js';
import { BLOCK_POINTS, type ContactProber, FRIEND_POINTS, repeatedAdd } from '../contact-probe.js';
import { observed } from '../probe.js';
import { contacts } from './capabilities.js';
import type { NeteaseClient } from './client.js';

export const contactProberOf = (client: NeteaseClient): ContactProber => ({
  unfriend: (accid, faccid) =>
    client.call(contacts.calls.friend.remove, { accid, faccid, isDeleteAlias: 'false' }, { effect: 'once' }),
  assumptions: [
    {
      point: say('probe.contacts.points.mutual'),
      async test(pair) {
        await pair.arrange('friend', true);
        const isMutual = !!(await pair.find('friend', [pair.other, pair.owner]));
        return observed(isMutual, say('probe.contacts.seen.mutual', { isMutual }));
      },
    },
    { point: say('probe.contacts.points.repeatedAdd'), test: repeatedAdd },
    {
      point: say('probe.contacts.points.unknownFriend'),
      async test(pair) {
        const { code } = await pair.send('friend', 'add', [{ id: pair.stranger, values: {} }]);
        return observed(!!code, say('probe.seen.answer', { code }));
      },
    },
    ...BLOCK_POINTS,
    ...FRIEND_POINTS,
    { point: say('probe.contacts.points.cutList'), test: say('probe.contacts.untried.needsMany') },
  ],
});
