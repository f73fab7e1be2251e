import { type ChatMessage, compareSerials, type Destination, serialOf } from '../../model/history.js';
import type { MessageNotes, Origin } from '../../model/source.js';
import type { MessageRow, PeopleOf, StagedMessage, StagedMessageRows, UnreadMessage } from '../../model/staged.js';
import type { Sql } from '../database.js';
import { ALL_BUCKETS, Buckets } from './buckets.js';
import { Places } from './places.js';
import { BulkInsert, Spool } from './scratch.js';
import { type Ordering, Sorter } from './sorter.js';

/** What a message takes in memory beside its texts. */
const BYTES_PER_MESSAGE = 400;

function compareTexts(one: string, other: string): number {
  return one === other ? 0 : one < other ? -1 : 1;
}

function inOrder(places: Places): Ordering<StagedMessage> {
  return {
    compare: (one, other) =>
      compareTexts(one.chat, other.chat) ||
      one.sentAt - other.sentAt ||
      compareSerials(one.serial, other.serial) ||
      compareTexts(one.at.file, other.at.file) ||
      one.at.line - other.at.line ||
      compareTexts(one.id, other.id),
    bytesOf: ({ content: { text = '', media_url = '', body = '' } }) =>
      BYTES_PER_MESSAGE + 2 * (text.length + media_url.length + body.length),
    write({ chat, id, sharesId, serial, sender, sentAt, content, at, withdrawn }, to) {
      to.write(chat).write(id).write(Number(sharesId)).write(serial).write(sender).write(sentAt).write(content);
      to.write(places.of(at)).write(withdrawn);
    },
    read: (from) => ({
      chat: from.read(),
      id: from.read(),
      sharesId: from.read() === 1,
      serial: from.read(),
      sender: from.read(),
      sentAt: from.read(),
      content: from.read(),
      at: places.origin(from.read()),
      withdrawn: from.read(),
    }),
  };
}

/** The source's messages on disk: first by id, to find repeats, and then by conversation and time. */
export class StagedMessages implements StagedMessageRows {
  rows = 0;
  /** How many `pagesById` has given. */
  sifted = 0;
  /** Those that are withdrawn, and too incomplete to be matched with anything. */
  readonly withdrawn = { recalled: 0, deleted: 0, notice: 0 };
  readonly progress = { kept: 0, given: 0 };
  readonly unread: Spool<UnreadMessage>;
  private readonly places = new Places();
  private readonly sorter: Sorter<StagedMessage>;
  private readonly byId: Buckets;
  private readonly people: BulkInsert;
  private hasPeople = false;

  constructor(private readonly sql: Sql) {
    this.byId = new Buckets(sql, 'messages_by_id', 8);
    this.sorter = new Sorter(sql, 'messages_in_order', inOrder(this.places));
    this.unread = new Spool(sql, 'unread_messages');
    sql.exec(`CREATE TEMP TABLE chat_people (
      chat TEXT, person TEXT, PRIMARY KEY (chat, person) ON CONFLICT IGNORE) WITHOUT ROWID`);
    this.people = new BulkInsert(sql, 'chat_people', 2);
  }

  add({ id, sender, to, toId, sentAt, content }: ChatMessage, at: Origin, notes: MessageNotes = {}): void {
    const { withdrawn, problems = [] } = notes;
    this.rows++;
    if (withdrawn && (withdrawn === 'notice' || !id || !sender || !toId)) this.withdrawn[withdrawn]++;
    else if (!withdrawn && problems.length > 0)
      this.unread.add({ id, sender, to, toId, sentAt, at, problems }, 0, at.file, at.line);
    else {
      // Some systems number each conversation's messages from 1, so the id alone would not spread them.
      const place = to === 'recipient' && sender < toId ? sender : toId;
      const record = this.byId.add(`${id} ${place}`).write(id).write(sender).write(to).write(toId).write(sentAt);
      record
        .write(withdrawn ? undefined : content)
        .write(this.places.of(at))
        .write(withdrawn);
    }
  }

  addPerson(to: Destination, id: string, userId: string): void {
    this.hasPeople = true;
    this.people.add(id.length + userId.length, `${to} ${id}`, userId);
  }

  *pagesById(): Generator<[MessageRow[][], PeopleOf]> {
    this.people.flush();
    for (const bucket of ALL_BUCKETS) {
      for (const page of this.byId.pages(bucket)) {
        const lists = page.keys().map((key) =>
          page.map(
            key,
            (rest): MessageRow => ({
              id: rest.read(),
              sender: rest.read(),
              to: rest.read(),
              toId: rest.read(),
              sentAt: rest.read(),
              content: rest.read() ?? {},
              at: this.places.origin(rest.read()),
              withdrawn: rest.read(),
            }),
          ),
        );
        for (const list of lists) this.sifted += list.length;
        yield [lists, this.peopleIn(lists)];
      }
    }
  }

  keep({ id, sender, sentAt, content, at, withdrawn }: MessageRow, chat: string, sharesId: boolean): void {
    this.progress.kept++;
    this.sorter.add({ chat, id, sharesId, serial: serialOf(id), sender, sentAt, content, at, withdrawn });
  }

  *inOrder(): Generator<StagedMessage> {
    for (const message of this.sorter) {
      this.progress.given++;
      yield message;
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
