import { generalRemedy } from '../../lang/say.js';
import { InputError } from '../../model/errors.js';
import type { Finding } from '../../model/findings.js';
import type { Message } from '../../model/message.js';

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
export type Fault = (kind: FaultKind, message: Message, remedy?: Message, line?: number) => InputError;

export function faultsOf(file: string): Fault {
  return (kind, message, remedy, line) => {
    const code = CODE_OF[kind];
    return new InputError({ code, file, line, message, remedy: remedy ?? generalRemedy(code) });
  };
}
