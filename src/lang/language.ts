// Which language each reader gets.

export const LANGUAGES = ['en', 'zh'] as const;
export type Language = (typeof LANGUAGES)[number];

/** From `zh`, `zh-CN`, `zh_CN.UTF-8` and the like. */
export function languageNamed(name: string | undefined): Language | undefined {
  const [first] = (name ?? '')
    .trim()
    .toLowerCase()
    .split(/[-_.@:]/);
  return LANGUAGES.find((language) => language === first);
}

function systemLanguage(): Language {
  const { LC_ALL, LC_MESSAGES, LANG } = process.env;
  // Windows has none of the variables.
  return languageNamed(LC_ALL || LC_MESSAGES || LANG || Intl.DateTimeFormat().resolvedOptions().locale) ?? 'en';
}

/** For what only people read: a terminal, the HTML report. */
export function forPeople(asked: Language | undefined): Language {
  return asked ?? systemLanguage();
}

/** For what a program may read: JSON, CSV, a pipe, the library's results. */
export function forPrograms(asked: Language | undefined): Language {
  return asked ?? 'en';
}

export function forStream(asked: Language | undefined, stream: NodeJS.WriteStream): Language {
  return stream.isTTY ? forPeople(asked) : forPrograms(asked);
}
