import { isVendorError, type VendorError } from '../../model/calls.js';

/** More than it takes to halve the largest batch down to one item at fault. */
const LONGEST_STREAK = 12;

/** Counts refusals in a row, to tell an app that refuses every call from a series of bad records. */
export class RefusalStreak {
  private code?: number;
  private length = 0;
  private asking?: Promise<boolean>;

  end(): void {
    this.length = 0;
  }

  /** Counts a refusal. Returns whether many came in a row, and a harmless call is then refused with the same code. */
  async isTotal({ details: { code } }: VendorError, ping: (() => Promise<void>) | undefined): Promise<boolean> {
    this.length = code === this.code ? this.length + 1 : 1;
    this.code = code;
    if (this.length < LONGEST_STREAK || !ping) return false;
    this.asking ??= ping()
      .then(
        () => false,
        (error: unknown) => isVendorError(error, 'refused') && error.details.code === code,
      )
      .finally(() => {
        this.asking = undefined;
        this.end();
      });
    return this.asking;
  }
}
