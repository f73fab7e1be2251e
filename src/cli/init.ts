import { type Answerer, initialize } from '../commands/init.js';
import { askedLanguage } from '../config/asked-language.js';
import type { Options } from '../config/options.js';
import { forPrograms, forStream, type Language } from '../lang/language.js';
import { inWords } from '../lang/words.js';
import { EXIT } from '../model/errors.js';
import { toJson } from '../report/safe-text.js';
import { initLines } from './init-summary.js';
import { printSections, printVerdict } from './print.js';

/** The prompts are loaded only when there is something to ask. */
function personAtTerminal(language: Language): Answerer {
  return {
    ask: async (question) => (await import('./prompts.js')).prompt(question, language),
    offer: async (missing) => (await import('./prompts.js')).offerFields(missing, language),
    offerContacts: async (found) => (await import('./prompts.js')).offerContacts(found, language),
  };
}

/** Returns the exit code. */
export async function runInit(flags: Options): Promise<number> {
  const { json, quiet, yes, verbose = false } = flags;
  const lang = askedLanguage(flags);
  const isAttended = process.stdin.isTTY && process.stdout.isTTY && !json && !quiet && !yes;
  const result = await initialize(flags, isAttended ? personAtTerminal(forStream(lang, process.stdout)) : {});
  const failed = result.exitCode !== EXIT.done;
  if (json) process.stdout.write(toJson(inWords(result, forPrograms(lang))));
  if ((quiet || json) && !failed) return result.exitCode;
  const stream = failed ? process.stderr : process.stdout;
  if (!json) printSections(stream, initLines(result, forStream(lang, stream), verbose));
  printVerdict(stream, result, lang);
  return result.exitCode;
}
