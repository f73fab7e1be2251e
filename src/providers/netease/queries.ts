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
import { incomplete, isReply, itemsOf, numberOf, type Reply, secondsOf, shown, textOf, witnesses } from '../reply.js';
import { controlRead, controlTeam, mayMeanMissing, namesMissing, saysMissing } from './absence.js';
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

/** An unknown account may be left out of the reply, or may fail the whole call. */
export async function readProfiles(client: NeteaseClient, accids: string[]): Promise<Map<string, UserValues>> {
  const profiles = new Map<string, UserValues>();
  /** Returns the accounts for which the replies are unclear. */
  const read = (ids: string[]): Promise<string[]> =>
    readHalving(
      ids,
      async (some) => {
        const { uinfos } = await client.call('user/getUinfos', { accids: some });
        for (const { accid, name, icon, ex } of itemsOf(uinfos)) {
          client.knownAccount = textOf(accid);
          profiles.set(textOf(accid), { user_name: textOf(name), user_avatar: textOf(icon), user_custom: textOf(ex) });
        }
        return Array.isArray(uinfos) ? [] : some;
      },
      (id, error) => (namesMissing(error, id) ? [] : [id]),
      mayMeanMissing,
    );
  const control = async (): Promise<void> => {
    if (!(await controlRead(client))) throw incomplete('uinfos');
  };
  const unclear = await read(accids);
  if (unclear.length === 0) return profiles;
  // They count as missing only if they are still unclear between two control reads that work.
  await control();
  if ((await read(unclear)).length > 0) await control();
  return profiles;
}

/** Returns undefined if the reply has no list and no count, which may or may not mean no teams. */
async function listTeams(client: NeteaseClient, accid: string): Promise<ListedGroup[] | undefined> {
  const lacks = ({ count, infos }: Reply): string | undefined =>
    numberOf(count) && itemsOf(infos).length === 0 ? 'infos' : undefined;
  const { count, infos } = await client.call('team/joinTeams', { accid }, { lacks });
  if (!Array.isArray(infos) && numberOf(count) !== 0) return undefined;
  return itemsOf(infos).map(({ tid, tname, owner, size }) => ({
    id: textOf(tid),
    name: textOf(tname),
    owner: textOf(owner),
    size: numberOf(size),
  }));
}

/** Returns undefined for an account that does not exist. */
export async function teamsOf(client: NeteaseClient, accid: string): Promise<ListedGroup[] | undefined> {
  const exists = async (): Promise<boolean> => (await readProfiles(client, [accid])).size > 0;
  try {
    const teams = await listTeams(client, accid);
    if (teams) return teams;
  } catch (error) {
    if (namesMissing(error, accid) || (mayMeanMissing(error) && !(await exists()))) return undefined;
    throw error;
  }
  return (await exists()) ? ((await listTeams(client, accid)) ?? []) : undefined;
}

/** Whether any of the accounts is in a team, or undefined if none could be asked. A banned one cannot be. */
async function isAnyoneIn(client: NeteaseClient, tid: string, accids: string[]): Promise<boolean | undefined> {
  let answer: false | undefined;
  for (const accid of accids) {
    const teams = await teamsOf(client, accid).catch((error: unknown) => {
      if (!isVendorError(error) || !error.details.banned) throw error;
    });
    if (teams?.some(({ id }) => id === tid)) return true;
    if (teams) answer = false;
  }
  return answer;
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

async function askForTeam(client: NeteaseClient, tid: string, expected: string[]): Promise<Team> {
  const lacks = ({ tinfo }: Reply): string | undefined => (isReply(tinfo) && tinfo.owner ? undefined : 'tinfo');
  const info = (await client.call('team/queryDetail', { tid }, { lacks })).tinfo as Reply;
  const team = teamIn(tid, info);
  if (Array.isArray(info.members)) return team;
  // A missing member list may be empty or may have failed.
  const isShort =
    team.statedSize === undefined
      ? await isAnyoneIn(client, tid, witnesses(expected, team.members))
      : team.statedSize > team.members.size;
  if (isShort) throw incomplete('members');
  return team;
}

/**
 * Returns undefined for a team that does not exist. An unclear refusal means that only if other team reads work, no
 * reader is in the team, and a second read is refused too. `members` are other users who are expected to be in it.
 */
export async function readTeam(
  client: NeteaseClient,
  tid: string,
  readers: string[],
  members: { id: string }[] = [],
): Promise<Team | undefined> {
  for (let isRepeat = false; ; isRepeat = true) {
    try {
      return await askForTeam(client, tid, [...readers, ...members.map(({ id }) => id)]);
    } catch (error) {
      if (isVendorError(error, 'absent')) return undefined;
      if (!mayMeanMissing(error)) throw error;
      const isIn = await isAnyoneIn(client, tid, readers);
      if (isIn) throw error;
      if (saysMissing(error, 'team', tid)) return undefined;
      // The control read has a low rate limit, so it is made only after the second refusal.
      if (isIn === undefined && (error.details.suspect || (isRepeat && (await controlTeam(client, tid))))) throw error;
      if (isRepeat) return undefined;
    }
  }
}
