// Tencent's `MsgBody`: a list of elements, each with a type and a content.

import { say } from '../../lang/say.js';
import type { ReadyBody } from '../../model/capabilities.js';
import type { Message } from '../../model/message.js';
import { isReply, itemsOf, type Reply, textOf } from '../reply.js';

/** Each type of element, with the texts that its content must have. */
const REQUIRED: ReadonlyMap<unknown, readonly string[]> = new Map([
  ['TIMTextElem', ['Text']],
  ['TIMFaceElem', []],
  ['TIMLocationElem', []],
  ['TIMCustomElem', []],
  ['TIMImageElem', ['UUID']],
  ['TIMFileElem', ['Url', 'UUID']],
  ['TIMSoundElem', ['Url', 'UUID']],
  ['TIMVideoFileElem', ['VideoUrl', 'VideoUUID', 'ThumbUrl', 'ThumbUUID']],
]);

const textElement = (Text: string): Reply => ({ MsgType: 'TIMTextElem', MsgContent: { Text } });
const contentOf = ({ MsgContent }: Reply): Reply => (isReply(MsgContent) ? MsgContent : {});

export function bodyOf(text: string): string {
  return `[{"MsgType":"TIMTextElem","MsgContent":{"Text":${JSON.stringify(text)}}}]`;
}

/** The links in an element. The original file comes first. */
function linksIn(element: Reply): string[] {
  const { Url, VideoUrl, ThumbUrl, ImageInfoArray } = contentOf(element);
  return [Url, VideoUrl, ThumbUrl, ...itemsOf(ImageInfoArray).map(({ URL }) => URL)].map(textOf).filter(Boolean);
}

function faultOf(element: unknown, place: number): Message | undefined {
  const required = isReply(element) && isReply(element.MsgContent) ? REQUIRED.get(element.MsgType) : undefined;
  if (!required || !isReply(element)) return say('tencent.body.unknownElement', { place });
  const lacksImage = element.MsgType === 'TIMImageElem' && linksIn(element).length === 0;
  const field = lacksImage ? 'ImageInfoArray' : required.find((name) => typeof contentOf(element)[name] !== 'string');
  return field ? say('tencent.body.lacksField', { place, field }) : undefined;
}

export function checkBody(json: string): ReadyBody | Message {
  let parsed: unknown;
  try {
    parsed = JSON.parse(json);
  } catch {
    return say('tencent.body.notJson');
  }
  const given: unknown[] = Array.isArray(parsed) ? parsed : [parsed];
  const fault = given.map((element, index) => faultOf(element, index + 1)).find(Boolean);
  if (fault) return fault;
  const elements = itemsOf(given);
  if (elements.filter(({ MsgType }) => MsgType === 'TIMCustomElem').length > 1) return say('tencent.body.twoCustom');
  const isEmpty = elements.every((one) => one.MsgType === 'TIMTextElem' && !textOf(contentOf(one).Text).trim());
  return { body: isEmpty ? '' : JSON.stringify(elements), links: [...new Set(elements.flatMap(linksIn))] };
}

export function withMediaAsLinks(body: string): string | undefined {
  if (!/"TIM(Image|File|Sound|VideoFile)Elem"/.test(body)) return undefined;
  const elements = itemsOf(JSON.parse(body)).map((element) => {
    const [link] = linksIn(element);
    return link ? textElement(link) : element;
  });
  const plain = JSON.stringify(elements);
  return plain === body ? undefined : plain;
}

/** The visible content of a body, for comparing. The server may add default fields and round numbers. */
export function canonicalBody(body: string): string {
  return JSON.stringify(
    itemsOf(JSON.parse(body)).map((element) => {
      const { Text, Data, Desc, Ext, Index } = contentOf(element);
      return [element.MsgType, ...[Text, Data, Desc, Ext, Index || ''].map(textOf), linksIn(element).sort()];
    }),
  );
}
