import type { Field } from '../../model/records.js';
import type { LeaveReason } from '../../model/source.js';
import type { Value } from '../../model/values.js';
import { count, plural, quote, show } from './format.js';

const time = (seconds: number): string => show('created_at', seconds);

/** A policy that a group's type implies, and the policy that the group gets instead. */
type Implied = Record<'type' | 'value' | 'becomes' | 'vendor', string>;

export const checks = {
  repaired: ({ fault, repair }: { fault: string; repair: string }) => `${fault}; ${repair}`,
  groupLeftOut: ({ cause }: { cause: string }) => `its group is left out: ${cause}`,
  rows: {
    noGroupId: 'The row has no group id',
    undeclaredGroup: ({ group }: { group: string }) => `Group "${group}" has members, but is not in the list of groups`,
    declareOrDrop: "Add the group to the list of groups, or delete its members' rows as well.",
    duplicate: ({ user, group, line }: { user: string; group: string; line: number }) =>
      `"${user}" is already listed in group "${group}" at line ${line}`,
    differ: (at: { field: Field; given?: Value; held?: Value; first: { file?: string; line: number } }) =>
      `${at.field} is ${show(at.field, at.given)} here, but ${show(at.field, at.held)} before (first row: ${at.first.file === undefined ? 'line ' : `${at.first.file}:`}${at.first.line})`,
    profilesDiffer: ({ field, user, given, held }: { field: Field; user: string; given?: Value; held: Value }) =>
      `${field} of "${user}" is ${show(field, given)} here, but ${show(field, held)} before`,
    unresolvedAccount: ({ user, group }: { user: string; group: string }) =>
      `"${user}" in "${group}" is a placeholder for an account that the source cannot identify, and is left out`,
    memberLeft: ({ user, group }: { user: string; group: string }) => `"${user}" has left "${group}"`,
    untimedLog: ({ user, group, isKept }: { user: string; group: string; isKept: boolean }) =>
      `"${user}" both joins and leaves "${group}" in a log without times. The log is assumed to be sorted, oldest first or newest first. ${isKept ? 'The member is kept, because their first and last rows are both joins' : 'The member is left out, because their last action may have been to leave'}`,
    addTimes: "Export the log with each row's time, or keep only each member's latest row.",
    leftOrNot: ({ user, group }: { user: string; group: string }) =>
      `This row says that "${user}" has left "${group}", but another row says not. No time shows which is newer, so the member is kept`,
    dissolved: ({ group }: { group: string }) => `Group "${group}" is dissolved`,
    sizeDiffers: ({ group, stated, found }: { group: string; stated: number; found: number }) =>
      `Group "${group}" has a member count of ${count(stated)}, but the source lists ${found}`,
    listIncomplete: ({ group }: { group: string }) => `The member list of "${group}" is unknown or incomplete`,
  },
  leftOut: {
    filtered: ({ group, members }: { group: string; members: number }) =>
      `Group "${group}" does not match --where, and is left out with ${plural(members, 'member')}`,
    direct: ({ group, members }: { group: string; members: number }) =>
      `"${group}" is a one-to-one chat, and is left out with ${plural(members, 'member')}`,
    total: ({ why, groups, members }: { why: LeaveReason; groups: number; members: number }) =>
      `Total left out: ${plural(groups, why === 'direct' ? 'one-to-one chat' : 'group')} with ${plural(members, 'member')}.`,
  },
  ids: {
    refused: ({ vendor, id, rule }: { vendor: string; id: string; rule: string }) =>
      `${vendor} refuses "${id}": ${rule}`,
    unusual: ({ id, vendor }: { id: string; vendor: string }) =>
      `"${id}" has characters that ${vendor} does not officially support`,
    collision: (at: { id: string; other: string; natural: string; vendor: string }) =>
      `"${at.id}" and "${at.other}" would both be "${at.natural}" on ${at.vendor}`,
    differByCase: ({ id, other }: { id: string; other: string }) => `"${id}" and "${other}" differ only by case`,
    repadded: ({ id, other }: { id: string; other: string }) =>
      `"${id}" is in a group but not in the list of users, which has "${other}"`,
    padAlike:
      'Write the id with the same leading zeros in both places. A spreadsheet drops them, and a ZEROFILL column adds them. For a database, read one of the tables with a query.',
    replaced: ({ id }: { id: string }) => `replaced by "${id}"`,
    prefixed: ({ prefix }: { prefix: string }) =>
      `Ids of this group type get the prefix ${prefix}; ids.csv lists the new ids.`,
  },
  owners: {
    needed: ({ group }: { group: string }) => `Group "${group}" has no owner`,
    picked: ({ user }: { user: string }) => `"${user}" becomes the owner`,
    noCandidate: ({ group }: { group: string }) =>
      `Group "${group}" has no owner, and no member who can become the owner`,
    invalid: ({ group, owner, cause }: { group: string; owner: string; cause: string }) =>
      `Group "${group}" cannot be created until the error for its owner "${owner}" is fixed: ${cause}`,
    hasLeft: ({ owner, group }: { owner: string; group: string }) =>
      `Owner "${owner}" of "${group}" has left it, and is left out`,
    creatorLeft: ({ owner, group }: { owner: string; group: string }) =>
      `"${owner}" created "${group}" but is not a member. Most creators in this source are members, so this one is treated as having left, and the group has no owner`,
    counted: ({ groups }: { groups: number }) =>
      `${plural(groups, 'group has', 'groups have')} no owner in the source.`,
    isNobody: ({ owner, group }: { owner: string; group: string }) =>
      `Owner "${owner}" of "${group}" is a placeholder, not a user, and is left out`,
    notMember: ({ owner, group }: { owner: string; group: string }) =>
      `Owner "${owner}" is not among the members of "${group}"`,
    several: ({ group, other, owner }: { group: string; other: string; owner?: string }) =>
      `Group "${group}" has more than one owner: "${owner}" and "${other}"`,
    demoted: 'the second becomes an admin',
    stays: ({ group, owner }: { group: string; owner: string }) =>
      `The source names no owner of "${group}", so "${owner}" stays the owner`,
    succeeded: ({ owner, group, successor }: { owner: string; group: string; successor: string }) =>
      `Owner "${owner}" left "${group}" with no successor; "${successor}" becomes the owner`,
  },
  type: {
    unsupported: ({ vendor, type, group }: { vendor: string; type?: string; group: string }) =>
      `${vendor} does not support importing members into ${type} groups such as "${group}"`,
    stays: ({ group, type, held }: { group: string; type: string; held: string }) =>
      `Group "${group}" is ${type} in the source, but stays ${held} on the target`,
    topicsFixed: ({ group, wanted }: { group: string; wanted: string }) =>
      `support_topic of group "${group}" is ${wanted} in the source, but can be set only when a group is created`,
    adminUnsupported: ({ user, group, type }: { user: string; group: string; type: string }) =>
      `"${user}" is an admin of "${group}", but a ${type} group has no admins`,
    muteUnsupported: ({ user, group, type }: { user: string; group: string; type: string }) =>
      `"${user}" is muted in "${group}", but a ${type} group does not support muting`,
  },
  policy: {
    notEnforced: ({ group, stated, type }: { group: string; stated: string; type: string }) =>
      `Group "${group}" has the join policy "${stated}", but a ${type} group may not enforce that`,
    opened: ({ group, stated, type }: { group: string; stated: string; type: string }) =>
      `Group "${group}" has the join policy "${stated}", but anyone can join a ${type} group`,
    openedRemedy: 'Change group_type, or set join_policy to open.',
    takesApplications: ({ group, stated }: { group: string; stated: string }) =>
      `Group "${group}" has the join policy "${stated}", but the group type that it needs lets non-members apply to join`,
    implied: ({ type, field, value }: { type: string; field: string; value: string }) =>
      `New groups of the type ${type} get ${field} "${value}", which that type implies. To change that, state it in the source, or use --set ${field}=VALUE.`,
    unknownSet: ({ field, word }: { field: string; word: string }) =>
      `--set gives ${field} the unknown value ${quote(word)}`,
    sealed:
      'Nobody will be able to join some groups, or be invited to them: only your server can add members. To change that, give them a join_policy or an invite_policy in the source, or for all groups --set join_policy=approval or --set invite_policy=all.',
  },
  size: {
    tooLarge: ({ group, size, vendor, cap }: { group: string; size: number; vendor: string; cap: number }) =>
      `Group "${group}" has ${size} members; ${vendor} allows at most ${cap}`,
    capacityChanged: ({ group, from, to }: { group: string; from: number; to: number }) =>
      `The capacity of "${group}" changes from ${from} to ${to}`,
    inTooManyGroups: ({ user, groups, most }: { user: string; groups: number; most: number }) =>
      `"${user}" is in ${groups} groups; limits.count.groupsPerUser is ${most}`,
    ownsTooMany: ({ owner, most }: { owner: string; most: number }) =>
      `"${owner}" owns more than ${most} groups, the limit set by limits.count.groupsPerOwner`,
  },
  text: {
    tooLong: (at: {
      field: Field;
      text: string;
      length: number;
      unit: 'bytes' | 'characters';
      vendor: string;
      limit: number;
    }) => `${at.field} ${show(at.field, at.text)} is ${at.length} ${at.unit}; ${at.vendor} allows at most ${at.limit}`,
    cut: ({ field, cut }: { field: Field; cut: string }) => `cut to ${show(field, cut)}`,
    madeEqual: ({ group, other, name }: { group: string; other: string; name: string }) =>
      `Groups "${group}" and "${other}" have different names, but after shortening both will be named ${quote(name)}`,
    notAddress: ({ field, text }: { field: Field; text: string }) =>
      `${field} ${quote(text)} is not an http or https address`,
    addressLeftOut: 'left out, because a truncated URL would not work',
  },
  custom: {
    keysMustExist: ({ field, keys, hasMore }: { field: Field; keys: string[]; hasMore: boolean }) =>
      `These keys of ${field} must exist in the vendor's console before the import: ${keys.map(quote).join(', ')}${hasMore ? ' and more' : ''}.`,
    writtenTo: ({ field, home, vendor }: { field: Field; home: Field; vendor: string }) =>
      `${field} is written to ${home}, the only extension field that ${vendor} supports.`,
  },
  times: {
    madeInFuture: ({ group, created }: { group: string; created: number }) =>
      `Group "${group}" was created at ${time(created)}, which is in the future`,
    joinedInFuture: ({ user, group, joined }: { user: string; group: string; joined: number }) =>
      `"${user}" joined "${group}" at ${time(joined)}, which is in the future`,
    joinedTooEarly: (at: { user: string; group: string; joined: number; created: number }) =>
      `"${at.user}" joined "${at.group}" at ${time(at.joined)}, before the group was created at ${time(at.created)}`,
    moved: ({ to }: { to: number }) => `moved to ${time(to)}`,
    creationStays: ({ group, kept, stated }: { group: string; kept: number; stated: number }) =>
      `Group "${group}" keeps the creation time ${time(kept)}; it cannot be changed to ${time(stated)}`,
    joinStays: ({ user, kept, stated }: { user: string; kept: number; stated: number }) =>
      `"${user}" keeps the join time ${time(kept)}; it cannot be changed to ${time(stated)}`,
    datedByJoin: 'If a group has no creation time, it is set to one second before the earliest join time.',
    datedEarlier:
      'If a member joined in the same second that the group was created, the creation time is set one second earlier.',
  },
  lost: {
    byVendor: ({ vendor }: { vendor: string }) => `${vendor} cannot store it`,
    byType: ({ type }: { type: string }) => `a ${type} group cannot store it`,
    nearest: ({ vendor, value, nearest }: { vendor: string; value: string; nearest: string }) =>
      `${vendor} does not support "${value}", so it becomes "${nearest}"`,
    type: ({ type, becomes }: { type: string; becomes: string }) => `${type} becomes ${becomes}`,
    policyClosed: ({ given, type }: { given: string; type?: string }) =>
      `"${given}" becomes "closed" in a ${type} group`,
    policyImposed: ({ stated, imposed }: { stated: string; imposed: string }) =>
      `"${stated}" becomes "${imposed}", which the group type requires`,
    impliedOpens: ({ type, value, becomes }: Implied) =>
      `the type ${type} implies "${value}", which is more open to non-members, so it is "${becomes}" unless the source states it`,
    impliedReopens: ({ type, value, becomes }: Implied) =>
      `the type ${type} implies "${value}", but a group that is created again keeps "${becomes}" unless the source states it`,
    impliedUnsure: ({ type, value, becomes, column }: Implied & { column: string }) =>
      `the type ${type} implies "${value}", but the column ${quote(column)} is not read as a policy and may say otherwise, so it is "${becomes}". To change that, use --map or --set`,
    impliedLacking: ({ type, value, becomes, vendor }: Implied) =>
      `the type ${type} implies "${value}", and on ${vendor} it becomes "${becomes}"`,
    ignoredOption: ({ option, type }: { option: string; type: string }) =>
      `${option} is not known to apply to a ${type} group of the source`,
    admins: ({ type }: { type: string }) => `a ${type} group has no admins`,
    ownerMute: 'an owner cannot be muted',
    timedMute: ({ vendor }: { vendor: string }) =>
      `${vendor} has no timed mutes: a member stays muted until the first sync after the mute ends`,
    capacity: 'the nearest capacity that fits is used',
    notKeyed: ({ vendor }: { vendor: string }) =>
      `${vendor} stores custom data by key, and this value is not a JSON object`,
    keyName: ({ vendor }: { vendor: string }) => `${vendor} refuses the name of a key`,
    tooManyKeys: ({ most }: { most: number }) => `there are over ${most} keys`,
    joinAtCreation: 'a join time equal to the creation time of an existing group is set one second later',
    ownerJoinTime: 'the owner joins when the group is created, at a time that the vendor chooses',
  },
};
