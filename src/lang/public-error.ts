import { KnownError, MigrationError } from '../model/errors.js';
import { forPrograms, type Language } from './language.js';
import { reasonOf } from './say.js';
import { inWords } from './words.js';

/** What the library throws in place of an error of ours. Any other passes as it is. */
export function publicError(error: unknown, asked: Language | undefined): unknown {
  if (!(error instanceof KnownError)) return error;
  const { message, remedy } = inWords({ message: reasonOf(error), remedy: error.remedy }, forPrograms(asked));
  return Object.assign(new MigrationError(message, remedy, error.exitCode), { name: error.name });
}
