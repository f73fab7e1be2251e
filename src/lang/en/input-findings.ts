import type { CodeWords, INPUT_CODES } from '../../model/finding-codes.js';

export const inputFindings = {
  'file-unreadable': {
    title: 'A file cannot be read',
    remedy: 'Check the path and its permissions.',
  },
  'file-changed': {
    title: 'A file changed while it was being read',
    remedy: 'Write the export under another name, rename it when it is complete, and run again.',
  },
  'file-empty': {
    title: 'A file is empty',
    remedy: 'Check that the export finished.',
  },
  'file-truncated': {
    title: 'A file is cut off or damaged',
    remedy: 'Export or copy the file again.',
  },
  'unsupported-format': {
    title: 'A file is in a format that cannot be read',
    remedy: 'Save it as CSV, JSON, JSON Lines or .xlsx.',
  },
  'bad-dump': {
    title: 'A dump cannot be read without running it',
    remedy: 'Load the dump into a database, and read that database.',
  },
  'dump-end-unproven': {
    title: 'A dump has no end marker, so it may be incomplete',
    remedy: 'Make the dump with comments turned on. The last comment marks its end.',
  },
  'table-caveat': {
    title: 'A table may be out of date, has hidden columns, or has times in an uncertain time zone',
    remedy: 'Read it from the primary while nothing writes to it, grant SELECT on all of it, or check --timezone.',
  },
  'missing-table': {
    title: 'A database has no such table',
    remedy: 'Check the name, and that the database user can see the table.',
  },
  'bad-query': {
    title: 'A query cannot be run',
    remedy: 'Try it in a database client, as the same user.',
  },
  'login-refused': {
    title: 'A database refused the login, or denied access to a table',
    remedy: 'Check the user and the password in SOURCE_DATABASE_URL, and that the user has SELECT permission.',
  },
  'database-unreachable': {
    title: 'A database cannot be reached, or the connection was lost',
    remedy: 'Check the host and the port in SOURCE_DATABASE_URL, and run again.',
  },
  'newer-format': {
    title: 'An export comes from a newer version',
    remedy: 'Upgrade im-migrate.',
  },
  'input-too-large': {
    title: 'A file exceeds a limit on size or nesting',
    remedy: 'Split the file, or write one record per line.',
  },
  'bad-encoding': {
    title: 'A file is not in the expected encoding',
    remedy: 'Name its encoding, as in --encoding gb18030, big5 or windows-1252, or save it as UTF-8.',
  },
  'encoding-guessed': {
    title: 'The encoding of a file was inferred',
    remedy: 'If the sample looks wrong, name the encoding with --encoding.',
  },
  'escapes-unclear': {
    title: 'The backslashes of a table may be escapes or text',
    remedy: 'Give --escapes mysql if MySQL wrote the file, or --escapes none to keep every backslash.',
  },
  'formula-uncomputed': {
    title: 'The formulas of a workbook were never computed',
    remedy: 'Open the workbook in Excel or LibreOffice, recalculate it, and save it again.',
  },
  'bad-quote': {
    title: 'A quote is not closed, or is in the wrong place',
    remedy: 'Put the whole cell in quotes, and double each quote inside it.',
  },
  'bad-json': {
    title: 'A file is not valid JSON',
    remedy: 'Correct the file at that place, or export it again.',
  },
  'error-reply': {
    title: 'A saved API reply reports a failure',
    remedy: 'Repeat the call and save its reply again.',
  },
  'missing-column': {
    title: 'No column gives a required field',
    remedy: 'Name the column with --map field=column.',
  },
  'ambiguous-column': {
    title: 'A column could mean more than one thing',
    remedy: 'Choose the column with --map field=column, or use --map field=- to read no column for that field.',
  },
  'unclear-column': {
    title: 'A column may decide who is in a group, what role they have, or how a message is handled',
    remedy: 'Define its values with --gone, --where, --values or --role-map, or run im-migrate init.',
  },
  'unclear-table': {
    title: 'It is not clear which tables hold the members',
    remedy: 'Name the tables to read with --table NAME.',
  },
  'not-named': {
    title: 'Under --strict, a column or table is neither read nor ignored by name',
    remedy: 'Read it with --map or --table, or leave it out with --ignore NAME.',
  },
  'unread-column': {
    title: 'An ignored column may limit access, mark records as deleted or give roles',
    remedy: 'If it does, read it with --gone COLUMN=VALUE or --map FIELD=COLUMN. If not, give --ignore COLUMN.',
  },
  'new-column': {
    title: 'A table has a column that the config does not name',
    remedy: 'If it matters, read it with --map FIELD=COLUMN. If not, add it under "ignore" in the config.',
  },
  'mapping-doubt': {
    title: 'The data suggests that the config maps a table incorrectly',
    remedy: 'The run follows the config. Check the column, and correct the config or run im-migrate init --force.',
  },
  'rows-filtered': {
    title: 'Rows were left out by --where',
    remedy: 'Nothing to do, if you meant to leave out these rows.',
  },
  'group-filtered': {
    title: 'A group is left out by --where, with its members',
    remedy: 'Nothing to do, if you meant to leave out these groups.',
  },
  'direct-chat': {
    title: 'A one-to-one chat is left out, with its members',
    remedy:
      'Nothing to do: it does not become a group. Under --with messages, its messages are migrated as private messages.',
  },
  'user-deactivated': {
    title: 'A deactivated user is migrated like any other',
    remedy: 'To leave such users out, with their memberships, give --gone COLUMN=VALUE.',
  },
  'unread-content': {
    title: 'Part of a file was not read as records',
    remedy: 'Check that it holds no records.',
  },
  'hidden-rows': {
    title: 'A sheet has hidden rows',
    remedy: 'Rows hidden by a filter are still read. Delete the rows that should not be migrated.',
  },
  'no-records': {
    title: 'A file holds no records',
    remedy: 'Check that it is the right export.',
  },
  'extra-cells': {
    title: 'A row has more cells than the header',
    remedy: 'Put quotes around the cell that holds the delimiter, or name the extra column in the header.',
  },
  'row-kind-guessed': {
    title: 'A row of a membership table names a group but no user',
    remedy: 'If it is a membership, fill in the user id.',
  },
  'partial-list': {
    title: 'An input is one page of several, or a partial dump',
    remedy: 'Pass the other pages too, or dump all the rows.',
  },
  'stale-group': {
    title: 'A group may be out of date or out of use',
    remedy: 'Check it, and leave it out with --groups if it should not be migrated.',
  },
  'owner-absent': {
    title: 'The owner of a group has left it, is deleted or is not a real user',
    remedy: 'Name another owner in the source, or let --fix owners pick one if the target needs an owner.',
  },
  'missing-id': {
    title: 'A record has no id',
    remedy: 'Fill in the id.',
  },
  'ruined-id': {
    title: 'A spreadsheet or a floating-point column has changed an id',
    remedy: 'Export again. Do not open the file in a spreadsheet, or import the id column there as text.',
  },
  'unreadable-id': {
    title: 'An id contains invalid characters',
    remedy: 'Correct the id.',
  },
  'suspect-id': {
    title: 'An id may have been changed during or after the export',
    remedy: 'Compare it with the source system.',
  },
  'garbled-text': {
    title: 'Text looks garbled',
    remedy: 'Export again as UTF-8, or name the encoding with --encoding.',
  },
  'unreadable-time': {
    title: 'A time cannot be read',
    remedy: 'Write it as Unix seconds or milliseconds, or as 2021-03-04 05:06:07.',
  },
  'ambiguous-date': {
    title: 'A date could be day first or month first',
    remedy: 'Set the order with --date-order dmy or --date-order mdy.',
  },
  'unknown-role': {
    title: 'A role is not known',
    remedy: 'Define it with --role-map VALUE=owner, admin or member, or with --gone COLUMN=VALUE.',
  },
  'messages-unread': {
    title: 'The messages of the source are not read',
    remedy: 'Add --with messages, and make sure that an input reads them.',
  },
  'unreadable-value': {
    title: 'A value cannot be read',
    remedy: 'Correct the value.',
  },
} satisfies Record<(typeof INPUT_CODES)[number], CodeWords>;
