import { SaxesParser } from 'saxes';
import { say } from '../../../lang/say.js';
import { formatMegabytes, LIMITS } from '../../limits.js';
import { withZipErrors, type Zip } from '../bytes/zip.js';
import type { FileLog } from '../file-log.js';

export interface XmlHandlers {
  open?(name: string, attributes: Record<string, string>): void;
  text?(text: string): void;
  close?(name: string): void;
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** The XML parts of a workbook, each read as a stream. */
export class Archive {
  /** The paths of the parts, by lower-case name, because a workbook may refer to them in any case. */
  private readonly parts: ReadonlyMap<string, string>;

  constructor(
    private readonly zip: Zip,
    private readonly log: FileLog,
  ) {
    this.parts = new Map(zip.paths.map((path) => [path.toLowerCase(), path]));
  }

  size(name: string): number | undefined {
    return this.zip.size(this.parts.get(name.toLowerCase()) ?? name);
  }

  /** The text of a part, in chunks; none if there is no such part. */
  async *text(name: string): AsyncGenerator<string> {
    const path = this.parts.get(name.toLowerCase());
    if (path === undefined) return;
    const decoder = new TextDecoder('utf-8', { fatal: true });
    for await (const chunk of this.zip.bytes(path, say('workbooks.saveSheetAsCsv'))) {
      yield await withZipErrors(this.log, name, async () => decoder.decode(chunk, { stream: true }));
    }
  }

  async parse(name: string, handlers: XmlHandlers): Promise<void> {
    for await (const _ of this.parseInSteps(name, handlers));
  }

  /** Pauses after each chunk. */
  async *parseInSteps(name: string, handlers: XmlHandlers): AsyncGenerator<void> {
    if (this.size(name) === undefined) return;
    const parser = new SaxesParser();
    let depth = 0;
    let sinceTag = 0;
    parser.on('error', (error) => {
      const message = say('workbooks.badXml', { name, text: error.message, line: parser.line, column: parser.column });
      throw this.log.fault('file-truncated', undefined, message);
    });
    parser.on('opentag', (tag) => {
      sinceTag = 0;
      if (++depth > LIMITS.nesting)
        throw this.log.fault('input-too-large', undefined, say('workbooks.tooDeep', { name }));
      handlers.open?.(localName(tag.name), tag.attributes);
    });
    parser.on('text', (text) => handlers.text?.(text));
    parser.on('cdata', (text) => handlers.text?.(text));
    parser.on('closetag', (tag) => {
      depth--;
      handlers.close?.(localName(tag.name));
    });
    for await (const text of this.text(name)) {
      sinceTag += text.length;
      if (sinceTag > LIMITS.row) {
        const message = say('workbooks.valueTooLarge', { name, limit: formatMegabytes(LIMITS.row) });
        throw this.log.fault('input-too-large', undefined, message);
      }
      parser.write(text);
      yield;
    }
    parser.close();
  }
}
