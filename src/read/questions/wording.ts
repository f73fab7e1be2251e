// Every sentence about a question, and the flags that settle it.
import type { Finding } from '../../model/findings.js';
import type { Subject, ValueCount } from '../../model/questions.js';
import { quote, showCounts } from '../../model/values.js';

const MOST_NAMES = 30;
const LONGEST_COMMENT = 300;

export interface Wording extends Pick<Finding, 'code' | 'message'> {
  remedy: string;
}

/** A flag as a shell takes it. */
export function flag(name: string, argument: string): string {
  if (/^[\p{L}\p{N}_.,=-]+$/u.test(argument)) return `--${name} ${argument}`;
  return /["$`\\!]/.test(argument) ? `--${name} '${argument.replaceAll("'", "'\\''")}'` : `--${name} "${argument}"`;
}

export function mapFlag(field: string, column: string): string {
  return flag('map', `${field}=${column}`);
}

export function names(all: readonly string[]): string {
  const more = all.length > MOST_NAMES ? ` and ${all.length - MOST_NAMES} more` : '';
  return all.slice(0, MOST_NAMES).map(quote).join(', ') + more;
}

function sentences(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}

function commenting(comment: string | undefined): string {
  return comment ? `; its comment is "${comment.replace(/\s+/g, ' ').slice(0, LONGEST_COMMENT).toWellFormed()}"` : '';
}

function holding(values: readonly ValueCount[]): string {
  return values.length > 0 ? `; it holds ${showCounts(values)}` : '';
}

export function roleAdvice(column: string, open: readonly string[], isMapped: boolean): string {
  const pairs = open.slice(0, 8).map((value) => `${value}=ROLE`);
  const map = `${isMapped ? '' : `${mapFlag('role', column)} `}${flag('role-map', pairs.join(',') || 'VALUE=ROLE')}`;
  return `Give ${map}, where ROLE is owner, admin or member. For a value that marks people who are not in the group, give ${flag('gone', `${column}=VALUE`)} instead.`;
}

function aboutColumn(subject: Extract<Subject, { values: unknown }>): Wording {
  const { column, values } = subject;
  const unclear = (doubt: string, advice: string): Wording => ({
    code: 'unclear-column',
    message: `${quote(column)} ${doubt}${holding(values)}${commenting(subject.comment)}`,
    remedy: sentences(
      advice,
      subject.mayIgnore &&
        !('isMapped' in subject) &&
        `Only if it is about something else, give ${flag('ignore', column)}.`,
    ),
  });
  if (subject.about === 'rows') {
    const where = flag('where', `${column}=${subject.likelyKept.join(',')}`);
    return unclear('shows that not every row is a person in a group', `Read only the people, with ${where}.`);
  }
  if (subject.about === 'rank') {
    const field = subject.flag ?? (subject.open.length === 0 && subject.values.length > 0 && 'role');
    const advice = field
      ? `Read it with ${mapFlag(field, column)}.`
      : roleAdvice(column, subject.open, subject.isMapped ?? false);
    return unclear('may say who owns or runs a group, but it is not clear how', advice);
  }
  const { likelyGone, isTime, splitGroup, undecided = [] } = subject;
  if (splitGroup !== undefined) {
    const advice = `If it marks members who left, name the values of those who stay with ${flag('where', `${column}=VALUE`)}.`;
    return unclear(`seems to end whole groups, but differs between the rows of ${quote(splitGroup)}`, advice);
  }
  if (isTime)
    return unclear(
      'may be filled only when a member or a group has ended',
      `Read it with ${mapFlag('deleted', column)}.`,
    );
  if (likelyGone.length > 0 && undecided.length > 0) {
    const gone = flag('gone', `${column}=${likelyGone.join(',')},VALUE`);
    const advice = `Undecided: ${names(undecided)}. Put those that mean gone in the place of VALUE in ${gone}; the others stay.`;
    return unclear('marks who has left or what is deleted, but not every value is known', advice);
  }
  const advice =
    likelyGone.length > 0
      ? `Name the values that mean gone, most likely with ${flag('gone', `${column}=${likelyGone.join(',')}`)}.`
      : `Name the values that mean gone with ${flag('gone', `${column}=VALUE,VALUE`)}, or those to read with ${flag('where', `${column}=VALUE,VALUE`)}.`;
  return unclear('may mark who has left or what is deleted, but it is not clear how', advice);
}

function aboutIds({ fields, columns, likely, halfKnown, absent, table }: Subject & { about: 'ids' }): Wording {
  const guesses = Object.entries(likely).map(([field, column]) => mapFlag(field, column));
  const open = fields.filter((field) => !likely[field] && !(field === 'user_id' && likely.members));
  const flags = [...guesses, ...open.map((field) => `--map ${field}=COLUMN`)].join(' ');
  const place = table === undefined ? '' : ` in the table ${quote(table)}`;
  return {
    code: 'missing-column',
    message: `No column${place} gives ${fields.join(' or ')}; the columns are ${names(columns.map(({ name }) => name))}`,
    remedy: sentences(
      absent.length > 0 && `--map names ${absent.map(quote).join(' and ')}, which is not among them.`,
      fields[0] === 'group_id' && halfKnown && 'If all are in one group, give --set group_id=ID.',
      `Name the column${open.length === 0 ? ', most likely' : ''} with ${flags}.`,
      halfKnown && `If these are not memberships, say --map ${fields[0]}=-.`,
      table !== undefined && 'Choose the tables to read with --table NAME.',
    ),
  };
}

function aboutSetting({ option, current, sample = '' }: Subject & { about: 'setting' }): Wording {
  if (option === 'encoding') return { code: 'encoding-guessed', message: sample, remedy: 'Name it with --encoding.' };
  if (option === 'timezone') {
    const message = `Times without a zone are read as ${current}, and join times cannot be corrected later`;
    return { code: 'unreadable-time', message, remedy: 'Name the zone with --timezone.' };
  }
  const message = `Nothing shows whether ${quote(sample)} has the day or the month first`;
  return { code: 'ambiguous-date', message, remedy: 'Say which with --date-order dmy or --date-order mdy.' };
}

/** The warning about a column that is ignored, though its name suggests the field. */
export function doubtAbout(column: string, field: string): Wording {
  const rank = { role: 'role', is_owner: 'owner', is_admin: 'admins' }[field];
  const reader = rank ? mapFlag(rank, column) : flag('gone', `${column}=VALUE`);
  return {
    code: rank ? 'ambiguous-column' : 'unread-column',
    message: `${quote(column)} was not read, ${rank ? 'but may hold roles' : 'so every row counts as current'}`,
    remedy: `If it matters, give ${reader}. If not, give ${flag('ignore', column)}.`,
  };
}

export function wordingOf(subject: Subject): Wording {
  switch (subject.about) {
    case 'ids':
      return aboutIds(subject);
    case 'key': {
      const { field, candidates } = subject;
      const flags = [...new Set(candidates)].map((column) => mapFlag(field, column));
      return {
        code: 'ambiguous-column',
        message: `Both ${candidates.map(quote).join(' and ')} could be ${field}`,
        remedy: flags.length > 1 ? `Choose with ${flags.join(' or ')}.` : 'Rename one of them.',
      };
    }
    case 'tables': {
      const { candidates, likely, settled, isFile } = subject;
      if (isFile) {
        const [name = ''] = candidates;
        return {
          code: 'unclear-table',
          message: `${quote(name)} has group and user ids, but its name or its columns suggest that it does not list members`,
          remedy: `Leave it out with ${flag('ignore', name)}. Only if everyone in it is a member now, give ${flag('table', name)}.`,
        };
      }
      const flags = [...likely, ...settled].map((name) => flag('table', name));
      const all = [...(likely.length > 0 ? [] : ['--table NAME']), ...flags].join(' ');
      return {
        code: 'unclear-table',
        message: `It is not clear which tables hold the ${subject.of ?? 'members'}, if any: ${names(candidates)}`,
        remedy: `Name every table to read${likely.length > 0 ? ', most likely' : ''} with ${all}.`,
      };
    }
    case 'codes': {
      const { column, field, open, choices } = subject;
      const example = JSON.stringify({ [column]: Object.fromEntries(open.map((code) => [code, '...'])) });
      return {
        code: 'unreadable-value',
        message: `${quote(column)} gives ${field} in codes of its own: ${names(open)}${commenting(subject.comment)}`,
        remedy: `Give the input "values": ${example} in the config file, with one of ${choices.join(', ')} for each.`,
      };
    }
    case 'setting':
      return aboutSetting(subject);
    case 'unnamed': {
      const { what, closed } = subject;
      const how =
        what === 'table' ? '--table NAME' : closed ? '--map FIELD=COLUMN or under "read"' : '--map FIELD=COLUMN';
      return {
        code: 'not-named',
        message: `Under --strict, every ${what} is read or ignored by name, but not ${names(subject.names)}`,
        remedy: `See what it holds. Then read it with ${how}, or leave it out with --ignore NAME.`,
      };
    }
    default:
      return aboutColumn(subject);
  }
}
