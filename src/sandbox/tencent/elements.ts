import { z } from 'zod';
import type { Body } from '../types.js';

const text = z.string().optional();
const required = z.string().min(1);
const whole = z.number().int().min(0);
const url = z.string().regex(/^https?:\/\/\S+$/i, 'must be an address that can be downloaded');
const downloadFlag = z.literal(2);

const element = <T extends string, C extends z.ZodRawShape>(
  type: T,
  content: C,
): z.ZodObject<{ MsgType: z.ZodLiteral<T>; MsgContent: z.ZodObject<C, z.core.$strict> }, z.core.$strict> =>
  z.strictObject({ MsgType: z.literal(type), MsgContent: z.strictObject(content) });

const image = z.strictObject({
  Type: z.literal([1, 2, 3]),
  Size: whole.optional(),
  Width: whole,
  Height: whole,
  URL: url,
});
const download = { Url: url, UUID: required, Download_Flag: downloadFlag };

const anyElement = z.discriminatedUnion('MsgType', [
  element('TIMTextElem', { Text: z.string() }),
  element('TIMFaceElem', { Index: z.number().int(), Data: text }),
  element('TIMLocationElem', { Desc: text, Latitude: z.number(), Longitude: z.number() }),
  element('TIMCustomElem', { Data: text, Desc: text, Ext: text, Sound: text }),
  element('TIMImageElem', {
    UUID: required,
    ImageFormat: z.literal([1, 2, 3, 4, 255]).optional(),
    ImageInfoArray: z.array(image).min(1),
  }),
  element('TIMFileElem', { ...download, FileSize: whole.optional(), FileName: text }),
  element('TIMSoundElem', { ...download, Size: whole.optional(), Second: whole.optional() }),
  element('TIMVideoFileElem', {
    VideoUrl: url,
    VideoUUID: required,
    VideoDownloadFlag: downloadFlag,
    VideoSize: whole.optional(),
    VideoSecond: whole.optional(),
    VideoFormat: text,
    ThumbUrl: url,
    ThumbUUID: required,
    ThumbWidth: whole,
    ThumbHeight: whole,
    ThumbDownloadFlag: downloadFlag,
    ThumbSize: whole.optional(),
    ThumbFormat: text,
  }),
]);

const MEDIA: ReadonlySet<unknown> = new Set(['TIMImageElem', 'TIMFileElem', 'TIMSoundElem', 'TIMVideoFileElem']);

export const messageBody: z.ZodType<Body[]> = z
  .array(anyElement)
  .min(1)
  .refine(
    (elements) => elements.filter(({ MsgType }) => MsgType === 'TIMCustomElem').length <= 1,
    'a message takes one TIMCustomElem',
  );

/** The message body for tests that do not give one. */
export const DEFAULT_BODY: Body[] = [{ MsgType: 'TIMTextElem', MsgContent: { Text: 'Hello' } }];

export function hasMedia(body: Body[]): boolean {
  return body.some(({ MsgType }) => MEDIA.has(MsgType));
}
