export const sandbox = {
  flags: {
    refused: ({ faults }: { faults: string[] }) => `Cannot start the sandbox: ${faults.join('; ')}`,
    vendor: ({ vendors }: { vendors: string[] }) => `the vendor must be one of ${vendors.join(', ')}`,
    set: '--set takes name=value',
    portNotNumber: '--port must be a number',
    portNotWhole: '--port must be a whole number from 0 to 65535',
    portTooBig: '--port must be at most 65535',
    seeHelp: 'See --help.',
  },
  alreadySet: ({ name }: { name: string }) => `${name} keeps the value that is already set`,
  serving: ({ vendor, url }: { vendor: string; url: string }) => `The ${vendor} sandbox is at ${url}. Ctrl-C stops it.`,
  cannotListen: ({ port, reason }: { port: number; reason: string }) =>
    `The sandbox cannot listen on port ${port}: ${reason}`,
  choosePort: 'Choose another with --port, or leave it out to get a free one.',
  settings: {
    unknown: ({ unknown, known }: { unknown: string[]; known: string[] }) =>
      `Unknown sandbox setting ${unknown.join(', ')}. The settings are: ${known.join(', ')}.`,
    problem: ({ name, text }: { name: string; text: string; allowed?: string[]; least?: number; most?: number }) =>
      `${name}: ${text}`,
    bad: ({ problems }: { problems: string[] }) => `Bad sandbox setting. ${problems.join('; ')}`,
    seeDocs: 'docs/sandbox.md lists the values.',
  },
  store: {
    newer: ({ path }: { path: string }) => `${path} was written by a newer im-migrate.`,
    otherVendor: ({ path, held, vendor }: { path: string; held: string; vendor: string }) =>
      `${path} contains a ${held} sandbox, not ${vendor}.`,
    damaged: ({ path, line }: { path: string; line: number }) =>
      `The sandbox store ${path} is damaged at line ${line}.`,
    foreign: ({ path }: { path: string }) => `${path} is not a sandbox store.`,
    unwritable: ({ path, reason }: { path: string; reason: string }) =>
      `Cannot write the sandbox store ${path}: ${reason}`,
    upgrade: 'Upgrade, or name another store.',
    nameAnother: 'Name another store.',
    deleteIt: 'Delete it, and the checkpoint of its rehearsal, to start with an empty sandbox.',
    nameNew: 'Name a new file, or one that a sandbox created.',
    checkPath: 'Check the path, its permissions and the free space, then run again.',
  },
};
