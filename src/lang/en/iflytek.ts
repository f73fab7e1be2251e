import type { Role } from '../../model/records.js';
import { answer } from './probe.js';

export const iflytek = {
  title: 'iFlytek IM',
  userIdRule: 'a user id has no control characters',
  invitationNotice:
    "In an iFlytek type 1 group, adding a member only sends an invitation. im-migrate accepts it on the user's behalf, with one call per member. Strangers can apply to such a group, and an admin decides.",
  notifies: {
    add: 'those added may see a notice or an invitation',
    accept: "an invitation is accepted on the user's behalf",
    promote: 'new admins may be announced',
    demote: 'former admins may be notified',
    remove: 'those removed may be notified',
    transfer: 'the new owner may be announced',
    dissolve: 'every member may be notified that the group is dissolved',
  },
  meanings: {
    badField: 'a field is missing or invalid',
    unknown: 'no such group or user',
    notAdmin: 'the acting user is not in the group, or not an admin',
    forbidden: 'not permitted',
    wrongType: 'not possible in this group type',
    notImported: 'the user is not imported',
  },
  checkNetwork: 'Check the network and IFLYTEK_ENDPOINT, and ask the vendor whether the service still runs.',
  correctCredentials: ({ names }: { names: string[] }) =>
    `Correct ${names.join(' or ')}, and check this machine's clock.`,
  everyRight: "the app's token gives every right",
  oneRegion: 'the vendor has only one region',
  noReader: 'group/getinfo needs an account in the group, and none is known',
  miscounted: ({ stated, listed }: { stated: number; listed: number }) =>
    `iFlytek reports a total of ${stated}, but lists ${listed}`,
  noProfiles: "iFlytek has no API to read account profiles, and may not return a group's avatar or custom data.",
  points: {
    internalError: '"Internal error" may hide a full group or a repeated member',
    approval: "Whether the owner's invitation needs approval",
    appointPath: '`appointmgr` or `appiontmgr`',
    unknown: '31001 is a missing group or a missing user',
    edit: 'Whether `edit` clears what it omits, or accepts empty text',
    transfer: "Whether `transfer` works on type 0, and the old owner's role",
    expiry: "The unit of a token's `expire`",
  },
  seen: {
    expiryUnread: 'im-migrate does not read it',
    appointed: 'one of them appoints an admin',
    transferIdle: 'it reported success and changed nothing',
    repeatedMember: ({ code }: { code?: number }) => `a repeated member gave ${answer(code)}`,
    joined: 'the invited members joined',
    notJoined: 'the invited members did not join',
    notAppointed: ({ code }: { code?: number }) => `no admin after ${answer(code)}`,
    dissolved: ({ code }: { code?: number }) => `a dissolved group gave ${answer(code)}`,
    ownerAlone: ({ size }: { size: number }) => `a group with only its owner reads back with a member count of ${size}`,
    editKeeps: 'it keeps what it omits; empty text is never sent',
    editClears: 'it clears what it omits; empty text is never sent',
    transferRefused: ({ code }: { code?: number }) => `it gave ${answer(code)}, so such a group keeps its owner`,
    transferred: ({ role }: { role?: Role }) => `it works, and the old owner is then ${role ?? 'out of the group'}`,
  },
};
