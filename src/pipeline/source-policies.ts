// What a run knows about group policies from outside the records.

import type { CheckContext } from '../check/context.js';
import type { Settings } from '../config/options.js';
import { say } from '../lang/say.js';
import { UsageError } from '../model/errors.js';
import { POLICY_FIELDS, type Policies } from '../model/policies.js';
import type { InputSummary } from '../model/source.js';
import { choicesOf, commonWord, foldName } from '../read/values/words.js';

const ABOUT_INVITING =
  /invit|邀请|[拉加]人|(?:can|allow|only|admins?|members?)add(?!r|ed|time|date)|add(?:member|user|people)/;

function isPolicy(field: string): boolean {
  return POLICY_FIELDS.includes(field as keyof Policies);
}

/** Looks up `--set` policies. Most readers apply `--set` themselves, but those of our exports and live apps do not. */
export function policySetter({ set, inputs = [] }: Settings): CheckContext['setPolicy'] {
  const byFile = new Map(inputs.map((input) => [input.path, input.set]));
  return (file, field) => {
    const word = byFile.get(file)?.[field] ?? set?.[field];
    const value = word && commonWord(field, word);
    if (!word || value) return value || undefined;
    throw new UsageError(
      say('checks.policy.unknownSet', { field, word }),
      say('values.field.writeOneOf', { field, choices: choicesOf(field) ?? [] }),
    );
  };
}

/** Finds a column next to the group types that may say who invites, and is ignored or read as something else. */
export function unreadPolicyOf(inputs: readonly InputSummary[]): string | undefined {
  return inputs
    .filter(({ fields }) => fields.includes('group_type'))
    .flatMap(({ ignored, columns }) => [
      ...ignored,
      ...columns.flatMap(({ column, field }) => (isPolicy(field) ? [] : column)),
    ])
    .find((column) => ABOUT_INVITING.test(foldName(column)));
}
