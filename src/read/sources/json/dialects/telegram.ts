import { JsonArray, JsonObject } from '../../../containers/json/tree.js';
import type { JsonDialect } from './dialect.js';

/** The Bot API lists a chat's admins, or shows one member. It never gives all the members. */
export const TELEGRAM: JsonDialect = {
  name: 'Telegram',
  envelope: ['ok result'],
  listedBy(reply) {
    const result = reply.get('result');
    const first = result instanceof JsonArray ? result.values[0] : result;
    return first instanceof JsonObject && first.has('status') && first.at('user.is_bot') !== undefined ? {} : undefined;
  },
  shapes: [],
};
