import type { Capabilities } from '../model/capabilities.js';
import type { GroupQuery } from '../model/target.js';
import type { Values } from '../model/values.js';

const BYTES_PER_RECORD = 150;

function bytesOf(values: Values): number {
  let bytes = BYTES_PER_RECORD;
  for (const value of Object.values(values)) if (typeof value === 'string') bytes += Buffer.byteLength(value);
  return bytes;
}

/** Gathers groups into read-backs that stay within the target's limits on groups and bytes a call. */
export class ReadPack<T> {
  private items: T[] = [];
  private bytes = 0;

  constructor(private readonly limits: Capabilities['readPack']) {}

  /** Returns a pack that is ready to be read, or an empty one. */
  add(item: T, query: GroupQuery): T[] {
    const listed = query.whole ? query.members : [];
    const named = listed.reduce((sum, member) => sum + bytesOf(member.values), 0);
    // A whole list also holds those whom the query does not name.
    const others = query.whole ? Math.max(0, query.size - listed.length) * BYTES_PER_RECORD : 0;
    const bytes = bytesOf(query.values) + named + others;
    const overflow = this.bytes + bytes > this.limits.bytes ? this.take() : [];
    this.items.push(item);
    this.bytes += bytes;
    return overflow.length === 0 && this.items.length >= this.limits.groups ? this.take() : overflow;
  }

  take(): T[] {
    this.bytes = 0;
    return this.items.splice(0);
  }
}
