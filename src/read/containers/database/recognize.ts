// Recognizes a dump or an SQLite file, and its dialect, from the first bytes.
import { markedEncoding, unmarkedUtf16 } from '../bytes/encodings.js';
import type { SqlDialect } from './database.js';
import { isToolError, messageKindOf, PROMPT } from './tool-messages.js';

export type FileKind = 'dump' | 'sqlite' | 'pg-archive';

/** What the start of a dump shows about the tool that wrote it. */
export interface DumpTool {
  tool: string;
  dialect: SqlDialect | undefined;
  /** The comments before the first statement. */
  comments: string;
  /** How many lines at the start hold messages of the tool, or of what ran it. */
  preamble: number;
  /** Set if the dump is for an unsupported server, with the line that shows it. */
  foreign: { server: string; line: number } | undefined;
}

const FILLER = /\s+|(?:--|#)[^\n]*|\/\*(?!M?!(?!999999))[\s\S]*?\*\/|(?:\\restrict|\\connect|\.dbconfig) [^\n]*/y;
/** The most lines of messages that may come before the first statement. */
const MOST_MESSAGES = 100;
/** Matches a line of a table. In a sentence, a space follows each comma. */
const CELLS = /\t|[,;|]\S/;
const NAME = String.raw`(?:\x60[^\x60\n]+\x60|"[^"\n]+"|\[[^\]\n]+\]|[\w$.\x80-\uffff])+`;
/** Strict enough that a table header, such as `set,name` or `Create Time`, is not mistaken for a statement. */
const STATEMENT = new RegExp(
  `^(?:${[
    String.raw`/\*M?!\d{5}`,
    String.raw`SET\s+(?:NAMES\s|(?:SESSION\s+)?[@\w.]+\s*=)`,
    String.raw`(?:CREATE|DROP)\s+(?:TABLE|DATABASE|SCHEMA|SEQUENCE|EXTENSION|TYPE)\s+(?:IF\s|/\*|${NAME}\s*(?:[(;]|(?:DEFAULT|CHARACTER|WITH|AS|CASCADE)\b))`,
    String.raw`(?:INSERT|REPLACE)\s+(?:\w+\s+){0,2}INTO\s`,
    String.raw`(?:BEGIN(?:\s+TRANSACTION)?|START\s+TRANSACTION|USE\s+${NAME})\s*;`,
    String.raw`PRAGMA\s+\w+\s*=|LOCK\s+TABLES\s|SELECT\s+pg_catalog\.|COPY\s[^\n]*\sFROM\s+stdin`,
  ].join('|')})`,
  'i',
);
/** Matches a script that starts in another way. SQL in a table's cell would follow a separator or a quote. */
const LATER_STATEMENT = new RegExp(
  String.raw`^(?![^\n]*(?:[,\t|{<]|;\S))[^"]*?\n[ \t]*(?:CREATE\s+TABLE\s+(?:IF\s|${NAME}\s*\()|INSERT\s+(?:INTO\s+)?${NAME}\s*(?:\([^()]*\)\s*)?VALUES\s*\()`,
  'i',
);
/** The first statement of mysqldump without comments, and of sqlite3. */
const TOOL_START = /^(?:\/\*!\d{5} SET @|PRAGMA foreign_keys=OFF;|BEGIN;\s+PRAGMA )/;
const SQL_SERVER = /^GO[ \t]*\r?$|^(?:CREATE TABLE|INSERT(?: INTO)?) (?:\[dbo\]|dbo)\./im;
const TOOLS: readonly (readonly [mark: RegExp, tool: string, dialect?: SqlDialect])[] = [
  [/^-- MySQL dump /m, 'mysqldump', 'mysql'],
  [/^-- MariaDB dump /m, 'mariadb-dump', 'mysql'],
  [/^-- phpMyAdmin SQL Dump/m, 'phpMyAdmin', 'mysql'],
  [/^-- PostgreSQL database (?:cluster )?dump/m, 'pg_dump', 'postgres'],
  [/Navicat [\w ]{0,20}(?:Data Transfer|Dump SQL)/, 'Navicat'],
];
/** Signs of each dialect. The first match wins. */
const SIGNS: readonly (readonly [RegExp, SqlDialect])[] = [
  [/^(?:PRAGMA \w+ ?=|BEGIN TRANSACTION;)/im, 'sqlite'],
  [/^(?:SET (?:standard_conforming_strings|client_encoding|search_path)\b|COPY .* FROM stdin;)/im, 'postgres'],
  [/^(?:\/\*M?!\d{5}|SET NAMES |(?:CREATE|DROP|INSERT|REPLACE|USE|LOCK) [\w ]*`|[ \t]*\) ?ENGINE ?=)/im, 'mysql'],
  [/^(?:CREATE TABLE|INSERT INTO) "?public"?\./im, 'postgres'],
];
const NAVICAT_SERVERS: readonly (readonly [RegExp, SqlDialect])[] = [
  [/mysql|mariadb/i, 'mysql'],
  [/postgres|pgsql/i, 'postgres'],
  [/sqlite/i, 'sqlite'],
];

/** PowerShell's `>` saves a tool's output as UTF-16. */
export function utf16Of(start: Buffer): string | undefined {
  const encoding = markedEncoding(start) ?? unmarkedUtf16(start);
  return encoding === 'utf-8' ? undefined : encoding;
}

interface Opening {
  comments: string;
  /** The lines that may be messages. */
  messages: string[];
  code: string;
  preamble: number;
}

/** Takes the comments before the first statement, and up to `most` messages among them. */
function openingOf(text: string, most: number): Opening {
  const opening: Opening = { comments: '', messages: [], code: text, preamble: 0 };
  for (let at = 0; ; ) {
    const from = at;
    for (FILLER.lastIndex = at; FILLER.test(text); ) at = FILLER.lastIndex;
    opening.comments += text.slice(from, at);
    opening.code = text.slice(at);
    const start = opening.code.slice(0, 1000);
    const prompt = PROMPT.exec(start)?.[0];
    if (opening.messages.length >= most || !start || !(prompt || messageKindOf(start, true))) return opening;
    const message = prompt ?? opening.code.split('\n', 1)[0] ?? '';
    opening.messages.push(message);
    opening.preamble = text.slice(0, at).split('\n').length;
    at += message.length;
  }
}

/**
 * Whether the opening lines are tool messages, and not a table with SQL in a cell. Any wording is accepted if a dump
 * tool's usual header follows. Before other SQL, the first line needs a label such as `Warning:`.
 */
function areMessages({ messages, comments, code }: Opening): boolean {
  const isInQuotes = messages.join('').split('"').length % 2 === 0;
  const isLabelled = (line: string): boolean => PROMPT.test(line) || messageKindOf(line, false) !== undefined;
  const hasCells = messages.some((line) => !isLabelled(line) && CELLS.test(line));
  if (isInQuotes || hasCells || !STATEMENT.test(code.slice(0, 1000))) return false;
  return isLabelled(messages[0] ?? '') || TOOL_START.test(code) || TOOLS.some(([mark]) => mark.test(comments));
}

/** The tool that wrote the dump. Undefined if the text is not SQL. */
export function dumpToolOf(start: Buffer): DumpTool | undefined {
  const text = new TextDecoder(utf16Of(start)).decode(start.subarray(0, 64 * 1024));
  const opening = openingOf(text, MOST_MESSAGES);
  // A tool that fails at once leaves nothing but its error.
  const hasFailed = isToolError(opening.messages.find((line) => messageKindOf(line, false) !== 'warning') ?? '');
  const { comments, code, preamble } = hasFailed || areMessages(opening) ? opening : openingOf(text, 0);
  const [, tool, dialect] = TOOLS.find(([mark]) => mark.test(comments)) ?? [];
  if (!tool && !hasFailed && !STATEMENT.test(code.slice(0, 1000)) && !LATER_STATEMENT.test(code)) return undefined;
  const stated = /Server Type *: *(\w[\w ]{0,20})/.exec(comments);
  const named = NAVICAT_SERVERS.find(([name]) => name.test(stated?.[1] ?? ''))?.[1];
  const known = dialect ?? named ?? SIGNS.find(([sign]) => sign.test(code))?.[1];
  const sign = (!named && stated) || (!known && SQL_SERVER.exec(text));
  const foreign = sign
    ? { server: sign[1]?.trim() ?? 'SQL Server', line: text.slice(0, sign.index).split('\n').length }
    : undefined;
  return { tool: tool ?? 'SQL', dialect: known, comments, preamble, foreign };
}

/** `start` is the first 64 KB of a file, unpacked, or all of a shorter one. */
export function recognizeDatabase(start: Buffer): FileKind | undefined {
  const text = start.toString('latin1', 0, 520);
  if (text.startsWith('SQLite format 3\0')) return 'sqlite';
  const isTarArchive = text.startsWith('toc.dat\0') && text.startsWith('PGDMP', 512);
  if (isTarArchive || text.startsWith('PGDMP\x01')) return 'pg-archive';
  return dumpToolOf(start) && 'dump';
}
