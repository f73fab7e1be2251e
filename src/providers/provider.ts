import type { SendCall } from '../model/calls.js';
import type { Capabilities } from '../model/capabilities.js';
import type { Message } from '../model/message.js';
import type { SourceSink } from '../model/source.js';
import type { Target } from '../model/target.js';
import type { Prober } from './probe.js';
import type { Variables } from './variables.js';

/** What a live reader is given. */
export interface LiveSource {
  sink: SourceSink;
  /** Read these groups only. */
  groups?: readonly string[];
  /** Where to start, for vendors that cannot list their groups. */
  users?: readonly string[];
  /** The groups that earlier runs saw, each with accounts that may be able to read it. */
  knownGroups(): Iterable<{ id: string; readers: string[] }>;
  /** The users whose friends or blocks earlier runs saw. */
  knownUsers(): Iterable<string>;
  /** Works through items with bounded concurrency. */
  each<T>(items: Iterable<T>, work: (item: T) => Promise<void>): Promise<void>;
  notice(message: Message): void;
}

export interface Connection {
  /** The app and the host, in a form that is safe to show. */
  address: { app: string; host: string };
  target: Target;
  read(source: LiveSource): Promise<void>;
  /** Loaded only by `doctor`. */
  prober(): Promise<Prober>;
  close(): Promise<void>;
}

export interface Provider {
  capabilities: Capabilities;
  /** Whether the vendor can list all groups. If not, a live read needs users to start from. */
  listsGroups: boolean;
  /** Every variable that it reads, and those that name the app and its endpoint. */
  variables: readonly string[];
  appVariable: string;
  endpointVariable: string;
  /** Loads the client, and sends nothing. Missing or malformed variables are refused here. */
  connect(variables: Variables, send: SendCall, capabilities: Capabilities): Promise<Connection>;
}
