import { isUtf8 } from 'node:buffer';
import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import yauzl, { type Entry, type Options, type ZipFile } from 'yauzl';
import { KnownError, messageOf } from '../../model/errors.js';
import { LIMITS, megas, unpacksTooFar } from '../limits.js';
import type { Reading } from '../reading.js';
import type { ByteSource } from './open.js';

/** Office's formats, OpenDocument and Numbers. */
const DOCUMENT_PARTS = ['[content_types].xml', '_rels/.rels', 'xl/workbook.xml', 'mimetype', 'index/document.iwa'];
const UNPACK = 'Unpack it, and name the files to read.';
const STATES_UTF8 = 0x800;

/** Zips made on a Mac or by Chinese Windows do not say how their names are encoded. */
function nameOf({ fileName, fileNameRaw, generalPurposeBitFlag }: Entry): string {
  if (generalPurposeBitFlag & STATES_UTF8 || /^[ -~]*$/.test(fileName)) return fileName;
  return new TextDecoder(isUtf8(fileNameRaw) ? 'utf-8' : 'gb18030').decode(fileNameRaw).replaceAll('\\', '/');
}

async function collect(bytes: AsyncIterable<Buffer>, reading: Reading): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of bytes) {
    size += chunk.length;
    if (size > LIMITS.workbookInMemory) {
      const message = `A piped or nested workbook or zip is over the limit of ${megas(LIMITS.workbookInMemory)}`;
      throw reading.fault('input-too-large', undefined, message, 'Save it to a file, and name that.');
    }
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Gives the failures of the zip and XML libraries as faults of the file. */
export async function guarded<T>(reading: Reading, what: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    reading.settings.signal?.throwIfAborted();
    if (error instanceof KnownError) throw error;
    throw reading.fault('file-truncated', undefined, `${what} is cut off or damaged: ${messageOf(error)}`);
  }
}

/** The parts of a workbook, or the files of a zip, each read as a stream. */
export class Zip {
  /** It is one document, and no folder of files. */
  readonly isDocument: boolean;
  private unpacked = 0;

  private constructor(
    private readonly zip: ZipFile,
    private readonly files: ReadonlyMap<string, Entry>,
    private readonly reading: Reading,
  ) {
    this.isDocument = [...files.keys()].some((name) => DOCUMENT_PARTS.includes(name.toLowerCase()));
  }

  /** A zip file's index is at its end, so one that comes through a pipe is held in memory. */
  static open(source: string | AsyncIterable<Buffer>, reading: Reading): Promise<Zip> {
    return guarded(reading, 'The workbook or zip', async () => {
      const options: Options = { autoClose: false };
      const zip =
        typeof source === 'string'
          ? await promisify<string, Options, ZipFile>(yauzl.open)(source, options)
          : await promisify<Buffer, Options, ZipFile>(yauzl.fromBuffer)(await collect(source, reading), options);
      if (zip.entryCount > LIMITS.files) {
        zip.close();
        throw reading.fault('input-too-large', undefined, `The zip holds over ${LIMITS.files} files`, UNPACK);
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
      return new Zip(zip, files, reading);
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
    // Entries may share their packed bytes, so only their sum shows how far the zip unpacks.
    this.unpacked += entry.uncompressedSize;
    if (unpacksTooFar(this.unpacked, this.zip.fileSize)) throw this.tooLarge('The zip', UNPACK);
    return { open: () => Readable.from(this.bytes(path, UNPACK), { objectMode: false }) };
  }

  close(): void {
    this.zip.close();
  }

  private tooLarge(what: string, remedy: string): Error {
    const message = `${what} unpacks to over ${LIMITS.unpackRatio} times its size, or to over 64 GB`;
    return this.reading.fault('input-too-large', undefined, message, remedy);
  }

  /** `remedy` is for an entry that unpacks too far. */
  async *bytes(name: string, remedy: string): AsyncGenerator<Buffer> {
    const entry = this.files.get(name) as Entry;
    const { reading } = this;
    // yauzl holds a part to its declared size, so that size can be trusted.
    if (unpacksTooFar(entry.uncompressedSize, entry.compressedSize)) throw this.tooLarge(name, remedy);
    if (entry.isEncrypted()) throw reading.fault('unsupported-format', undefined, `${name} has a password`, UNPACK);
    const open = promisify<Entry, Readable>(this.zip.openReadStream.bind(this.zip));
    const chunks = (await guarded(reading, name, () => open(entry)))[Symbol.asyncIterator]();
    let checksum = 0;
    const next = async (): Promise<Buffer | undefined> => {
      const { done, value } = (await chunks.next()) as IteratorResult<Buffer, undefined>;
      if (done && checksum !== entry.crc32) throw new Error('its checksum is wrong');
      if (!done) checksum = crc32(value, checksum);
      return value;
    };
    try {
      for (let chunk = await guarded(reading, name, next); chunk; chunk = await guarded(reading, name, next)) {
        reading.settings.signal?.throwIfAborted();
        yield chunk;
      }
    } finally {
      await chunks.return?.();
    }
  }
}
