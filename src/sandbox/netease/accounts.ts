import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { unordered } from '../core/batch.js';
import { Refusal } from '../core/service.js';
import { accid, accids, oneOf, requireAccount, shown, text } from './rules.js';
import { read, write } from './settings.js';

const profile = z.strictObject({
  accid,
  name: text,
  icon: text,
  sign: text,
  email: text,
  birth: text,
  mobile: text,
  gender: oneOf(0, 1, 2).optional(),
  ex: text,
});

const NOT_MUTED = { mute: false, muteP2P: false, muteTeam: false, muteRoom: false, muteQChat: false };

export const accountOperations = {
  'user/create': write(profile.extend({ token: text, props: text }), ({ state }, input) => {
    if (state.users.has(input.accid)) throw new Refusal(414, 'already register');
    state.change('user', input.accid, { name: input.name, avatar: input.icon, custom: input.ex });
    // The fixed prefix lets a test search output for leaked login tokens.
    const token = input.token || `sandbox-token-${randomBytes(9).toString('hex')}`;
    return { info: { accid: input.accid, token, name: input.name ?? '' } };
  }),

  'user/updateUinfo': write(profile, (context, input) => {
    requireAccount(context, input.accid);
    context.state.change('user', input.accid, { name: input.name, avatar: input.icon, custom: input.ex });
  }),

  'user/getUinfos': read(
    z.strictObject({ accids: accids(1, 200), muteStatus: z.enum(['true', 'false']).optional() }),
    (context, input) => {
      const { state, settings } = context;
      const uinfos = unordered(input.accids).flatMap((id) => {
        if (settings.unknownAccounts === 'fail') requireAccount(context, id);
        const user = state.users.get(id);
        if (!user) return [];
        return {
          accid: id,
          name: shown(settings, user.name),
          icon: shown(settings, user.avatar),
          ex: shown(settings, user.custom),
          gender: 0,
          valid: true,
          ...(input.muteStatus === 'true' && NOT_MUTED),
        };
      });
      return { uinfos };
    },
  ),
};
