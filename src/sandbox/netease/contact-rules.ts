import { z } from 'zod';
import { Refusal } from '../core/service.js';
import { accid } from './rules.js';
import type { NeteaseContext } from './settings.js';

export const pair = z.strictObject({ accid, faccid: accid });

export function contactRefusal({ settings }: NeteaseContext, message: string): Refusal {
  return new Refusal(settings.contactRefusalCode, settings.missingWords === 'vague' ? 'check failed' : message);
}

export function requireOwner(context: NeteaseContext, id: string): void {
  if (!context.state.users.has(id)) throw contactRefusal(context, `${id} not register`);
}

export function requirePair(context: NeteaseContext, owner: string, other: string): void {
  requireOwner(context, owner);
  requireOwner(context, other);
  if (owner === other) throw contactRefusal(context, 'the two accounts are the same');
}

/** Accepts or refuses a call that would change nothing, as `repeatedUndo` says. */
export function tolerateRepeat({ settings }: NeteaseContext): void {
  if (settings.repeatedUndo !== 200) throw new Refusal(settings.repeatedUndo, 'nothing to change');
}

/** A list as a reply shows it: an empty one may be left out. */
export function listed<T>({ settings }: NeteaseContext, rows: T[]): T[] | undefined {
  return rows.length > 0 || settings.emptyContactLists === 'empty' ? rows : undefined;
}

/** Removes both rows of a friendship, keeping each side's alias for a later one. */
export function endFriendship({ state }: NeteaseContext, owner: string, other: string, dropOwnAlias: boolean): void {
  const removeRow = (from: string, to: string, dropAlias: boolean): void => {
    const alias = state.contacts.friends.of(from).get(to)?.remark ?? '';
    state.change('former-friend', from, to, dropAlias ? '' : alias);
    state.change('friend', from, to, null);
  };
  removeRow(owner, other, dropOwnAlias);
  removeRow(other, owner, false);
}
