import { isVendorError, readHalving } from '../../model/calls.js';
import {
  FOREVER,
  type GroupField,
  type GroupValues,
  type MemberValues,
  type Role,
  type UserValues,
} from '../../model/records.js';
import type { GroupState, ListedGroup } from '../../model/target.js';
import { fieldsOf, type Values } from '../../model/values.js';
import { NETEASE_WORDS, toModel } from '../../model/vocabulary.js';
import { isReply, itemsOf, numberOf, type Reply, secondsOf, shown, textOf } from '../reply.js';
import type { NeteaseClient } from './client.js';

/** The names are the same in requests and replies. */
export const TEAM_NAMES: Partial<Record<GroupField, string>> = {
  group_name: 'tname',
  introduction: 'intro',
  announcement: 'announcement',
  group_avatar: 'icon',
  group_server_custom: 'custom',
  join_policy: 'joinmode',
  invitee_consent: 'beinvitemode',
  invite_policy: 'invitemode',
  update_policy: 'uptinfomode',
  custom_policy: 'upcustommode',
};

/** Something that is missing may be reported with any of these. */
function mayMeanMissing(error: unknown): boolean {
  return isVendorError(error, 'refused') && [403, 404, 414].includes(error.details.code ?? 0) && !error.details.suspect;
}

/** An unknown account may be left out of the reply, or may fail the whole call. */
export async function readProfiles(client: NeteaseClient, accids: string[]): Promise<Map<string, UserValues>> {
  const read = async (some: string[]): Promise<Reply[]> =>
    itemsOf((await client.call('user/getUinfos', { accids: some })).uinfos);
  const profiles = await readHalving(accids, read, () => [], mayMeanMissing);
  return new Map(
    profiles.map(({ accid, name, icon, ex }) => [
      textOf(accid),
      { user_name: textOf(name), user_avatar: textOf(icon), user_custom: textOf(ex) },
    ]),
  );
}

/** Returns nothing for an account that does not exist. */
export async function teamsOf(client: NeteaseClient, accid: string): Promise<ListedGroup[] | undefined> {
  try {
    const { infos } = await client.call('team/joinTeams', { accid });
    return itemsOf(infos).map(({ tid, tname, owner, size }) => ({
      id: textOf(tid),
      name: textOf(tname),
      owner: textOf(owner),
      size: numberOf(size),
    }));
  } catch (error) {
    if (mayMeanMissing(error) && (await readProfiles(client, [accid])).size === 0) return undefined;
    throw error;
  }
}

export interface Team extends GroupState {
  statedSize?: number;
}

function teamIn(id: string, info: Reply): Team {
  const members = new Map<string, MemberValues>();
  const add = (list: Reply[], role: Role): void => {
    for (const { accid, nick, custom, mute, createtime } of list) {
      members.set(
        textOf(accid),
        shown({
          role,
          join_time: secondsOf(createtime),
          name_card: textOf(nick),
          member_custom: textOf(custom),
          muted_until: mute === true ? FOREVER : 0,
        }),
      );
    }
  };
  const owner = isReply(info.owner) ? info.owner : { accid: info.owner };
  // The lists may overlap, so the highest role comes last.
  add(itemsOf(info.members), 'member');
  add(itemsOf(info.admins), 'admin');
  add([owner], 'owner');
  const values: Values = {
    owner: textOf(owner.accid),
    created_at: secondsOf(info.createtime),
    max_members: numberOf(info.maxusers),
    group_custom: textOf(info.clientCustom),
    mute_all: toModel(NETEASE_WORDS, 'mute_all', info.muteType ?? Number(info.mute === true)),
  };
  for (const field of fieldsOf(TEAM_NAMES)) {
    const given = info[TEAM_NAMES[field] ?? ''];
    values[field] = NETEASE_WORDS[field] ? toModel(NETEASE_WORDS, field, given) : textOf(given);
  }
  return { id, kind: 'advanced', values: shown<GroupValues>(values), members, statedSize: numberOf(info.size) };
}

/** Returns nothing for a team that does not exist. An unclear refusal counts as that only if no reader is in it. */
export async function readTeam(client: NeteaseClient, tid: string, readers: string[]): Promise<Team | undefined> {
  try {
    return teamIn(tid, (await client.call('team/queryDetail', { tid }, { expect: 'tinfo' })).tinfo as Reply);
  } catch (error) {
    if (isVendorError(error, 'absent')) return undefined;
    if (!isVendorError(error, 'refused') || ![403, 404, 414].includes(error.details.code ?? 0)) throw error;
    if (error.details.suspect && readers.length === 0) throw error;
    for (const reader of readers) if ((await teamsOf(client, reader))?.some(({ id }) => id === tid)) throw error;
    return undefined;
  }
}
