import { z } from 'zod';
import type { SandboxFriend } from '../core/contacts.js';
import { Refusal } from '../core/service.js';
import { bareItem, bytes } from './contact-rules.js';
import { uint32 } from './rules.js';
import type { TencentContext } from './settings.js';

const FOLDER_CAP = 32;
const CUSTOM_PREFIX = 'Tag_SNS_Custom_';
export const CUSTOM_TAG = /^Tag_SNS_Custom_[A-Za-z]{1,8}$/;
const REMARK_TAG = 'Tag_SNS_IM_Remark';
const FOLDER_TAG = 'Tag_SNS_IM_Group';

export const STANDARD_TAGS = new Map<string, 'remark' | 'folders' | 'source' | 'wording' | 'addedAt'>([
  [REMARK_TAG, 'remark'],
  [FOLDER_TAG, 'folders'],
  ['Tag_SNS_IM_AddSource', 'source'],
  ['Tag_SNS_IM_AddWording', 'wording'],
  ['Tag_SNS_IM_AddTime', 'addedAt'],
]);

const remark = bytes(96);
const folderName = bytes(30).min(1);
export const folderNames = z.array(folderName).transform((names) => [...new Set(names)]);
const customItem = z.strictObject({ Tag: z.string().regex(CUSTOM_TAG), Value: bytes(500) });

const newFriend = bareItem.extend({
  Remark: remark.optional(),
  AddSource: z.string().regex(/^AddSource_Type_[A-Za-z]{1,8}$/),
  AddWording: bytes(256).optional(),
});

export const addItem = newFriend.extend({ GroupName: folderName.optional() });
export const importItem = newFriend.extend({
  GroupName: folderNames.optional(),
  AddTime: uint32.optional(),
  RemarkTime: uint32.optional(),
  CustomItem: z.array(customItem).optional(),
});
/** Of the standard tags, only the remark and the folders can be edited. */
export const updateItem = bareItem.extend({
  SnsItem: z
    .array(
      z.union([
        z.strictObject({ Tag: z.literal(REMARK_TAG), Value: remark }).transform(({ Value }) => ({ remark: Value })),
        z
          .strictObject({ Tag: z.literal(FOLDER_TAG), Value: folderNames })
          .transform(({ Value }) => ({ folders: Value })),
        customItem,
      ]),
    )
    .min(1),
});

type CustomItem = z.infer<typeof customItem>;

export function areDeclared({ settings }: TencentContext, items: CustomItem[] = []): boolean {
  return items.every(({ Tag }) => settings.friendKeys?.includes(Tag.slice(CUSTOM_PREFIX.length)) ?? true);
}

/** A friend's custom data after a write; undefined leaves it as it is. */
export function customAfter(
  old: SandboxFriend | undefined,
  items: CustomItem[] = [],
): SandboxFriend['custom'] | undefined {
  if (items.length === 0) return undefined;
  return { ...old?.custom, ...Object.fromEntries(items.map(({ Tag, Value }) => [Tag, Value])) };
}

export function folderFault({ state }: TencentContext, owner: string, names: string[] = []): Refusal | undefined {
  const folders = state.contacts.folders.of(owner);
  const added = names.filter((name) => !folders.has(name)).length;
  return folders.size + added > FOLDER_CAP ? new Refusal(30011, `at most ${FOLDER_CAP} folders`) : undefined;
}
