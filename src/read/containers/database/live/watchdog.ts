/** The server did not answer in time. */
export class ServerTimeoutError extends Error {
  constructor(readonly seconds: number) {
    super(`No answer for ${seconds} s`);
  }
}

/** Ends a wait for a server when the connection breaks, the server stays silent, or the run is interrupted. */
export class Watchdog {
  private failure: { error: unknown } | undefined;
  private interrupt: ((error: unknown) => void) | undefined;

  constructor(
    private readonly seconds: number,
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** Fails the current wait and every later one, because the snapshot is lost. */
  readonly fail = (error: unknown): void => {
    this.failure ??= { error };
    this.interrupt?.(this.failure.error);
  };

  async wait<T>(work: Promise<T>, seconds = this.seconds): Promise<T> {
    const abort = (): void => this.fail(this.signal?.reason);
    const timer = setTimeout(() => this.fail(new ServerTimeoutError(seconds)), seconds * 1000);
    this.signal?.addEventListener('abort', abort);
    try {
      return await new Promise<T>((resolve, reject) => {
        this.interrupt = reject;
        work.then(resolve, reject);
        if (this.signal?.aborted) abort();
        if (this.failure) reject(this.failure.error);
      });
    } finally {
      clearTimeout(timer);
      this.signal?.removeEventListener('abort', abort);
    }
  }
}
