import type { JsonObject } from '../../../containers/json/tree.js';
import type { JsonDialect, KeySets, RecordShape } from './dialect.js';
import { EASEMOB } from './easemob.js';
import { IFLYTEK } from './iflytek.js';
import { NETEASE } from './netease.js';
import { OPENIM } from './openim.js';
import { RONGCLOUD } from './rongcloud.js';
import { SLACK } from './slack.js';
import { TELEGRAM } from './telegram.js';
import { TENCENT } from './tencent.js';
import { WECOM } from './wecom.js';

const DIALECTS = [NETEASE, TENCENT, IFLYTEK, OPENIM, EASEMOB, RONGCLOUD, SLACK, WECOM, TELEGRAM];
const ENVELOPES = DIALECTS.flatMap((dialect) =>
  (dialect.envelope ?? []).map((keys) => ({ dialect, keys: keys.split(' ') })),
);

function matches(object: JsonObject, sets: KeySets = []): boolean {
  return sets.some((keys) => keys.split(' ').every((key) => object.at(key) !== undefined));
}

export function recognise(
  object: JsonObject,
  around: JsonDialect | undefined,
  from: string | undefined,
): { dialect: JsonDialect; shape: RecordShape } | undefined {
  // In a tagged format, each record states its own kind.
  for (const dialect of around && !DIALECTS.includes(around) ? [around] : DIALECTS) {
    const isKnown = dialect === around || dialect.name.toLowerCase() === from;
    const shape = dialect.shapes.find(
      ({ when, inside, alone }) =>
        matches(object, when) || (isKnown && matches(object, inside) && (!alone || object.keys.length === 1)),
    );
    if (shape) return { dialect, shape };
  }
  return undefined;
}

export function envelopeOf(reply: JsonObject): JsonDialect | undefined {
  return ENVELOPES.find(({ keys }) => keys.every((key) => reply.has(key)))?.dialect;
}
