import { z } from 'zod';
import { unordered } from '../core/batch.js';
import { contactRefusal, endFriendship, listed, requireOwner, requirePair, tolerateRepeat } from './contact-rules.js';
import { accid, oneOf } from './rules.js';
import { read, write } from './settings.js';

const [BLOCK, DO_NOT_DISTURB] = [1, 2];

export const blockOperations = {
  'user/setSpecialRelation': write(
    z.strictObject({ accid, targetAcc: accid, relationType: oneOf(BLOCK, DO_NOT_DISTURB), value: oneOf(0, 1) }),
    (context, { accid: owner, targetAcc: other, relationType, value }) => {
      const { state, settings, now } = context;
      requirePair(context, owner, other);
      const list = relationType === BLOCK ? 'blocks' : 'silenced';
      const rows = state.contacts[list].of(owner);
      const sets = value === 1;
      if (rows.has(other) === sets) return void tolerateRepeat(context);
      if (sets && rows.size >= settings.blockCap) throw contactRefusal(context, 'the list is full');
      state.change('listed', list, owner, other, sets ? now : null);
      if (sets && list === 'blocks' && !settings.blockKeepsFriends && state.contacts.friends.has(owner, other)) {
        endFriendship(context, owner, other, false);
        context.notified = true;
      }
      return undefined;
    },
  ),

  'user/listBlackAndMuteList': read(z.strictObject({ accid }), (context, { accid: owner }) => {
    const { blocks, silenced } = context.state.contacts;
    requireOwner(context, owner);
    return {
      blacklist: listed(context, unordered([...blocks.of(owner).keys()])),
      mutelist: listed(context, unordered([...silenced.of(owner).keys()])),
    };
  }),
};
