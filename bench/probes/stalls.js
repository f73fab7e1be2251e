// Preloaded into a measured process: it blocks the event loop for 120 ms, at intervals that drift against the second.
setInterval(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 120), 730).unref();
