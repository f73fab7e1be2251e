import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import { SaxesParser } from 'saxes';
import yauzl, { type Entry, type Options, type ZipFile } from 'yauzl';
import { MigrationError, messageOf } from '../../model/errors.js';
import { LIMITS, megas, unpacksTooFar } from '../limits.js';
import type { Reading } from '../reading.js';

const MOST_PARTS = 10_000;

export interface XmlHandlers {
  open?(name: string, attributes: Record<string, string>): void;
  text?(text: string): void;
  close?(name: string): void;
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

async function collect(bytes: AsyncIterable<Buffer>, reading: Reading): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of bytes) {
    size += chunk.length;
    if (size > LIMITS.workbookInMemory) {
      const message = `A piped workbook is over the limit of ${megas(LIMITS.workbookInMemory)}`;
      throw reading.fault('input-too-large', undefined, message, 'Save it to a file, and name that.');
    }
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Gives the failures of the zip and XML libraries as faults of the file. */
async function guarded<T>(reading: Reading, what: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    reading.settings.signal?.throwIfAborted();
    if (error instanceof MigrationError) throw error;
    throw reading.fault('file-truncated', undefined, `${what} is cut off or damaged: ${messageOf(error)}`);
  }
}

/** The parts of a workbook, each read as a stream. */
export class Archive {
  private constructor(
    private readonly zip: ZipFile,
    private readonly parts: ReadonlyMap<string, Entry>,
    private readonly reading: Reading,
  ) {}

  /** A zip file's index is at its end, so one that comes through a pipe is held in memory. */
  static open(source: string | AsyncIterable<Buffer>, reading: Reading): Promise<Archive> {
    return guarded(reading, 'The workbook', async () => {
      const options: Options = { autoClose: false };
      const zip =
        typeof source === 'string'
          ? await promisify<string, Options, ZipFile>(yauzl.open)(source, options)
          : await promisify<Buffer, Options, ZipFile>(yauzl.fromBuffer)(await collect(source, reading), options);
      const parts = new Map<string, Entry>();
      await new Promise((resolve, reject) => {
        zip.on('entry', (entry: Entry) => {
          if (parts.size < MOST_PARTS) parts.set(entry.fileName.toLowerCase(), entry);
        });
        zip.on('end', resolve).on('error', (error) => {
          zip.close();
          reject(error);
        });
      });
      return new Archive(zip, parts, reading);
    });
  }

  size(name: string): number | undefined {
    return this.parts.get(name.toLowerCase())?.uncompressedSize;
  }

  /** The text of a part, in chunks; none if there is no such part. */
  async *text(name: string): AsyncGenerator<string> {
    const entry = this.parts.get(name.toLowerCase());
    if (!entry) return;
    // yauzl holds a part to its declared size, so that size can be trusted.
    if (unpacksTooFar(entry.uncompressedSize, entry.compressedSize)) {
      const message = `${name} unpacks to over ${LIMITS.unpackRatio} times its size, or to over 64 GB`;
      throw this.reading.fault('input-too-large', undefined, message, 'Save the sheet as CSV.');
    }
    const open = promisify<Entry, Readable>(this.zip.openReadStream.bind(this.zip));
    const chunks = (await guarded(this.reading, name, () => open(entry)))[Symbol.asyncIterator]();
    const decoder = new TextDecoder('utf-8', { fatal: true });
    let checksum = 0;
    const next = async (): Promise<string | undefined> => {
      const { done, value } = (await chunks.next()) as IteratorResult<Buffer, undefined>;
      if (done && checksum !== entry.crc32) throw new Error('its checksum is wrong');
      if (done) return undefined;
      checksum = crc32(value, checksum);
      return decoder.decode(value, { stream: true });
    };
    try {
      for (
        let text = await guarded(this.reading, name, next);
        text !== undefined;
        text = await guarded(this.reading, name, next)
      ) {
        this.reading.settings.signal?.throwIfAborted();
        yield text;
      }
    } finally {
      await chunks.return?.();
    }
  }

  async parse(name: string, handlers: XmlHandlers): Promise<void> {
    if (this.size(name) === undefined) return;
    const parser = new SaxesParser();
    let depth = 0;
    let sinceTag = 0;
    parser.on('error', (error) => {
      throw this.reading.fault('file-truncated', undefined, `${name} is cut off or damaged: ${error.message}`);
    });
    parser.on('opentag', (tag) => {
      sinceTag = 0;
      if (++depth > LIMITS.nesting)
        throw this.reading.fault('input-too-large', undefined, `${name} is nested too deeply`);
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
        throw this.reading.fault(
          'input-too-large',
          undefined,
          `A value in ${name} is over the limit of ${megas(LIMITS.row)}`,
        );
      }
      parser.write(text);
    }
    parser.close();
  }

  close(): void {
    this.zip.close();
  }
}
