// Help and command-line errors, in the reader's language. It loads only the help part of the catalogues.

import type { CommanderError, HelpConfiguration } from 'commander';
import { askedLanguage } from '../config/asked-language.js';
import { help as en } from '../lang/en/help.js';
import type { Language } from '../lang/language.js';
import { help as zh } from '../lang/zh/help.js';
import { widthOf } from '../report/columns.js';

export type Help = typeof en;

export const HELP: Readonly<Record<Language, Help>> = { en, zh };

/** Finds the language in the raw arguments, as the help is built before they are parsed. */
export function languageIn(argv: readonly string[]): Language | undefined {
  const words = argv.flatMap((word) => (word.startsWith('--') ? word.split(/=(.*)/s, 2) : word));
  const after = (flag: string): string | undefined =>
    words.includes(flag) ? words[words.lastIndexOf(flag) + 1] : undefined;
  return askedLanguage({ lang: after('--lang'), config: after('--config') });
}

/** A line may end at a space, or between Chinese characters where no punctuation would start or end a line badly. */
const BREAK = /(?=\s)|(?<=[\p{sc=Han}、，；：）])(?=[\p{sc=Han}（])|(?<=[、，；：])/u;

function wrap(text: string, width: number): string {
  const lines = [''];
  for (const piece of text.split(BREAK)) {
    const line = lines.pop() ?? '';
    lines.push(...(line && widthOf(line + piece) > width ? [line, piece.trimStart()] : [line + piece]));
  }
  return lines.join('\n');
}

export function layout({ headings }: Help): HelpConfiguration {
  const titles: Record<string, string> = {
    'Usage:': headings.usage,
    'Options:': headings.options,
    'Commands:': headings.commands,
  };
  return { styleTitle: (title) => titles[title] ?? title, displayWidth: widthOf, boxWrap: wrap };
}

export function examples({ headings }: Help, lines: string[]): string {
  return `\n${headings.examples}\n${lines.map((line) => `  im-migrate ${line}`).join('\n')}`;
}

export function describeFault(help: Help, { code, message }: CommanderError): string {
  return help.fault({
    code: code.replace('commander.', ''),
    text: message,
    names: [...message.matchAll(/'([^']*)'/g)].map(([, name = '']) => name),
    likely: /\(Did you mean (?:one of )?(.*)\?\)/.exec(message)?.[1],
  });
}
