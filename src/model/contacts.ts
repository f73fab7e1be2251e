// A contact is one entry in a user's list: a friend, or someone they block. A mutual friendship is two contacts.

import type { ContactKind, Field } from './records.js';

export const CONTACT_KINDS: readonly ContactKind[] = ['friend', 'block'];
/** What `--with` calls each kind. */
export const CONTACT_LISTS = { friend: 'friends', block: 'blocks' } as const;
export type ContactList = (typeof CONTACT_LISTS)[ContactKind];
/** All that `--with` can add. */
export const EXTRA_LISTS = [...Object.values(CONTACT_LISTS), 'messages'] as const;
export type ExtraList = (typeof EXTRA_LISTS)[number];
/** The field that names the other person. `user_id` owns the list. */
export const OTHER_FIELDS = { friend: 'friend_id', block: 'blocked_id' } as const satisfies Record<ContactKind, Field>;

/** Whether a row of friends applies to both users' lists, or only to the list of its `user_id`. */
export type Friendship = 'mutual' | 'directed';

export type ContactAction = 'add' | 'edit' | 'remove';

export function isContactKind(kind: string): kind is ContactKind {
  return kind === 'friend' || kind === 'block';
}

/** The kinds that `--with` names. */
export function contactKindsOf(lists: readonly string[] = []): ContactKind[] {
  return CONTACT_KINDS.filter((kind) => lists.includes(CONTACT_LISTS[kind]));
}

function namesIn(text: string): string[] | undefined {
  try {
    const names: unknown = text.startsWith('["') && JSON.parse(text);
    return Array.isArray(names) && names.every((name) => typeof name === 'string') ? names : undefined;
  } catch {
    return undefined;
  }
}

/** `friend_group` holds the name of one folder, or a JSON list of several. */
export function foldersIn(text: string | undefined): string[] {
  return text ? (namesIn(text) ?? [text]) : [];
}

/** The canonical text for a set of folders. */
export function formatFolders(names: Iterable<string>): string {
  const folders = [...new Set(names)].filter(Boolean).sort();
  const [first = ''] = folders;
  return folders.length > 1 || namesIn(first) ? JSON.stringify(folders) : first;
}
