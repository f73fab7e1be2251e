import { say } from '../../../lang/say.js';
import { FIELDS } from '../../../model/records.js';
import { Records } from '../../apply/records.js';
import { JsonParser } from '../../containers/json/parser.js';
import { countValues, JsonArray } from '../../containers/json/tree.js';
import { LIMITS, megas } from '../../limits.js';
import type { Reading } from '../../reading.js';
import { isExportStart, OwnJsonLines } from '../own/own-jsonl.js';
import type { Pages } from './pages.js';
import { Walker } from './walker.js';

/** A document up to this size is seen whole before any of it is read. Of a larger one, this much is seen first. */
const FIRST_LOOK = 1024 * 1024;

export async function readJson(text: AsyncIterable<string>, reading: Reading, pages: Pages): Promise<void> {
  const parser = new JsonParser(reading);
  const records = new Records(reading);
  const walker = new Walker(records, pages);
  const { root } = parser;
  let own: OwnJsonLines | undefined;
  reading.columns.state(FIELDS);

  const readFinishedValues = (): void => {
    const [first] = root.values;
    // Tools such as jq gather the lines of an export into one array.
    const list = first instanceof JsonArray ? first : root;
    if (!root.drained && !list.drained && isExportStart(list.values[0])) own ??= new OwnJsonLines(records);
    if (own) own.readFinished(root);
    else walker.walk(root);
  };

  let unread = 0;
  let nextLook = FIRST_LOOK;
  for await (const chunk of text) {
    parser.push(chunk, false);
    unread += chunk.length;
    if (unread < nextLook) continue;
    const before = countValues(root);
    readFinishedValues();
    const held = countValues(root);
    // What is still held is taken to be its share of the text.
    unread = Math.round((unread * held) / before);
    if (unread > LIMITS.jsonRecord || held > LIMITS.jsonValues) {
      const message = say('json.limit.record', { size: megas(LIMITS.jsonRecord), values: LIMITS.jsonValues });
      throw reading.fault('input-too-large', parser.line, message, say('json.limit.splitRecord'));
    }
    nextLook = unread * 1.25;
  }
  parser.push('', true);
  readFinishedValues();
  if (own) own.finish(parser.line);
  else walker.finish();
  records.sender.flush();
  reading.format = say('json.format', { dialects: [...walker.shapes.dialects], isOwn: own !== undefined });
}
