import type { Message } from './message.js';

/** How the engine should react to a failed call. */
export type Reaction =
  /** A temporary failure. A write may or may not have been applied. */
  | 'retry'
  | 'slow-down'
  /** The credentials have expired, and the client can renew them. */
  | 'expired'
  | 'too-big'
  /** Something in the request is refused; the same request would be refused again. */
  | 'refused'
  /** The group is full. A removal may make room. */
  | 'full'
  | 'absent'
  | 'taken'
  | 'quota'
  | 'stop';

export interface VendorErrorDetails {
  code?: number;
  /** The vendor's error text, where one code has several meanings. */
  said?: string;
  remedy?: Message;
  httpStatus?: number;
  /** A temporary failure that used up its retries. Halving the batch would only multiply the wait. */
  exhausted?: boolean;
  /** The vendor reports a used-up daily quota in the same way. */
  mayBeQuota?: boolean;
  /** Many of these in a row mean that the app is at fault, not the records. */
  suspect?: boolean;
  /** The vendor may report a batch that is too big in the same way. */
  mayBeTooBig?: boolean;
  /** An account that the call names is banned. */
  banned?: boolean;
  /** The owner has no room for another folder of friends. */
  lacksFolder?: boolean;
  retryAfterMs?: number;
}

export class VendorError extends Error {
  constructor(
    readonly reaction: Reaction,
    readonly reason: Message,
    readonly details: VendorErrorDetails = {},
  ) {
    super(reason.says);
    this.name = 'VendorError';
  }
}

export function isVendorError(error: unknown, ...reactions: Reaction[]): error is VendorError {
  return error instanceof VendorError && (reactions.length === 0 || reactions.includes(error.reaction));
}

/**
 * Reads items in one batch. A refused batch is halved, so that one bad item does not fail the rest. `alone` gives the
 * result for an item that is refused by itself.
 */
export async function readHalving<Item, Found>(
  items: Item[],
  read: (items: Item[]) => Promise<Found[]>,
  alone: (item: Item, error: VendorError) => Found[],
  isRefusal: (error: VendorError) => boolean = () => true,
): Promise<Found[]> {
  try {
    return items.length > 0 ? await read(items) : [];
  } catch (error) {
    if (!isVendorError(error) || !isRefusal(error)) throw error;
    if (items.length === 1) return alone(items[0] as Item, error);
    const middle = Math.ceil(items.length / 2);
    const first = await readHalving(items.slice(0, middle), read, alone, isRefusal);
    return first.concat(await readHalving(items.slice(middle), read, alone, isRefusal));
  }
}

export interface Call<T> {
  name: string;
  /**
   * A `once` call is not retried here: a temporary failure goes back to the engine, which reads the target first. A
   * `probe` only asks whether the service is up. Nothing can go on without a `sign-in`.
   */
  effect: 'repeatable' | 'once' | 'probe' | 'sign-in';
  /** Runs before each attempt waits for the rate limiter, so it may make calls of its own. */
  prepare?(): Promise<void>;
  /** Runs after that wait, just before the first attempt is sent. */
  onSend?: (() => void) | undefined;
  send(attempt: number): Promise<T>;
}

/** Sends a call within the rate limits, and retries it where that is safe. */
export type SendCall = <T>(call: Call<T>) => Promise<T>;
