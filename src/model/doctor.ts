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

/** What became of a call's messages. */
export interface SendOutcome {
  /** None for a call that went through whole. */
  code: number | undefined;
  /** `lost` and `changed` hold if they do for any one message. */
  found: 'kept' | 'lost' | 'changed';
}

/** How the vendor answered a call that changes a contact list. */
export interface CallOutcome {
  /** None for a call that went through. */
  code?: number | undefined;
  /** The call succeeded, and one of its items failed. */
  isItem?: boolean;
}
