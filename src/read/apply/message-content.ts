// Builds a message's content from its cells. The content must never appear in a finding.

import { say } from '../../lang/say.js';
import type { MessageContent, MessageType } from '../../model/history.js';
import { bindingOf, cellOf, type FieldBinding, type Mapping } from '../mapping.js';
import type { Notes } from '../tally/tally.js';
import { type Cell, cellText, Flaw, Numeral } from '../values/cell.js';
import { DOUBLE_ENCODED, undoDoubleEncoding } from '../values/double-encoding.js';
import { isJsonScalar, isLink, isTencentBody, isWrapped, typeOfLink, unwrapped } from '../values/payloads.js';
import { GARBLED } from './field-readers.js';
import { addProblem } from './record-sender.js';
import type { Records } from './records.js';

/** People do send a row of question marks, so that is not garbled text. */
const ONLY_MARKS = /^\?+$/;

export class ContentReader {
  private readonly text: FieldBinding | undefined;
  private readonly link: FieldBinding | undefined;
  private readonly body: FieldBinding | undefined;
  private readonly isPayload: boolean;
  /** The index of the JSON cell that has the text as a key, or -1. */
  private readonly wrapperAt: number;

  constructor(
    private readonly mapping: Mapping,
    private readonly records: Records,
  ) {
    const payload = bindingOf(mapping, 'payload');
    this.isPayload = payload !== undefined;
    this.text = payload ?? bindingOf(mapping, 'text');
    this.link = bindingOf(mapping, 'media_url');
    this.body = bindingOf(mapping, 'body');
    this.wrapperAt = mapping.cellKeys?.find(({ index }) => index === this.text?.index)?.from ?? -1;
  }

  /** `type` is what the row's codes say, if anything. */
  read(cells: readonly Cell[], type: MessageType | undefined, id: string, line: number, notes: Notes): MessageContent {
    const body = this.body && cellText(cellOf(this.body, cells));
    const given = cellOf(this.link, cells);
    let link = typeof given === 'string' ? given.trim() : '';
    let text = this.textIn(cells, id, line, notes);
    let kind = type;
    const first = text.charCodeAt(0);
    if (this.isPayload && isJsonScalar(text)) text = (JSON.parse(text) as string | null) ?? '';
    else if (first === 123 || first === 91 || first <= 32) {
      const mayUnwrap = this.isPayload || (type !== undefined && type !== 'text');
      if (mayUnwrap && isTencentBody(text)) return { body: text };
      const inner = mayUnwrap ? unwrapped(text) : undefined;
      if (inner) {
        [text, link] = [inner.text ?? '', link || (inner.media_url ?? '')];
        if (!text && !link && (kind ?? 'text') === 'text') {
          kind = 'other';
          this.warnOfKeys(id, line);
        }
      } else if (!body && this.wrapperAt < 0 && (unwrapped(text) || isTencentBody(text))) this.warnOfJson(id, line);
    }
    if (kind && kind !== 'text' && !link && isLink(text)) [text, link] = ['', text];
    kind ??= link ? (typeOfLink(link) ?? 'file') : undefined;
    const content: MessageContent = {};
    if (text) content.text = text;
    if (kind && kind !== 'text') content.message_type = kind;
    if (link) content.media_url = link;
    if (body) content.body = body;
    return content;
  }

  private textIn(cells: readonly Cell[], id: string, line: number, notes: Notes): string {
    let cell = cellOf(this.text, cells);
    // In a column of JSON payloads, a cell that is not JSON is the text itself.
    if (this.wrapperAt >= 0 && !isWrapped(cellText(cells[this.wrapperAt]))) cell = cells[this.wrapperAt];
    if (cell instanceof Flaw && !(cell instanceof Numeral)) {
      addProblem(notes, 'text', new Flaw(cell.code, '', say('messageTables.unreadableText'), cell.remedy));
      return '';
    }
    const text = cellText(cell);
    if (!GARBLED.test(text) || ONLY_MARKS.test(text)) return text;
    const repaired = undoDoubleEncoding(text);
    if (repaired !== text && this.records.settings.encoding === DOUBLE_ENCODED) return repaired;
    this.records.log.warn('garbled-text', 'text', line, say('messageTables.garbled', { id }), {
      field: 'text',
      remedy: repaired === text ? undefined : say('messageTables.undoDoubleEncoding'),
    });
    return text.toWellFormed();
  }

  private warnOfKeys(id: string, line: number): void {
    const column = `${this.mapping.table}.${this.text?.column}`;
    this.records.log.warn('unread-content', 'keys', line, say('messageTables.noTextKey', { id }), {
      field: 'text',
      remedy: say('messageTables.mapKey', { column }),
    });
  }

  private warnOfJson(id: string, line: number): void {
    const column = `${this.mapping.table}.${this.text?.column}`;
    this.records.log.warn('ambiguous-column', 'json', line, say('messageTables.jsonText', { id }), {
      field: 'text',
      remedy: say('messageTables.mapPayload', { column }),
    });
  }
}
