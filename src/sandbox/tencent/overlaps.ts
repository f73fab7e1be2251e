import { Refusal } from '../core/service.js';

interface Write {
  owner: string;
  /** The users whom it blocks, since a block also edits their lists. */
  blocked: string[];
}

/** The contact writes that have arrived and are not yet applied. */
export class PendingWrites {
  private readonly writes = new Set<Write>();

  /** Refuses a write that overlaps another on the same list. Returns the function that ends the write. */
  begin(write: Write): () => void {
    for (const { owner, blocked } of this.writes) {
      if (owner === write.owner || blocked.includes(write.owner) || write.blocked.includes(owner)) {
        throw new Refusal(30008, 'concurrent writes clashed');
      }
    }
    this.writes.add(write);
    return () => this.writes.delete(write);
  }
}
