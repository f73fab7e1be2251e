import { FORMAT_VERSION } from '../../export/format.js';
import type { Reading } from '../reading.js';

export function checkVersion(version: number, line: number, reading: Reading): void {
  if (version <= FORMAT_VERSION) return;
  const message = `The export has format version ${version}; this program reads up to ${FORMAT_VERSION}`;
  throw reading.fault('newer-format', line, message);
}
