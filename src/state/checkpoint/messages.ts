import type { KnownChat, KnownMessage } from '../../model/known.js';
import type { Sql } from '../database.js';
import { IS_DIRECT, IS_OPEN } from './schema.js';

const CHATS_PER_PAGE = 1000;
/** A multiple of the size of a read from the vendor, so that every read is fully used. */
const MESSAGES_PER_PAGE = 600;
/** See `groupChat`. */
const IS_GROUP = "chat GLOB '#*'";
const ROWS_OUT = 'json_group_array(json_array(messages.id, sent_at, time, seq, random, digest, status))';

type Row = [id: string, sentAt: number, time: number, seq: number, random: number, digest: number, status: Status];
type Status = KnownMessage['status'];

/** A call that changed the history, as the redo file holds it. This is a stored format. */
export type MessageMutation = ['saveRows', KnownChat, Row[], Row[]] | ['forgetChat', string];

function toRow({ id, sentAt, time, seq, random, digest, status }: KnownMessage): Row {
  return [id, sentAt, time, seq, random, digest, status];
}

/** The messages that the checkpoint knows of, by conversation. */
export class KnownMessages {
  constructor(
    private readonly sql: Sql,
    private readonly onMutation: (mutation: MessageMutation) => void,
  ) {}

  hasAny(): boolean {
    return this.sql.value('SELECT 1 FROM chats LIMIT 1') !== undefined;
  }

  chat(chat: string): KnownChat | undefined {
    return this.chatsWhere('chat = ?', chat)[0];
  }

  /** Paged rather than one cursor, so that the caller may write while it reads. */
  *chats(): Generator<KnownChat> {
    for (let last: string | undefined = ''; last !== undefined; ) {
      const page = this.chatsWhere(`chat > ? ORDER BY chat LIMIT ${CHATS_PER_PAGE}`, last);
      yield* page;
      last = page[CHATS_PER_PAGE - 1]?.chat;
    }
  }

  /** The conversations in which a run has left something unfinished. */
  openChats(): Set<string> {
    return new Set(this.sql.column(`SELECT DISTINCT chat FROM messages INDEXED BY open_messages WHERE ${IS_OPEN}`));
  }

  count(chat: string, statuses: readonly Status[]): number {
    const query = 'SELECT count(*) FROM messages WHERE chat = ? AND status IN (SELECT value FROM json_each(?))';
    return this.sql.value<number>(query, [chat, JSON.stringify(statuses)]) ?? 0;
  }

  /** The groups that could not take all of their history. */
  cutShort(): KnownChat[] {
    return this.chatsWhere(`${IS_GROUP} AND (body ->> 'closed' IS NOT NULL OR body ->> 'late')`);
  }

  /** The groups whose history a run has left unfinished. */
  unfinishedGroups(): KnownChat[] {
    return this.chatsWhere(`${IS_GROUP} AND body ->> 'owesUntil'`);
  }

  /** By id. Two tables may each have given the same id to a message of one conversation. */
  withIds(chat: string, ids: string[]): Map<string, KnownMessage[]> {
    const query = `SELECT ${ROWS_OUT} FROM (SELECT DISTINCT value FROM json_each(?))
      CROSS JOIN messages INDEXED BY messages_by_id ON chat = ? AND messages.id = value`;
    return this.byId(this.sql.value(query, [JSON.stringify(ids), chat]));
  }

  /** The one-to-one messages, of any two users, with the same id and time as one of these. Grouped by id. */
  directLike(messages: Pick<KnownMessage, 'id' | 'sentAt'>[]): Map<string, KnownMessage[]> {
    if (messages.length === 0) return new Map();
    const query = `SELECT ${ROWS_OUT} FROM json_each(?) CROSS JOIN messages INDEXED BY direct_messages
      ON sent_at = value ->> 0 AND messages.id = value ->> 1 WHERE ${IS_DIRECT}`;
    return this.byId(this.sql.value(query, [JSON.stringify(messages.map(({ id, sentAt }) => [sentAt, id]))]));
  }

  /** Oldest first, from the second `from` on. The caller may write while it reads. */
  *pages(chat: string, statuses: readonly Status[], from = 0): Generator<KnownMessage[]> {
    const query = `SELECT ${ROWS_OUT} FROM (SELECT * FROM messages WHERE chat = ? AND (time, id, sent_at) > (?, ?, ?)
      AND status IN (SELECT value FROM json_each(?)) ORDER BY time, id, sent_at LIMIT ${MESSAGES_PER_PAGE}) AS messages`;
    let last: Pick<KnownMessage, 'time' | 'id' | 'sentAt'> | undefined = { time: from, id: '', sentAt: 0 };
    while (last) {
      const page = this.parse(this.sql.value(query, [chat, last.time, last.id, last.sentAt, JSON.stringify(statuses)]));
      last = page[MESSAGES_PER_PAGE - 1];
      if (page.length > 0) yield page;
    }
  }

  /** Saves a conversation, upserts some of its messages and deletes others, all or nothing. */
  save(chat: KnownChat, saved: KnownMessage[] = [], forgotten: KnownMessage[] = []): void {
    this.saveRows(chat, saved.map(toRow), forgotten.map(toRow));
  }

  saveRows(chat: KnownChat, saved: Row[], forgotten: Row[]): void {
    const { sql } = this;
    sql.transaction(() => {
      sql.run('INSERT OR REPLACE INTO chats VALUES (?, ?)', [chat.chat, JSON.stringify(chat)]);
      if (saved.length > 0)
        sql.run(
          `INSERT OR REPLACE INTO messages SELECT ?, value ->> 0, value ->> 1, value ->> 2, value ->> 3, value ->> 4,
           value ->> 5, value ->> 6 FROM json_each(?)`,
          [chat.chat, JSON.stringify(saved)],
        );
      for (const [id, sentAt] of forgotten)
        sql.run('DELETE FROM messages WHERE chat = ? AND id = ? AND sent_at = ?', [chat.chat, id, sentAt]);
    });
    this.onMutation(['saveRows', chat, saved, forgotten]);
  }

  /** Forgets the history of a group that is gone. A new group with the same key starts with no history. */
  forgetChat(chat: string): void {
    if (!this.chat(chat)) return;
    this.sql.transaction(() => {
      for (const table of ['chats', 'messages']) this.sql.run(`DELETE FROM ${table} WHERE chat = ?`, [chat]);
    });
    this.onMutation(['forgetChat', chat]);
  }

  private chatsWhere(condition: string, ...parameters: string[]): KnownChat[] {
    return this.sql.column(`SELECT body FROM chats WHERE ${condition}`, parameters).map((body) => this.sql.parse(body));
  }

  private byId(rows: string | undefined): Map<string, KnownMessage[]> {
    const found = new Map<string, KnownMessage[]>();
    for (const message of this.parse(rows)) found.set(message.id, [...(found.get(message.id) ?? []), message]);
    return found;
  }

  private parse(rows: string | undefined): KnownMessage[] {
    return this.sql
      .parse<Row[]>(rows ?? '[]')
      .map(([id, sentAt, time, seq, random, digest, status]) => ({ id, sentAt, time, seq, random, digest, status }));
  }
}
