import { plural } from './format.js';

export const vendors = {
  variables: {
    unset: ({ name }: { name: string }) => `${name} is not set`,
    setIt: 'Set it in the environment or in a .env file, or rehearse with --sandbox.',
    notAscii: ({ name }: { name: string }) => `${name} contains a space or a character that is not ASCII`,
    copyAgain: 'Copy it again from the console.',
    unknownRegion: ({ name }: { name: string }) => `${name} is not a known region`,
    useRegion: ({ regions }: { regions: string[] }) => `Use one of: ${regions.join(', ')}.`,
    notOrigin: ({ name }: { name: string }) => `${name} must have only a scheme, a host and a port`,
    writeOrigin: 'Write it as https://host or https://host:port, with no path.',
    plainHttp: ({ name }: { name: string }) => `${name} is plain HTTP, which would expose the credentials`,
    useHttps: 'Use https://, or accept the risk with --allow-http.',
    correct: ({ names }: { names: string[] }) => `Correct ${names.join(' or ')}, and run again.`,
  },
  http: {
    badProxy: 'HTTPS_PROXY is not a valid address',
    writeProxy: 'Write it as http://host:port.',
    timedOut: ({ seconds }: { seconds: number }) => `no reply within ${seconds} s`,
    closed: ({ text }: { text: string; code?: string }) => text,
    unreachable: ({ origin, proxy, cause }: { origin: string; proxy?: string; cause: string }) =>
      `${origin}${proxy ? `, with HTTPS_PROXY set to ${proxy}` : ''}: ${cause}`,
    checkProxy: ({ remedy }: { remedy: string }) => `Check HTTPS_PROXY and NO_PROXY. ${remedy}`,
    notJson: 'the reply is not the JSON that was expected',
    status: ({ origin, httpStatus }: { origin: string; httpStatus: number }) => `${origin} answers HTTP ${httpStatus}`,
  },
  allowAddress: "Allow this machine's address in the console, and run again.",
  refusal: ({ call, code, meaning, said }: { call: string; code: number; meaning?: string; said: string }) =>
    [`${call} gave ${code}`, meaning, said].filter(Boolean).join(': '),
  replyLacks: ({ field }: { field: string }) => `the reply has no ${field}`,
  replyLacksItem: ({ kind, id }: { kind: 'status' | 'profile' | 'record' | 'role'; id: string }) =>
    `the reply has no ${kind} of "${id}"`,
  unread: {
    group: ({ id, reason }: { id: string; reason: string }) => `Group "${id}" could not be read: ${reason}`,
    members: ({ id, reason }: { id: string; reason: string }) => `The members of "${id}" could not be read: ${reason}`,
    groupsOf: ({ id, reason }: { id: string; reason: string }) => `The groups of "${id}" could not be read: ${reason}`,
    profile: ({ id, reason }: { id: string; reason: string }) => `The profile of "${id}" could not be read: ${reason}`,
    profiles: ({ accounts, reason }: { accounts: number; reason: string }) =>
      `The profiles of ${plural(accounts, 'account')} could not be read: ${reason}`,
    someGroups: ({ reason }: { reason: string }) => `Some groups could not be read: ${reason}`,
  },
  liveApi: 'live API',
  noAccount: ({ title, id }: { title: string; id: string }) => `${title} has no account "${id}"`,
  ownerMissing: ({ id }: { id: string }) => `the vendor says that the owner "${id}" has no account`,
  memberMissing: 'the account was just listed in a group, but the vendor now says that it does not exist',
  memberUnlisted: ({ id }: { id: string }) =>
    `the account is in group "${id}", but the vendor says that it is in no group`,
  cannotListGroups: ({ title }: { title: string }) =>
    `${title} cannot list its groups: a group is not read unless one of its members can be reached from --users.`,
};
