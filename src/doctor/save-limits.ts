import { existsSync } from 'node:fs';
import { DEFAULT_CONFIG } from '../config/environment.js';
import { readSmallFile } from '../config/small-files.js';
import { reasonOf, say } from '../lang/say.js';
import { StopError } from '../model/errors.js';
import type { Vendor } from '../model/result.js';
import type { MeasuredLimits } from '../providers/probe.js';
import { writeAtomically } from '../report/write-atomically.js';
import { followLinks } from '../state/checkpoint/private-files.js';

type Sections = Record<string, Record<string, unknown> | undefined>;

/** Where the value of the top-level key `limits` starts and ends. */
function spanOfLimits(text: string): [number, number] | undefined {
  let depth = 0;
  let start: number | undefined;
  let span: [number, number] | undefined;
  for (const { 0: token, index } of text.matchAll(/"(?:[^"\\]|\\.)*"(?:\s*:\s*)?|[{}[\]]/g)) {
    if (depth === 1 && /^"(--)?limits"\s*:/.test(token)) start = index + token.length;
    if (token === '{' || token === '[') depth++;
    if ((token === '}' || token === ']') && --depth === 1 && start !== undefined) {
      span = [start, index + 1];
      start = undefined;
    }
  }
  return span;
}

function merged(old: Sections, measured: MeasuredLimits, vendor: Vendor, isTarget: boolean): Sections {
  const all = structuredClone(old);
  for (const [section, values] of Object.entries(measured)) {
    for (const [name, value] of Object.entries(values)) {
      // A value under the vendor's name takes priority. The values outside it apply to the config's own target.
      const isOwn = !isTarget || (all[vendor] as Sections | undefined)?.[section]?.[name] !== undefined;
      if (isOwn) all[vendor] ??= {};
      const home = isOwn ? (all[vendor] as Sections) : all;
      home[section] = { ...home[section], [name]: value };
    }
  }
  return all;
}

/** Replaces only the text of `limits`, so that the rest keeps its layout and long ids keep their digits. */
export function withLimits(text: string, measured: MeasuredLimits, vendor: Vendor): string {
  const { to = vendor } = JSON.parse(text) as { to?: string };
  const span = spanOfLimits(text);
  const old = span ? (JSON.parse(text.slice(...span)) as Sections) : {};
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const newline = `${text.includes('\r\n') ? '\r' : ''}\n`;
  const limits = merged(old, measured, vendor, to.trim().toLowerCase() === vendor);
  const value = JSON.stringify(limits, null, indent).replaceAll('\n', newline + indent);
  if (span) return text.slice(0, span[0]) + value + text.slice(span[1]);
  const end = text.lastIndexOf('}');
  const before = text.slice(0, end).trimEnd();
  return `${before}${before.endsWith('{') ? '' : ','}${newline}${indent}"limits": ${value}${newline}${text.slice(end)}`;
}

/** Saves the limits in the config file, creating it if needed. Returns its path. */
export async function saveLimits(
  config: string | undefined,
  measured: MeasuredLimits,
  vendor: Vendor,
): Promise<string> {
  const path = config ?? DEFAULT_CONFIG;
  try {
    const text = existsSync(path) ? readSmallFile(path, '--config') : `{\n  "to": "${vendor}"\n}\n`;
    await writeAtomically(followLinks(path), [withLimits(text, measured, vendor)]);
  } catch (error) {
    const reason = error instanceof SyntaxError ? say('probe.save.notJson') : reasonOf(error);
    throw new StopError(say('probe.unwritable', { path, reason }), say('probe.save.byHand'));
  }
  return path;
}
