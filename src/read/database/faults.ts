import { InputError } from '../../model/errors.js';
import { CODES, type Finding } from '../../model/findings.js';

const CODE_OF = {
  unreadable: 'file-unreadable',
  changed: 'file-changed',
  truncated: 'file-truncated',
  unsupported: 'unsupported-format',
  'too-large': 'input-too-large',
  encoding: 'bad-encoding',
  escapes: 'escapes-unclear',
  'bad-dump': 'unsupported-format',
  'missing-table': 'file-unreadable',
  'missing-column': 'missing-column',
  'bad-query': 'file-unreadable',
  'login-refused': 'file-unreadable',
  unreachable: 'file-unreadable',
} as const satisfies Record<string, Finding['code']>;

export type FaultKind = keyof typeof CODE_OF;
export type Fault = (kind: FaultKind, message: string, remedy?: string, line?: number) => InputError;

export function faultsOf(file: string): Fault {
  return (kind, message, remedy, line) => {
    const code = CODE_OF[kind];
    return new InputError({ code, file, line, message, remedy: remedy ?? CODES[code].remedy });
  };
}
