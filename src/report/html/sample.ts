import type { Finding } from '../../model/findings.js';
import type { FindingKind } from '../../model/result.js';

const MOST_IN_ALL = 1000;
const MOST_OF_A_KIND = 200;

export interface KindSample {
  kind: FindingKind;
  findings: Finding[];
}

function keyOf({ severity, code }: Pick<Finding, 'severity' | 'code'>): string {
  return `${severity} ${code}`;
}

/** The first findings of every kind, in equal shares, so that a flood of one kind cannot hide another. */
export function sampleFindings(kinds: FindingKind[], all: Iterable<Finding>): KindSample[] {
  const share = Math.min(MOST_OF_A_KIND, Math.floor(MOST_IN_ALL / kinds.length));
  const samples: KindSample[] = [];
  const unfilled = new Map<string, KindSample>();
  for (const kind of kinds) {
    const examplesSuffice = kind.examples.length >= Math.min(share, kind.count);
    const sample = { kind, findings: examplesSuffice ? kind.examples : [] };
    samples.push(sample);
    if (!examplesSuffice) unfilled.set(keyOf(kind), sample);
  }
  // The list may be millions long and is on disk, so it is read no further than needed.
  for (const finding of unfilled.size > 0 ? all : []) {
    const sample = unfilled.get(keyOf(finding));
    if (!sample) continue;
    sample.findings.push(finding);
    if (sample.findings.length >= Math.min(share, sample.kind.count)) unfilled.delete(keyOf(finding));
    if (unfilled.size === 0) break;
  }
  return samples;
}
