// Compares the messages of one group or conversation with the source's. It shares no code with the product.

export const pairOf = ({ from, to }) => [from, to].sort().join(' and ');

/** Any other body is returned in full, and so matches no text of the source. */
export function textOf({ body }) {
  return body.length === 1 && body[0].MsgType === 'TIMTextElem' ? body[0].MsgContent.Text : JSON.stringify(body);
}

const secondOf = ({ at }) => Math.floor(at / 1000);

/** A group holds one message a second, so the others of that second move forward. */
export function wantedInGroup(source, id) {
  let time = 0;
  return source.messages
    .filter(({ group, staysOut }) => group === id && !staysOut)
    .map((message) => {
      time = Math.max(time + 1, secondOf(message));
      return { ...message, time };
    });
}

export function wantedInPrivate(source, pair) {
  return source.messages
    .filter((message) => message.to && !message.staysOut && pairOf(message) === pair)
    .map((message) => ({ ...message, time: secondOf(message) }));
}

/** The first `owed` of `wanted` must be in `held`. The others may be. Each text is unique. */
export function* differences(wanted, held, owed) {
  const places = new Map(wanted.map(({ text }, place) => [text, place]));
  const seen = new Set();
  let furthest = -1;
  for (const message of held) {
    const place = places.get(textOf(message));
    if (place === undefined) {
      yield `${JSON.stringify(textOf(message).slice(0, 30))} does not belong here`;
      continue;
    }
    const { id, from, time } = wanted[place];
    if (seen.has(place)) yield `${id} is doubled`;
    else if (place < furthest) yield `${id} is out of order`;
    if (message.from !== from) yield `${id} is from ${message.from}, not ${from}`;
    if (message.time !== time) yield `${id} is at ${message.time}, not ${time}`;
    seen.add(place);
    furthest = Math.max(furthest, place);
  }
  for (const [place, { id }] of wanted.slice(0, owed).entries()) if (!seen.has(place)) yield `${id} is missing`;
}
