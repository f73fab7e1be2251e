import type { Finding } from '../../model/findings.js';
import type { RecordKind } from '../../model/records.js';
import type { Target } from './targets.js';

export interface Binding {
  target: Target;
  /** The name that messages use. */
  column: string;
  /** The cell's place in a row; -1 with a constant. */
  index: number;
  constant?: string;
  /** The constant comes from a title line, and a later one replaces it. */
  fromTitle?: true;
  /** Why the column was read so, where its name alone does not say. */
  note?: string;
}

export type Doubt = Pick<Finding, 'code' | 'message' | 'remedy'>;

/** How rows with the same columns are read. */
export interface Layout {
  kind: RecordKind;
  bindings: Binding[];
  ignored: string[];
  doubts: Doubt[];
  /** No list in the sample has punctuation, so spaces may part its ids. */
  spacedLists?: boolean;
}

/** Why no layout could be made. */
export interface Refusal extends Doubt {
  /** What the rows seem to be, if anything. */
  kind?: RecordKind;
}

export function isRefusal(result: Layout | Refusal): result is Refusal {
  return 'code' in result;
}
