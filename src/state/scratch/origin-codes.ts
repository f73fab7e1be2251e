import type { Origin } from '../../model/source.js';

const LINES_PER_FILE = 2 ** 32;

/** Packs a file and a line into one number, which takes less room on disk. */
export class OriginCodes {
  private readonly files: string[] = [];

  of({ file, line }: Origin): number {
    const known = this.files.lastIndexOf(file);
    return (known < 0 ? this.files.push(file) - 1 : known) * LINES_PER_FILE + line;
  }

  origin(originCode: number): Origin {
    return { file: this.files[Math.floor(originCode / LINES_PER_FILE)] ?? '', line: originCode % LINES_PER_FILE };
  }
}
