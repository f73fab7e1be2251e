// The names of `doctor`'s checks, and the outcomes of its test calls. The catalogues have a text for each.

export type AppCheckName = 'variables' | 'connection' | 'credentials' | 'admin rights' | 'region' | 'clock' | 'latency';

export type CheckName =
  | AppCheckName
  | `source ${AppCheckName}`
  | 'source'
  | 'source database'
  | 'checkpoint'
  | 'temporary disk'
  | 'accounts'
  | 'import'
  | 'sync'
  | 'verify'
  | 'rollback'
  | 'probe'
  | 'history'
  | 'clean-up'
  | 'contacts'
  | 'limits';

/** The outcome of a call that sends messages. */
export interface SendOutcome {
  /** The error code. Undefined if the whole call succeeded. */
  code: number | undefined;
  /** `lost` or `changed` if that is true of at least one message. */
  found: 'kept' | 'lost' | 'changed';
}

/** How the vendor answered a call that changes a contact list. */
export interface CallOutcome {
  /** The error code. Undefined if the call succeeded. */
  code?: number | undefined;
  /** The call succeeded, and one of its items failed. */
  isItem?: boolean;
}
