// Parses a column's comment, as in `状态：0 正常，1 退群` and `role (owner=1, admin=2)`.

const CODE = /((?<![\p{L}\d])-\d{1,3}|(?<![a-z\d.])\d{1,3})(?![\da-z])/iu;
const BETWEEN = /[,;|/()[\]{}【】。、\n]/;
const LINK = /^(?:[\s:=.>,、)\]-]|表示|代表|为(?=.)|means |for |is )+|[\s:=.(,-]+$/g;

export interface Comment {
  /** The column's name in the comment. */
  head: string;
  /** The label of each code. */
  labels: ReadonlyMap<string, string>;
}

export function parseComment(comment = ''): Comment {
  const [start = '', ...pieces] = comment.slice(0, 500).normalize('NFKC').split(CODE);
  const bare = (text = ''): string => text.replace(LINK, '');
  // If nothing follows the last code, each label comes before its code.
  const labelsLead = bare(pieces.at(-1)) === '';
  const labels = new Map<string, string>();
  for (let at = 0; at < pieces.length; at += 2) {
    const before = bare(pieces[at - 1] ?? start);
    const label = labelsLead
      ? before.split(/[:\s]/).at(-1)?.split(BETWEEN).at(-1)
      : bare(pieces[at + 1]).split(BETWEEN)[0];
    if (label?.trim()) labels.set(pieces[at] ?? '', label.trim());
  }
  return { head: bare(start.split(/[:(,;[【]/)[0]), labels };
}
