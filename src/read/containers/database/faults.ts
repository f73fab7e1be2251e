import { generalRemedy, say, verbatim } from '../../../lang/say.js';
import { InputError } from '../../../model/errors.js';
import type { Finding } from '../../../model/findings.js';
import type { Message } from '../../../model/message.js';
import type { Selection } from './database.js';

const CODE_OF = {
  unreadable: 'file-unreadable',
  changed: 'file-changed',
  truncated: 'file-truncated',
  unsupported: 'unsupported-format',
  'too-large': 'input-too-large',
  encoding: 'bad-encoding',
  escapes: 'escapes-unclear',
  'bad-dump': 'bad-dump',
  'missing-table': 'missing-table',
  'missing-column': 'missing-column',
  'bad-query': 'bad-query',
  'login-refused': 'login-refused',
  unreachable: 'database-unreachable',
} as const satisfies Record<string, Finding['code']>;

export type FaultKind = keyof typeof CODE_OF;
/** Makes an input error about one file or server. */
export type FaultMaker = (kind: FaultKind, message: Message, remedy?: Message, line?: number) => InputError;

export function faultsOf(file: string): FaultMaker {
  return (kind, message, remedy, line) => {
    const code = CODE_OF[kind];
    return new InputError({ code, file, line, message, remedy: remedy ?? generalRemedy(code) });
  };
}

/** Errors of a driver or SQLite. Many have no code, so they are recognized by their text. */
const KNOWN_ERRORS = [
  [
    'closed',
    /^Connection (?:lost|terminated)|connection is in closed state|connection error and is not queryable|^This socket has been ended/,
  ],
  ['noTls', /^(?:The s|S)erver does not support (?:SSL|secure)/],
  ['handshake', /^Client network socket disconnected before secure TLS/],
  ['untrusted', /^self.signed certificate|^unable to (?:verify|get).* certificate/],
  ['expired', /^certificate has expired/],
  ['otherHost', /^Hostname\/IP does not match certificate/],
  ['noPassword', /^SASL: .*client password must be/],
  ['corrupt', /database disk image is malformed$/],
  ['notDatabase', /file is not a database$/],
  ['locked', /database is locked$/],
] as const;

/** Words an error. `text` is its message without any password. A server's own message is quoted unchanged. */
export function describeError(error: unknown, text: string): Message {
  const kind = KNOWN_ERRORS.find(([, pattern]) => pattern.test(text))?.[0];
  if (kind) return say('databases.complaint', { kind, text });
  const { code } = Object(error) as { code?: unknown };
  // Use only system error codes. SQLite's codes are too general to replace its text.
  return typeof code === 'string' && /^E[A-Z]+$/.test(code)
    ? say('common.systemError', { text, code })
    : verbatim(text);
}

/** What was being read, as a value for a message. */
export function partOf(selection: Selection | 'file' | 'tables'): 'file' | 'tables' | 'query' | { table: string } {
  if (typeof selection === 'string') return selection;
  return 'query' in selection ? 'query' : { table: selection.table };
}
