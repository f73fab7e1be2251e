import { detached } from '../../model/values.js';

/** Finds a row's id from another spelling of it: the same id in another case, or a user's name. */
export class IdIndex {
  /** '' where two rows share a spelling. */
  private readonly ids = new Map<string, string>();

  constructor(private readonly ignores: 'case' | 'case and accents' | undefined) {}

  /** Returns false if another row has the spelling. */
  add(spelling: string, id: string): boolean {
    const key = this.keyOf(spelling);
    const isOwn = (this.ids.get(key) ?? id) === id;
    // Copies, since a slice would keep its whole chunk of the file alive.
    this.ids.set(detached(key), isOwn ? detached(id) : '');
    return isOwn;
  }

  find(spelling: string): string {
    return this.ids.get(this.keyOf(spelling)) || spelling;
  }

  private keyOf(spelling: string): string {
    const plain =
      this.ignores === 'case and accents' ? spelling.normalize('NFD').replace(/[\u0300-\u036f]/g, '') : spelling;
    return this.ignores ? plain.toLowerCase() : plain;
  }
}
