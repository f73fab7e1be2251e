import type { Finding } from '../../model/findings.js';
import type { FindingKind } from '../../model/result.js';

const SAMPLE_SIZE = 1000;

export interface KindSample {
  kind: FindingKind;
  findings: Finding[];
}

function keyOf({ severity, code }: Pick<Finding, 'severity' | 'code'>): string {
  return `${severity} ${code}`;
}

/** Gives each kind an equal share, so that one kind cannot hide another. Unused room goes to the other kinds. */
function sharesOf(kinds: FindingKind[]): Map<FindingKind, number> {
  const shares = new Map<FindingKind, number>();
  let room = SAMPLE_SIZE;
  for (const kind of kinds.toSorted((a, b) => a.count - b.count)) {
    const share = Math.min(kind.count, Math.floor(room / (kinds.length - shares.size)));
    shares.set(kind, share);
    room -= share;
  }
  return shares;
}

/** The first findings of every kind. */
export function sampleFindings(kinds: FindingKind[], all: Iterable<Finding>): KindSample[] {
  const shares = sharesOf(kinds);
  const unfilled = new Map<string, { findings: Finding[]; share: number }>();
  const samples = kinds.map((kind): KindSample => {
    const share = shares.get(kind) ?? 0;
    if (kind.examples.length >= share) return { kind, findings: kind.examples };
    const findings: Finding[] = [];
    unfilled.set(keyOf(kind), { findings, share });
    return { kind, findings };
  });
  // The list may be millions long and is on disk, so it is read no further than needed.
  for (const finding of unfilled.size > 0 ? all : []) {
    const sample = unfilled.get(keyOf(finding));
    if (!sample) continue;
    sample.findings.push(finding);
    if (sample.findings.length === sample.share) unfilled.delete(keyOf(finding));
    if (unfilled.size === 0) break;
  }
  return samples;
}
