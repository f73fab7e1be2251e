// The message of each question, and the flags that answer it.

import { say, sentences } from '../../lang/say.js';
import { OTHER_FIELDS } from '../../model/contacts.js';
import type { Finding } from '../../model/findings.js';
import type { Message } from '../../model/message.js';
import type { Answer, QuestionSubject } from '../../model/questions.js';

const LONGEST_COMMENT = 300;

export interface Wording extends Pick<Finding, 'code' | 'message'> {
  remedy: Message;
}

/** A flag with its argument, quoted for a shell. */
export function flag(name: string, argument: string): string {
  if (/^[\p{L}\p{N}_.,:=-]+$/u.test(argument)) return `--${name} ${argument}`;
  return /["$`\\!]/.test(argument) ? `--${name} '${argument.replaceAll("'", "'\\''")}'` : `--${name} "${argument}"`;
}

export function mapFlag(field: string, column: string): string {
  return flag('map', `${field}=${column}`);
}

/** The kinds of record that a question about tables is looking for. */
export function kindsSought({
  of = 'members',
}: QuestionSubject & { about: 'tables' }): ('users' | 'groups' | 'members')[] {
  return (['users', 'groups', 'members'] as const).filter((kind) => of.includes(kind));
}

function shortComment(comment: string | undefined): string | undefined {
  return comment?.replace(/\s+/g, ' ').slice(0, LONGEST_COMMENT).toWellFormed() || undefined;
}

export function roleAdvice(column: string, open: readonly string[], isMapped: boolean): Message {
  const pairs = open.slice(0, 8).map((value) => `${value}=ROLE`);
  const flags = `${isMapped ? '' : `${mapFlag('role', column)} `}${flag('role-map', pairs.join(',') || 'VALUE=ROLE')}`;
  return say('questions.advice.roles', { flags, gone: flag('gone', `${column}=VALUE`) });
}

function aboutColumn(subject: Extract<QuestionSubject, { values: unknown }>): Wording {
  const { column, values } = subject;
  const about = { column, values, comment: shortComment(subject.comment) };
  const mayIgnore = subject.mayIgnore && !('isMapped' in subject);
  const unclear = (message: Message, advice: Message): Wording => ({
    code: 'unclear-column',
    message,
    remedy: sentences(advice, mayIgnore && say('questions.advice.orIgnore', { flag: flag('ignore', column) })),
  });
  const listing = (name: string, ...listed: string[]): string => flag(name, `${column}=${listed.join(',')}`);
  const readAs = (field: string): Message => say('questions.advice.readWith', { flag: mapFlag(field, column) });
  if (subject.about === 'states') {
    const { kind, open, choices, isOnlyWho } = subject;
    const example = JSON.stringify({ [column]: Object.fromEntries(open.slice(0, 12).map((code) => [code, '...'])) });
    const advice = say('contactTables.explainStates', {
      example,
      choices,
      gone: isOnlyWho ? undefined : listing('gone', 'VALUE,VALUE'),
    });
    return unclear(say(isOnlyWho ? 'contactTables.whoBlocks' : 'contactTables.states', { ...about, kind }), advice);
  }
  if (subject.about === 'messageCodes') {
    const { tells, open, choices, likely } = subject;
    const codes = listing('values', ...open.slice(0, 12).map((code) => `${code}:${likely[code] ?? 'WORD'}`));
    if (tells === 'audience' || tells === 'removal')
      return unclear(
        say(`messageTables.codes.${tells}`, about),
        say(`messageTables.advice.${tells}`, { gone: listing('gone', '*') }),
      );
    if (tells === 'direction')
      return unclear(
        say('messageTables.codes.direction', about),
        say('messageTables.advice.direction', { flag: codes, where: listing('where', 'CODE') }),
      );
    const advice =
      tells === 'both'
        ? say('messageTables.advice.both', {
            direct: listing('direct', '*'),
            group: listing('values', '*:group'),
            gone: listing('gone', '*'),
          })
        : say('messageTables.advice.codes', { flag: codes, choices });
    return unclear(say(`messageTables.codes.${tells === 'flag' ? 'state' : tells}`, about), advice);
  }
  if (subject.about === 'rows') {
    const advice = say('questions.advice.onlyPeople', { flag: listing('where', ...subject.likelyKept) });
    return unclear(say('questions.column.notAllPeople', about), advice);
  }
  if (subject.about === 'direct') {
    const advice = say('questions.advice.leaveOutChats', {
      flag: listing('direct', ...(subject.likelyDirect.length > 0 ? subject.likelyDirect : ['VALUE'])),
    });
    // Group names cannot be ignored. Mapping the column explicitly says that it holds only names.
    const orKeep = subject.isName && say('questions.advice.orKeepNameless', { flag: mapFlag('group_name', column) });
    return unclear(say('questions.column.mayMarkDirect', about), orKeep ? sentences(advice, orKeep) : advice);
  }
  if (subject.about === 'rank') {
    const field = subject.flag ?? (subject.open.length === 0 && values.length > 0 && 'role');
    const advice = field ? readAs(field) : roleAdvice(column, subject.open, subject.isMapped ?? false);
    return unclear(say('questions.column.mayRank', about), advice);
  }
  const { likelyGone, isTime, splitGroup, undecided = [] } = subject;
  if (splitGroup !== undefined) {
    const advice = say('questions.advice.nameStaying', { flag: listing('where', 'VALUE') });
    return unclear(say('questions.column.splitsGroup', { ...about, group: splitGroup }), advice);
  }
  if (isTime) return unclear(say('questions.column.mayDateEnd', about), readAs('deleted'));
  if (likelyGone.length > 0 && undecided.length > 0) {
    const advice = say('questions.advice.decide', { undecided, flag: listing('gone', ...likelyGone, 'VALUE') });
    return unclear(say('questions.column.partlyKnown', about), advice);
  }
  const advice =
    likelyGone.length > 0
      ? say('questions.advice.likelyGone', { flag: listing('gone', ...likelyGone) })
      : say('questions.advice.goneOrKept', {
          gone: listing('gone', 'VALUE,VALUE'),
          where: listing('where', 'VALUE,VALUE'),
        });
  return unclear(say('questions.column.mayMarkGone', about), advice);
}

function aboutIds({ fields, columns, likely, halfKnown, absent, table }: QuestionSubject & { about: 'ids' }): Wording {
  const guesses = Object.entries(likely).map(([field, column]) =>
    mapFlag(field, table === undefined ? column : `${table}.${column}`),
  );
  const open = fields.filter((field) => !likely[field] && !(field === 'user_id' && likely.members));
  const flags = [...guesses, ...open.map((field) => `--map ${field}=COLUMN`)].join(' ');
  return {
    code: 'missing-column',
    message: say('questions.ids.missing', { fields, columns: columns.map(({ name }) => name), table }),
    remedy: sentences(
      absent.length > 0 && say('questions.ids.absent', { columns: absent }),
      fields[0] === 'group_id' && halfKnown && say('questions.ids.oneGroup'),
      say('questions.ids.nameColumn', { flags, isLikely: open.length === 0 }),
      halfKnown &&
        say('questions.ids.notMemberships', {
          flag: mapFlag(fields[0] ?? '', table === undefined ? '-' : `${table}.-`),
        }),
      table !== undefined && say('questions.ids.chooseTables'),
      (table === undefined || columns[0]?.name === '(column 1)') && !halfKnown && say('tables.nameColumns'),
    ),
  };
}

function aboutPair({ table, kind, columns, likely, isSure }: QuestionSubject & { about: 'pair' }): Wording {
  const flags = ['user_id', OTHER_FIELDS[kind]].map((field) => mapFlag(field, `${table}.${likely[field] ?? 'COLUMN'}`));
  return {
    code: isSure ? 'missing-column' : 'unclear-table',
    message: say('contactTables.pair', { table, kind, isSure, columns: columns.map(({ name }) => name) }),
    remedy: say('contactTables.namePair', { kind, flags: flags.join(' '), ignore: flag('ignore', table) }),
  };
}

function aboutTables(subject: QuestionSubject & { about: 'tables' }): Wording {
  const { candidates, likely, settled, isFile } = subject;
  if (isFile) {
    const [name = ''] = candidates;
    return {
      code: 'unclear-table',
      message: say('questions.tables.fileInDoubt', { name }),
      remedy: say('questions.tables.ignoreOrRead', { ignore: flag('ignore', name), read: flag('table', name) }),
    };
  }
  const isLikely = likely.length > 0;
  const flags = [...(isLikely ? likely : ['NAME']), ...settled].map((name) => flag('table', name)).join(' ');
  return {
    code: 'unclear-table',
    message: say('questions.tables.unclear', { kinds: kindsSought(subject), candidates }),
    remedy: say('questions.tables.nameAll', { flags, isLikely }),
  };
}

function aboutSetting({ option, current = '', sample = '' }: QuestionSubject & { about: 'setting' }): Wording {
  if (option === 'encoding') {
    const message = say('findings.encoding-guessed.title');
    return { code: 'encoding-guessed', message, remedy: say('questions.setting.nameEncoding') };
  }
  if (option === 'timezone') {
    const message = say('questions.setting.zoneAssumed', { zone: current });
    return { code: 'unreadable-time', message, remedy: say('questions.setting.nameZone') };
  }
  const message = say('questions.setting.dateUnordered', { sample });
  return { code: 'ambiguous-date', message, remedy: say('questions.setting.nameDateOrder') };
}

/** The warning about a column that is ignored, though its name suggests the field. */
export function doubtAbout({ column, field }: { column: string; field: string }): Wording {
  const rank = { role: 'role', is_owner: 'owner', is_admin: 'admins' }[field];
  const ignore = flag('ignore', column);
  const read = rank ? mapFlag(rank, column) : flag('gone', `${column}=VALUE`);
  return {
    code: rank ? 'ambiguous-column' : 'unread-column',
    message: say(rank ? 'questions.column.unreadRoles' : 'questions.column.unreadPresence', { column }),
    remedy: say('questions.advice.readOrIgnore', { read, ignore }),
  };
}

export function doubtAboutMark({ column }: { column: string }): Wording {
  const flags = { read: flag('gone', `${column}=VALUE`), ignore: flag('ignore', column) };
  const message = say('messageTables.unknownMark', { column });
  return { code: 'unread-column', message, remedy: say('questions.advice.readOrIgnore', flags) };
}

export function flagsOf(answer: Answer): string {
  const { table = [], map = {}, roleMap, gone, direct, where, values = {}, ignore = [], friendship } = answer;
  const lists = Object.entries({ gone, direct, where }).flatMap(([name, byColumn = {}]) =>
    Object.entries(byColumn).map(([column, listed]) => flag(name, `${column}=${listed.join(',')}`)),
  );
  const roles = Object.entries(roleMap ?? {}).map((pair) => pair.join('='));
  return [
    ...table.map((name) => flag('table', name)),
    ...Object.entries(map).flatMap(([field, columns]) => [columns].flat().map((column) => mapFlag(field, column))),
    ...(roles.length > 0 ? [flag('role-map', roles.join(','))] : []),
    ...lists,
    ...Object.entries(values).map(([column, codes]) =>
      flag('values', `${column}=${Object.entries(codes).map((pair) => pair.join(':'))}`),
    ),
    ...ignore.map((name) => flag('ignore', name)),
    ...(friendship ? [flag('friendship', friendship)] : []),
  ].join(' ');
}

/** A proposed answer, with the evidence for it. */
export interface Proposed {
  answer: Answer;
  evidence: Message;
  /** The subject's usual advice already gives this answer. */
  isAdvised?: boolean;
}

/** The message and remedy of a question. With a proposal, the remedy includes the proposal and its evidence. */
export function wordingOf(subject: QuestionSubject, proposed?: Proposed): Wording {
  const wording = usualWording(subject);
  if (!proposed) return wording;
  const { answer, evidence, isAdvised } = proposed;
  if (isAdvised) return { ...wording, remedy: sentences(evidence, wording.remedy) };
  const column =
    subject.about === 'field'
      ? subject.columns[0]?.name
      : 'mayIgnore' in subject && subject.mayIgnore && subject.column;
  const orIgnore = column && !answer.ignore && say('questions.advice.orIgnore', { flag: flag('ignore', column) });
  return {
    ...wording,
    remedy: sentences(evidence, say('questions.advice.likely', { flags: flagsOf(answer) }), orIgnore || undefined),
  };
}

function usualWording(subject: QuestionSubject): Wording {
  switch (subject.about) {
    case 'field': {
      const { field, columns } = subject;
      const column = columns.length === 1 ? (columns[0]?.name ?? '') : 'COLUMN';
      const remedy = say('questions.advice.readOrIgnore', {
        read: mapFlag(field, column),
        ignore: flag('ignore', column),
      });
      return { code: 'unclear-column', message: say('questions.column.noneGives', { field }), remedy };
    }
    case 'ids':
      return aboutIds(subject);
    case 'key': {
      const { field, candidates, table } = subject;
      const flags = [...new Set(candidates)].map((column) => mapFlag(field, column));
      return {
        code: 'ambiguous-column',
        message: say('questions.key.rivals', { field, candidates }),
        remedy: table
          ? say('questions.key.chooseOrIgnore', { flags, ignore: flag('ignore', table) })
          : flags.length > 1
            ? say('questions.key.choose', { flags })
            : say('questions.key.rename'),
      };
    }
    case 'pair':
      return aboutPair(subject);
    case 'messageFields': {
      const { table, fields, columns, wrapper } = subject;
      const flags = fields.map((field) =>
        mapFlag(field, `${table}.${field === 'text' && wrapper ? `${wrapper}.KEY` : 'COLUMN'}`),
      );
      return {
        code: 'missing-column',
        message: say('messageTables.fields', { table, fields, wrapper, columns: columns.map(({ name }) => name) }),
        remedy: say('messageTables.advice.fields', {
          flags: flags.join(' '),
          needsPlace: fields.includes('recipient_id'),
          ignore: flag('ignore', table),
        }),
      };
    }
    case 'detour': {
      const { table, field, pointer: column, target } = subject;
      return {
        code: 'unclear-column',
        message: say('messageTables.detour', { table, column, target }),
        remedy: say('messageTables.advice.detour', { target, field, flag: mapFlag(field, `${table}.${column}`) }),
      };
    }
    case 'place': {
      const { table, place: column, choices } = subject;
      const [group = '', other = ''] = choices.map((field) => mapFlag(field, `${table}.${column}`));
      const isReceiver = choices.includes('recipient_id');
      return {
        code: 'unclear-column',
        message: say('messageTables.place', { table, column, isReceiver }),
        remedy: say('messageTables.advice.place', { group, other, isReceiver }),
      };
    }
    case 'friendship': {
      const { friends, unsettled, user, other } = subject;
      const message = say('contacts.unsettled', { friends, unsettled, user, other });
      return { code: 'unclear-friendship', message, remedy: say('contactTables.sayFriendship') };
    }
    case 'tables':
      return aboutTables(subject);
    case 'codes': {
      const { column, field, open, choices, comment } = subject;
      const example = JSON.stringify({ [column]: Object.fromEntries(open.map((code) => [code, '...'])) });
      return {
        code: 'unreadable-value',
        message: say('questions.codes.unknown', { column, field, codes: open, comment: shortComment(comment) }),
        remedy: say('questions.codes.explain', { example, choices }),
      };
    }
    case 'setting':
      return aboutSetting(subject);
    case 'unnamed': {
      const { what, closed, names } = subject;
      const isTable = what === 'table';
      return {
        code: 'not-named',
        message: say('questions.strict.unnamed', { what, unnamed: names }),
        remedy:
          closed && isTable
            ? say('questions.strict.addToConfig')
            : say('questions.strict.readOrIgnore', {
                flag: isTable ? '--table NAME' : '--map FIELD=COLUMN',
                mayList: closed,
              }),
      };
    }
    default:
      return aboutColumn(subject);
  }
}
