import {
  type ChatMessage,
  type Destination,
  type MessageContent,
  serialOf,
  type Withdrawal,
} from '../../model/history.js';
import type { MessageNotes, Origin } from '../../model/source.js';
import type { MessageRow, PeopleOf, StagedMessage, StagedMessageRows, UnreadMessage } from '../../model/staged.js';
import type { Sql } from '../database.js';
import { Numbering } from './numbering.js';
import { OriginCodes } from './origin-codes.js';
import { BulkInsert, Spool } from './scratch.js';
import { Sorter } from './sorter.js';

/** The size of a page of rows in memory, in characters. */
const PAGE_LENGTH = 100_000;

// A line is a sort key, a tab, and one of these as JSON. The JSON has no tabs or line feeds.
type Common = [id: string, sender: string, sentAt: number, content: MessageContent, origin: number, Withdrawal | null];
type RowLine = [to: Destination, toId: string, ...Common];
type KeptLine = [chat: string, sharesId: boolean, ...Common];

/** Prefixes digits with their length, so that they sort in numeric order. */
function sortable(digits: string): string {
  return String.fromCharCode(48 + Math.min(digits.length, 70)) + digits;
}

/** The source's messages on disk: first by id, to find repeats, and then by conversation and time. */
export class StagedMessages implements StagedMessageRows {
  rows = 0;
  /** How many rows `pagesById` has returned. */
  rowsReturned = 0;
  /** Counts of the withdrawn messages that are too incomplete to be matched with anything. */
  readonly withdrawn = { recalled: 0, deleted: 0, notice: 0 };
  readonly progress = { kept: 0, given: 0 };
  readonly unread: Spool<UnreadMessage>;
  private readonly origins = new OriginCodes();
  private readonly numbering = new Numbering();
  private readonly byId: Sorter;
  private readonly byChat: Sorter;
  private readonly people: BulkInsert;
  private hasPeople = false;

  constructor(private readonly sql: Sql) {
    this.byId = new Sorter(sql, 'messages_by_id');
    this.byChat = new Sorter(sql, 'messages_by_chat');
    this.unread = new Spool(sql, 'unread_messages');
    sql.exec(`CREATE TEMP TABLE chat_people (
      chat TEXT, person TEXT, PRIMARY KEY (chat, person) ON CONFLICT IGNORE) WITHOUT ROWID`);
    this.people = new BulkInsert(sql, 'chat_people', 2);
  }

  add({ id, sender, to, toId, sentAt, content }: ChatMessage, at: Origin, notes: MessageNotes = {}): void {
    const { withdrawn, problems = [] } = notes;
    this.rows++;
    this.numbering.add(at.file, id);
    if (withdrawn && (withdrawn === 'notice' || !id || !sender || !toId)) this.withdrawn[withdrawn]++;
    else if (!withdrawn && problems.length > 0)
      this.unread.add({ id, sender, to, toId, sentAt, at, problems }, 0, at.file, at.line);
    else {
      // Some systems number each conversation's messages from 1, so millions of messages may share an id.
      const key = JSON.stringify(`${id} ${to === 'recipient' && sender < toId ? sender : toId}`);
      const origin = this.origins.of(at);
      const row: RowLine = [to, toId, id, sender, sentAt, withdrawn ? {} : content, origin, withdrawn ?? null];
      this.byId.add([key, JSON.stringify(row)].join('\t'));
    }
  }

  addPerson(to: Destination, id: string, userId: string): void {
    this.hasPeople = true;
    this.people.add(id.length + userId.length, `${to} ${id}`, userId);
  }

  *pagesById(): Generator<[MessageRow[][], PeopleOf]> {
    this.people.flush();
    let [lists, length, lastKey]: [MessageRow[][], number, string] = [[], 0, ''];
    for (const line of this.byId) {
      const key = line.slice(0, line.indexOf('\t'));
      if (key !== lastKey && length >= PAGE_LENGTH) {
        yield [lists, this.peopleIn(lists)];
        [lists, length] = [[], 0];
      }
      if (key !== lastKey) lists.push([]);
      const [to, toId, id, sender, sentAt, content, origin, withdrawn] = JSON.parse(line.slice(key.length)) as RowLine;
      const at = this.origins.origin(origin);
      lists.at(-1)?.push({ id, sender, to, toId, sentAt, content, at, withdrawn: withdrawn ?? undefined });
      this.rowsReturned++;
      length += line.length;
      lastKey = key;
    }
    yield [lists, this.peopleIn(lists)];
  }

  keep({ id, sender, sentAt, content, at, withdrawn }: MessageRow, chat: string, sharesId: boolean): void {
    const origin = this.origins.of(at);
    const serial = this.numbering.isNumbered(at.file) ? serialOf(id) : '';
    const order = sortable(String(sentAt)) + sortable(serial) + sortable(String(origin));
    const row: KeptLine = [chat, sharesId, id, sender, sentAt, content, origin, withdrawn ?? null];
    this.byChat.add([JSON.stringify(chat) + order, JSON.stringify(row)].join('\t'));
    this.progress.kept++;
  }

  *inOrder(): Generator<StagedMessage> {
    for (const line of this.byChat) {
      const row = JSON.parse(line.slice(line.indexOf('\t'))) as KeptLine;
      const [chat, sharesId, id, sender, sentAt, content, origin, withdrawn] = row;
      this.progress.given++;
      const at = this.origins.origin(origin);
      const isNumbered = this.numbering.isNumbered(at.file);
      yield { chat, id, sharesId, isNumbered, sender, sentAt, content, at, withdrawn: withdrawn ?? undefined };
    }
  }

  private peopleIn(lists: MessageRow[][]): PeopleOf {
    if (!this.hasPeople) return () => undefined;
    const chats = new Set(lists.flat().flatMap(({ to, toId }) => (to === 'recipient' ? [] : `${to} ${toId}`)));
    const found = this.sql.value<string>(
      `SELECT json_group_array(json_array(chat, json(people))) FROM (SELECT chat, json_group_array(person) AS people
       FROM json_each(?) CROSS JOIN chat_people ON chat = value GROUP BY chat)`,
      [JSON.stringify([...chats])],
    );
    const people = new Map(this.sql.parse<[string, string[]][]>(found ?? '[]'));
    return (to, id) => people.get(`${to} ${id}`);
  }
}
