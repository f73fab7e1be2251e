type Line = { path: string; line: number };
/** `what` is the flag or the kind of file. */
type File = { what: string; path: string };

/** An error from schema validation. `text` is the validator's own message. */
export interface Issue {
  code: string;
  text: string;
  type?: string;
  allowed?: string[];
  unknown?: string[];
  bound?: { value: number; inclusive: boolean };
}

export type ValueForm = keyof typeof FORMS;

const FORMS = {
  number: 'a number',
  allowance: 'N or N%',
  duration: 'a number with s, m, h or d, such as 90s, 10m or 24h',
  pair: 'LEFT=RIGHT',
  values: 'COLUMN=VALUE,VALUE',
  codes: 'COLUMN=CODE:WORD,CODE:WORD',
  baseUrl: 'an address such as https://example.com/files, with no login or query',
};

export const config = {
  faults: ({ faults }: { faults: { place: string; fault: string }[] }) =>
    faults.map(({ place, fault }) => `${place || 'options'}: ${fault}`).join('; '),
  expected: ({ form }: { form: ValueForm }) => `expected ${FORMS[form]}`,
  issue: ({ text }: Issue) => text.replace(/^Invalid (input|option): /, ''),
  seeHelp: 'See --help.',
  whatConfigTakes:
    'The keys of a config file are the flag names, "inputs" and "limits". Credentials go in the environment.',
  notJson: ({ path, line }: { path: string; line?: number }) =>
    `${path}${line ? `:${line}` : ''}: this is not valid JSON`,
  mendJson: 'Look for a missing quote, a comment or an extra comma.',
  noSuchLimit: ({ name }: { name: string }) => `${name} is not a known limit`,
  useOneOf: ({ names }: { names: string[] }) => `Use one of: ${names.join(', ')}.`,
  badLimit: ({ name, value }: { name: string; value: number }) => `${name} cannot be ${value}`,
  giveLimit: 'Give a number above 0. A size or a count must be a whole number.',
  env: {
    dropped: ({ path, line, name }: Line & { name: string }) =>
      `${path}, line ${line}, mentions ${name} but does not set it`,
    write: ({ name }: { name: string }) =>
      `Write ${name}=value on a line of its own, with a plain "=", and close any quote on or above it. Or start the line with #.`,
  },
  file: {
    unreadable: ({ what, path, cause }: File & { cause: string }) => `${what} ${path} cannot be read: ${cause}`,
    tooLarge: ({ megabytes }: { megabytes: number }) => `it is over ${megabytes} MB`,
    checkPath: 'Check the path and its permissions.',
    notText: ({ what, path }: File) => `${what} ${path} is not UTF-8 text`,
    saveAsUtf8: 'Save it as UTF-8.',
    empty: ({ what, path }: File) => `${what} ${path} is empty`,
    oneIdALine: 'Write one id per line.',
  },
  ids: {
    remedy: 'Give the ids.csv or ids.jsonl of an earlier report, unchanged.',
    notCsv: ({ path, cause }: { path: string; line?: number; cause: string }) =>
      `${path} cannot be read as CSV: ${cause}`,
    lacksColumns: ({ path, line }: Line) => `${path}:${line}: expected kind, source_id and target_id`,
    rounded: ({ path, line, id }: Line & { id: string }) => `${path}:${line}: a spreadsheet has rounded the id ${id}`,
    twice: ({ path, line, group, id }: Line & { group: string; id: string }) =>
      `${path}:${line}: group "${group}" or the id ${id} is listed twice`,
    none: ({ path }: { path: string }) => `${path} has no group with a target id`,
  },
};
