import type { Field } from '../../model/records.js';
import type { LeaveReason } from '../../model/source.js';
import type { Value } from '../../model/values.js';
import { plural, quote, show } from './format.js';

const time = (seconds: number): string => show('created_at', seconds);

/** A policy that a group's type implies, and what the group gets in its place. */
type Implied = Record<'type' | 'value' | 'becomes' | 'vendor', string>;

export const checks = {
  repaired: ({ fault, repair }: { fault: string; repair: string }) => `${fault}; ${repair}`,
  groupLeftOut: ({ cause }: { cause: string }) => `its group is left out: ${cause}`,
  rows: {
    noGroupId: 'The row has no group id',
    undeclaredGroup: ({ group }: { group: string }) => `Group "${group}" has members, but is not in the list of groups`,
    declareOrDrop: "Add the group to the list of groups, or delete its members' rows as well.",
    duplicate: ({ user, group, line }: { user: string; group: string; line: number }) =>
      `"${user}" is in group "${group}" already at line ${line}`,
    differ: (at: { field: Field; given?: Value; held?: Value; first: { file?: string; line: number } }) =>
      `${at.field} is ${show(at.field, at.given)} here, but ${show(at.field, at.held)} before (first row: ${at.first.file === undefined ? 'line ' : `${at.first.file}:`}${at.first.line})`,
    profilesDiffer: ({ field, user, given, held }: { field: Field; user: string; given?: Value; held: Value }) =>
      `${field} of "${user}" is ${show(field, given)} here, but ${show(field, held)} before`,
    unresolvedAccount: ({ user, group }: { user: string; group: string }) =>
      `"${user}" in "${group}" stands for an account that the source cannot name, and is left out`,
    memberLeft: ({ user, group }: { user: string; group: string }) => `"${user}" has left "${group}"`,
    untimedLog: ({ user, group, isKept }: { user: string; group: string; isKept: boolean }) =>
      `"${user}" both joins and leaves "${group}" in a log without times, which is assumed to be in order, oldest first or newest first. ${isKept ? 'They are kept, as their first and last rows both join' : 'They are left out, as they may have left last'}`,
    addTimes: "Export the log with each row's time, or keep only each member's latest row.",
    leftOrNot: ({ user, group }: { user: string; group: string }) =>
      `"${user}" has left "${group}" by this row but not by another, and is kept: no time shows which counts`,
    dissolved: ({ group }: { group: string }) => `Group "${group}" is dissolved`,
    sizeDiffers: ({ group, stated, found }: { group: string; stated: number; found: number }) =>
      `Group "${group}" states ${plural(stated, 'member')}, and the source has ${found}`,
    listIncomplete: ({ group }: { group: string }) => `The member list of "${group}" is unknown or incomplete`,
  },
  leftOut: {
    filtered: ({ group, members }: { group: string; members: number }) =>
      `Group "${group}" does not match --where, and is left out with ${plural(members, 'member')}`,
    direct: ({ group, members }: { group: string; members: number }) =>
      `"${group}" is a one-to-one chat, and is left out with ${plural(members, 'member')}`,
    total: ({ why, groups, members }: { why: LeaveReason; groups: number; members: number }) =>
      `Left out in all: ${plural(groups, why === 'direct' ? 'one-to-one chat' : 'group')} with ${plural(members, 'member')}.`,
  },
  ids: {
    refused: ({ vendor, id, rule }: { vendor: string; id: string; rule: string }) =>
      `${vendor} refuses "${id}": ${rule}`,
    unusual: ({ id, vendor }: { id: string; vendor: string }) =>
      `"${id}" has characters that ${vendor} does not promise to take`,
    collision: (at: { id: string; other: string; natural: string; vendor: string }) =>
      `"${at.id}" and "${at.other}" would both be "${at.natural}" on ${at.vendor}`,
    differByCase: ({ id, other }: { id: string; other: string }) => `"${id}" and "${other}" differ only by case`,
    repadded: ({ id, other }: { id: string; other: string }) =>
      `"${id}" is in a group but not among the users, who include "${other}"`,
    padAlike:
      'Write the id with the same leading zeros in both. A spreadsheet drops them, and a ZEROFILL column adds them; from a database, read one side with a query.',
    replaced: ({ id }: { id: string }) => `replaced by "${id}"`,
    prefixed: ({ prefix }: { prefix: string }) =>
      `Ids of this group type get the prefix ${prefix}; ids.csv lists each.`,
  },
  owners: {
    needed: ({ group }: { group: string }) => `Group "${group}" has no owner`,
    picked: ({ user }: { user: string }) => `"${user}" becomes it`,
    noCandidate: ({ group }: { group: string }) => `Group "${group}" has no owner, and no member to become it`,
    invalid: ({ group, owner, cause }: { group: string; owner: string; cause: string }) =>
      `Group "${group}" waits for its owner "${owner}": ${cause}`,
    hasLeft: ({ owner, group }: { owner: string; group: string }) =>
      `Owner "${owner}" of "${group}" has left it, and is left out`,
    creatorLeft: ({ owner, group }: { owner: string; group: string }) =>
      `"${owner}" created "${group}" but is not among its members, as creators usually are here. They count as having left, and the group has no owner`,
    counted: ({ groups }: { groups: number }) =>
      `${plural(groups, 'group has', 'groups have')} no owner in the source.`,
    isNobody: ({ owner, group }: { owner: string; group: string }) =>
      `Owner "${owner}" of "${group}" stands for nobody, and is left out`,
    notMember: ({ owner, group }: { owner: string; group: string }) =>
      `Owner "${owner}" is not among the members of "${group}"`,
    several: ({ group, other, owner }: { group: string; other: string; owner?: string }) =>
      `Group "${group}" has "${other}" as an owner besides "${owner}"`,
    demoted: 'they become an admin',
    stays: ({ group, owner }: { group: string; owner: string }) =>
      `The source names no owner of "${group}", so "${owner}" stays the owner`,
    succeeded: ({ owner, group, successor }: { owner: string; group: string; successor: string }) =>
      `Owner "${owner}" left "${group}" with no successor; "${successor}" takes over`,
  },
  type: {
    unsupported: ({ vendor, type, group }: { vendor: string; type?: string; group: string }) =>
      `${vendor} takes no imported members in ${type} groups such as "${group}"`,
    stays: ({ group, type, held }: { group: string; type: string; held: string }) =>
      `Group "${group}" is ${type} in the source, but stays ${held} on the target`,
    topicsFixed: ({ group, wanted }: { group: string; wanted: string }) =>
      `support_topic of group "${group}" is ${wanted} in the source, but is set only when a group is made`,
    adminUnsupported: ({ user, group, type }: { user: string; group: string; type: string }) =>
      `"${user}" is an admin of "${group}", and a ${type} group has none`,
    muteUnsupported: ({ user, group, type }: { user: string; group: string; type: string }) =>
      `"${user}" is muted in "${group}", and a ${type} group has no mutes`,
  },
  policy: {
    notEnforced: ({ group, stated, type }: { group: string; stated: string; type: string }) =>
      `Group "${group}" is "${stated}" to strangers, but a ${type} group may not enforce that`,
    opened: ({ group, stated, type }: { group: string; stated: string; type: string }) =>
      `Group "${group}" is "${stated}" to strangers, but anyone can join a ${type} group`,
    openedRemedy: 'Change group_type, or set join_policy to open.',
    takesApplications: ({ group, stated }: { group: string; stated: string }) =>
      `Group "${group}" is "${stated}" to strangers, but the type that it needs lets them apply to an admin`,
    implied: ({ type, field, value }: { type: string; field: string; value: string }) =>
      `New groups of the type ${type} get ${field} "${value}", which that type implies. To change that, state it in the source, or use --set ${field}=VALUE.`,
    unknownSet: ({ field, word }: { field: string; word: string }) =>
      `--set gives ${field} the unknown value ${quote(word)}`,
    sealed:
      'Nobody will be able to join some groups, or be invited to them: only your server can add members. To change that, give them a join_policy or an invite_policy in the source, or for all groups --set join_policy=approval or --set invite_policy=all.',
  },
  size: {
    tooLarge: ({ group, size, vendor, cap }: { group: string; size: number; vendor: string; cap: number }) =>
      `Group "${group}" has ${size} members; ${vendor} takes ${cap}`,
    capacityChanged: ({ group, from, to }: { group: string; from: number; to: number }) =>
      `The capacity of "${group}" goes from ${from} to ${to}`,
    inTooManyGroups: ({ user, groups, most }: { user: string; groups: number; most: number }) =>
      `"${user}" is in ${groups} groups; limits.count.groupsPerUser is ${most}`,
    ownsTooMany: ({ owner, most }: { owner: string; most: number }) =>
      `"${owner}" owns more than ${most} groups, which is limits.count.groupsPerOwner`,
  },
  text: {
    tooLong: (at: {
      field: Field;
      text: string;
      length: number;
      unit: 'bytes' | 'characters';
      vendor: string;
      limit: number;
    }) => `${at.field} ${show(at.field, at.text)} is ${at.length} ${at.unit}; ${at.vendor} takes ${at.limit}`,
    cut: ({ field, cut }: { field: Field; cut: string }) => `cut to ${show(field, cut)}`,
    madeEqual: ({ group, other, name }: { group: string; other: string; name: string }) =>
      `Groups "${group}" and "${other}" have different names, and both will be named ${quote(name)}`,
    notAddress: ({ field, text }: { field: Field; text: string }) =>
      `${field} ${quote(text)} is not an http or https address`,
    addressLeftOut: 'left out, as a cut address leads nowhere',
  },
  custom: {
    keysMustExist: ({ field, keys, hasMore }: { field: Field; keys: string[]; hasMore: boolean }) =>
      `These keys of ${field} must exist in the vendor's console before the import: ${keys.map(quote).join(', ')}${hasMore ? ' and more' : ''}.`,
    writtenTo: ({ field, home, vendor }: { field: Field; home: Field; vendor: string }) =>
      `${field} is written to ${home}, the one extension field that ${vendor} takes.`,
  },
  times: {
    madeInFuture: ({ group, created }: { group: string; created: number }) =>
      `Group "${group}" was made at ${time(created)}, which is in the future`,
    joinedInFuture: ({ user, group, joined }: { user: string; group: string; joined: number }) =>
      `"${user}" joined "${group}" at ${time(joined)}, which is in the future`,
    joinedTooEarly: (at: { user: string; group: string; joined: number; created: number }) =>
      `"${at.user}" joined "${at.group}" at ${time(at.joined)}, before it was made at ${time(at.created)}`,
    moved: ({ to }: { to: number }) => `moved to ${time(to)}`,
    creationStays: ({ group, kept, stated }: { group: string; kept: number; stated: number }) =>
      `Group "${group}" stays dated ${time(kept)}, not ${time(stated)}`,
    joinStays: ({ user, kept, stated }: { user: string; kept: number; stated: number }) =>
      `"${user}" stays joined at ${time(kept)}, not ${time(stated)}`,
    datedByJoin: 'A group with no creation time is dated one second before its earliest join.',
    datedEarlier: 'Where a member joined in the second of creation, the group is dated one second earlier.',
  },
  lost: {
    byVendor: ({ vendor }: { vendor: string }) => `${vendor} cannot hold it`,
    byType: ({ type }: { type: string }) => `a ${type} group cannot hold it`,
    nearest: ({ vendor, value, nearest }: { vendor: string; value: string; nearest: string }) =>
      `${vendor} has no "${value}", so it becomes "${nearest}"`,
    type: ({ type, becomes }: { type: string; becomes: string }) => `${type} becomes ${becomes}`,
    policyClosed: ({ given, type }: { given: string; type?: string }) =>
      `"${given}" becomes "closed" in a ${type} group`,
    policyImposed: ({ stated, imposed }: { stated: string; imposed: string }) =>
      `"${stated}" becomes "${imposed}", which the group type imposes`,
    impliedOpens: ({ type, value, becomes }: Implied) =>
      `the type ${type} implies "${value}", which is more open to strangers, so it is "${becomes}" unless the source states it`,
    impliedReopens: ({ type, value, becomes }: Implied) =>
      `the type ${type} implies "${value}", but a group that is made again keeps "${becomes}" unless the source states it`,
    impliedUnsure: ({ type, value, becomes, column }: Implied & { column: string }) =>
      `the type ${type} implies "${value}", but the column ${quote(column)} is not read as a policy and may say otherwise, so it is "${becomes}". To change that, use --map or --set`,
    impliedLacking: ({ type, value, becomes, vendor }: Implied) =>
      `the type ${type} implies "${value}", and on ${vendor} it becomes "${becomes}"`,
    ignoredOption: ({ option, type }: { option: string; type: string }) =>
      `${option} is not known to apply to a ${type} group of the source`,
    admins: ({ type }: { type: string }) => `a ${type} group has no admins`,
    ownerMute: 'an owner cannot be muted',
    timedMute: ({ vendor }: { vendor: string }) =>
      `${vendor} has no timed mutes: each lasts until a sync after its end lifts it`,
    capacity: 'the nearest capacity that fits is used',
    notKeyed: ({ vendor }: { vendor: string }) => `${vendor} holds custom data by key, and this is no JSON object`,
    keyName: ({ vendor }: { vendor: string }) => `${vendor} refuses the name of a key`,
    tooManyKeys: ({ most }: { most: number }) => `there are over ${most} keys`,
    joinAtCreation: "a join in the second of an existing group's creation moves by one",
    ownerJoinTime: "the owner joins with the group's creation, at a time that the vendor chooses",
  },
};
