import { isUtf8 } from 'node:buffer';

export interface Charset {
  name: string;
  /** 1 for a byte that starts a pair whose second byte may look like a backslash or a backtick. */
  leads: Uint8Array;
  /** Undefined if the bytes are not valid. */
  decode(bytes: Buffer, start: number, end: number): string | undefined;
}

/** The names that MySQL, PostgreSQL and Windows use, where TextDecoder has others. */
const ALIASES: readonly (readonly [RegExp, string])[] = [
  [/^(?:utf-?8(?:mb[34])?|unicode|binary|ascii|sql_ascii|65001)$/, 'utf-8'],
  [/^(?:gbk|gb2312|euc_cn|936|20936|54936)$/, 'gb18030'],
  [/^950$/, 'big5'],
  [/^(?:cp)?932$/, 'shift_jis'],
  [/^(?:ujis|eucjpms|euc_jp)$/, 'euc-jp'],
  [/^(?:euc_?kr|uhc)$/, 'euc-kr'],
  [/^(?:win)?(125\d|874)$/, 'windows-$1'],
  [/^koi8([ru])$/, 'koi8-$1'],
  [/^latin9$/, 'iso-8859-15'],
];

export const NO_LEADS = new Uint8Array(256);

function leadsOf(encoding: string): Uint8Array {
  if (encoding === 'gb18030' || encoding === 'big5') return NO_LEADS.slice().fill(1, 0x81, 0xff);
  return encoding === 'shift_jis' ? NO_LEADS.slice().fill(1, 0x81, 0xa0).fill(1, 0xe0, 0xfd) : NO_LEADS;
}

export const UTF8: Charset = {
  name: 'utf-8',
  leads: leadsOf('utf-8'),
  decode(bytes, start, end) {
    const text = bytes.toString('utf8', start, end);
    return text.includes('\uFFFD') && !isUtf8(bytes.subarray(start, end)) ? undefined : text;
  },
};

const known = new Map([['utf-8', UTF8]]);

function createCharset(name: string): Charset {
  let decoder = new TextDecoder(name, { fatal: true });
  return {
    name,
    leads: leadsOf(name),
    decode(bytes, start, end) {
      try {
        // Without `stream`, some versions of Node read windows-1252 as ISO 8859-1.
        return decoder.decode(bytes.subarray(start, end), { stream: true }) + decoder.decode();
      } catch {
        decoder = new TextDecoder(name, { fatal: true });
        return undefined;
      }
    },
  };
}

export function charsetNamed(stated: string): Charset | undefined {
  const label = stated.toLowerCase();
  const alias = ALIASES.find(([pattern]) => pattern.test(label));
  let name: string;
  try {
    name = new TextDecoder(alias ? label.replace(...alias) : label).encoding;
  } catch {
    return undefined;
  }
  if (/^(?:utf-16|iso-2022)/.test(name)) return undefined;
  if (!known.has(name)) known.set(name, createCharset(name));
  return known.get(name);
}
