import { isUtf8 } from 'node:buffer';
import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import yauzl, { type Entry, type Options, type ZipFile } from 'yauzl';
import { reasonOf, say } from '../../../lang/say.js';
import { KnownError, messageOf } from '../../../model/errors.js';
import type { Message } from '../../../model/message.js';
import { formatMegabytes, LIMITS, unpacksTooFar } from '../../limits.js';
import type { FileLog } from '../file-log.js';
import type { ByteSource } from './open.js';

/** Files that mark a zip as a document of Office, OpenDocument or Numbers. */
const DOCUMENT_PARTS = ['[content_types].xml', '_rels/.rels', 'xl/workbook.xml', 'mimetype', 'index/document.iwa'];
const UNPACK = say('files.zip.unpackAndName');
const STATES_UTF8 = 0x800;

/** Zips made on a Mac or by Chinese Windows do not say how their names are encoded. */
function nameOf({ fileName, fileNameRaw, generalPurposeBitFlag }: Entry): string {
  if (generalPurposeBitFlag & STATES_UTF8 || /^[ -~]*$/.test(fileName)) return fileName;
  return new TextDecoder(isUtf8(fileNameRaw) ? 'utf-8' : 'gb18030').decode(fileNameRaw).replaceAll('\\', '/');
}

async function collect(bytes: AsyncIterable<Buffer>, log: FileLog): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of bytes) {
    size += chunk.length;
    if (size > LIMITS.workbookInMemory) {
      const message = say('files.zip.pipedTooLarge', { limit: formatMegabytes(LIMITS.workbookInMemory) });
      throw log.fault('input-too-large', undefined, message, say('files.zip.saveToFile'));
    }
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** yauzl's errors have no codes, so the common ones are recognized by their text. */
const KNOWN_ERRORS = [
  ['noDirectory', /^End of central directory|^Invalid comment length/i],
  ['badStructure', /signature|extra field|overflows file bounds|size mismatch/],
  ['wrongSize', /^unexpected EOF|bytes in the stream/],
  ['split', /^multi-disk/],
  ['encrypted', /^strong encryption/],
  ['method', /^unsupported compression method/],
  ['badPath', /^(?:absolute path|invalid relative path|invalid characters in fileName)/],
  ['notUtf8', /^The encoded data was not valid/],
] as const;

function describeError(error: unknown): Message {
  const text = messageOf(error);
  const kind = KNOWN_ERRORS.find(([, pattern]) => pattern.test(text))?.[0];
  return kind ? say('files.zip.complaint', { kind, text }) : reasonOf(error);
}

/** Turns errors of the zip library and the decoder into input errors about one part, or about the whole file. */
export async function withZipErrors<T>(log: FileLog, part: string | undefined, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    log.options.signal?.throwIfAborted();
    if (error instanceof KnownError) throw error;
    throw log.fault('file-truncated', undefined, say('files.zip.damaged', { part, cause: describeError(error) }));
  }
}

/** The parts of a workbook, or the files of a zip, each read as a stream. */
export class Zip {
  /** The zip is one document, such as a workbook, and not a folder of files. */
  readonly isDocument: boolean;
  private unpacked = 0;
  private readonly counted = new Set<string>();

  private constructor(
    private readonly zip: ZipFile,
    private readonly files: ReadonlyMap<string, Entry>,
    private readonly log: FileLog,
  ) {
    this.isDocument = [...files.keys()].some((name) => DOCUMENT_PARTS.includes(name.toLowerCase()));
  }

  /** A zip file's index is at its end, so one that comes through a pipe is held in memory. */
  static open(source: string | AsyncIterable<Buffer>, log: FileLog): Promise<Zip> {
    return withZipErrors(log, undefined, async () => {
      const options: Options = { autoClose: false };
      const zip =
        typeof source === 'string'
          ? await promisify<string, Options, ZipFile>(yauzl.open)(source, options)
          : await promisify<Buffer, Options, ZipFile>(yauzl.fromBuffer)(await collect(source, log), options);
      if (zip.entryCount > LIMITS.files) {
        zip.close();
        throw log.fault('input-too-large', undefined, say('files.zip.tooManyFiles', { limit: LIMITS.files }), UNPACK);
      }
      const files = new Map<string, Entry>();
      await new Promise((resolve, reject) => {
        zip.on('entry', (entry: Entry) => {
          if (!entry.fileName.endsWith('/')) files.set(nameOf(entry), entry);
        });
        zip.on('end', resolve).on('error', (error) => {
          zip.close();
          reject(error);
        });
      });
      return new Zip(zip, files, log);
    });
  }

  size(path: string): number | undefined {
    return this.files.get(path)?.uncompressedSize;
  }

  get paths(): string[] {
    return [...this.files.keys()];
  }

  source(path: string): ByteSource {
    const entry = this.files.get(path) as Entry;
    // Entries may share their packed bytes, so check the total unpacked size too.
    if (!this.counted.has(path)) this.unpacked += entry.uncompressedSize;
    this.counted.add(path);
    if (unpacksTooFar(this.unpacked, this.zip.fileSize)) throw this.tooLarge(UNPACK);
    return {
      open: () => Readable.from(this.bytes(path, UNPACK), { objectMode: false }),
      location: { path, sizeOf: (other) => this.size(other) },
    };
  }

  close(): void {
    this.zip.close();
  }

  private tooLarge(remedy: Message, part?: string): Error {
    const message = say('files.zip.tooLarge', { part, ratio: LIMITS.unpackRatio });
    return this.log.fault('input-too-large', undefined, message, remedy);
  }

  /** Streams one entry. `remedy` is shown if its unpacked size is too large. */
  async *bytes(name: string, remedy: Message): AsyncGenerator<Buffer> {
    const entry = this.files.get(name) as Entry;
    const { log } = this;
    // yauzl enforces an entry's declared size, so that size can be trusted.
    if (unpacksTooFar(entry.uncompressedSize, entry.compressedSize)) throw this.tooLarge(remedy, name);
    if (entry.isEncrypted())
      throw log.fault('unsupported-format', undefined, say('files.zip.hasPassword', { name }), UNPACK);
    const open = promisify<Entry, Readable>(this.zip.openReadStream.bind(this.zip));
    const chunks = (await withZipErrors(log, name, () => open(entry)))[Symbol.asyncIterator]();
    let checksum = 0;
    const next = async (): Promise<Buffer | undefined> => {
      const { done, value } = (await chunks.next()) as IteratorResult<Buffer, undefined>;
      if (done && checksum !== entry.crc32) {
        const message = say('files.zip.damaged', { part: name, cause: say('files.zip.wrongChecksum') });
        throw log.fault('file-truncated', undefined, message);
      }
      if (!done) checksum = crc32(value, checksum);
      return value;
    };
    try {
      for (let chunk = await withZipErrors(log, name, next); chunk; chunk = await withZipErrors(log, name, next)) {
        log.options.signal?.throwIfAborted();
        yield chunk;
      }
    } finally {
      await chunks.return?.();
    }
  }
}
