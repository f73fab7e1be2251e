// What a run knows about its groups' policies beside their records.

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

/** Most readers have put the values of `--set` in each record already. Those of our exports and of live apps have not. */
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

/** A column beside the groups' types that may say who invites, and is not read as a policy. It may be read as a state. */
export function unreadPolicyOf(inputs: readonly InputSummary[]): string | undefined {
  return inputs
    .filter(({ fields }) => fields.includes('group_type'))
    .flatMap(({ ignored, columns }) => [
      ...ignored,
      ...columns.flatMap(({ column, field }) => (isPolicy(field) ? [] : column)),
    ])
    .find((column) => ABOUT_INVITING.test(foldName(column)));
}
